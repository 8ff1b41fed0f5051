namespace SimFarm.Estimators.Numerics;

/// <summary>Gauss and Legendre's rule of eight points, on each panel between breaks that may differ by lane.</summary>
internal static class PanelRule
{
    public const int Points = 8;

    private static readonly double[] Nodes =
        [0.1834346424956498, 0.525532409916329, 0.7966664774136267, 0.9602898564975363];
    private static readonly double[] Weights =
        [0.362683783378362, 0.3137066458778873, 0.2223810344533745, 0.1012285362903763];

    /// <summary>Sorts the breaks. An empty panel gets weights of 0.</summary>
    public static void Place(Span<Lanes> breaks, Span<Lanes> nodes, Span<Lanes> weights)
    {
        for (int next = 1; next < breaks.Length; next++)
        {
            for (int i = next; i > 0; i--)
            {
                (breaks[i - 1], breaks[i]) = (Lanes.Min(breaks[i - 1], breaks[i]), Lanes.Max(breaks[i - 1], breaks[i]));
            }
        }

        for (int panel = 0, row = 0; panel + 1 < breaks.Length; panel++)
        {
            Lanes half = 0.5 * (breaks[panel + 1] - breaks[panel]), middle = breaks[panel] + half;
            for (int i = 0; i < Nodes.Length; i++, row += 2)
            {
                (nodes[row], nodes[row + 1]) = (middle - (half * Nodes[i]), middle + (half * Nodes[i]));
                weights[row] = weights[row + 1] = half * Weights[i];
            }
        }
    }
}
