namespace SimFarm.Estimators.Numerics;

/// <summary>Gauss and Legendre's rule of sixteen points, with a measure of how well it resolves a function.</summary>
internal static class WidePanel
{
    public const int Points = 16;

    private static readonly double[] UpperNodes =
    [
        0.09501250983763745, 0.2816035507792589, 0.45801677765722737, 0.6178762444026438,
        0.755404408355003, 0.8656312023878318, 0.9445750230732326, 0.9894009349916499,
    ];

    private static readonly double[] UpperWeights =
    [
        0.18945061045506859, 0.1826034150449236, 0.16915651939500262, 0.14959598881657676,
        0.12462897125553403, 0.09515851168249259, 0.062253523938647706, 0.027152459411754037,
    ];

    // On the range from 0 to 1.
    private static readonly double[] Nodes = [.. UpperNodes.SelectMany(x => new[] { (1 - x) / 2, (1 + x) / 2 })];
    private static readonly double[] Weights = [.. UpperWeights.SelectMany(w => new[] { w / 2, w / 2 })];
    private static readonly double[] LastEven = Coefficient(Points - 2), LastOdd = Coefficient(Points - 1);

    /// <param name="step">From the start to the other end, on either side.</param>
    public static void PlaceNodes(in Lanes start, in Lanes step, Span<Lanes> into)
    {
        for (int i = 0; i < Points; i++)
        {
            into[i] = start + (step * Nodes[i]);
        }
    }

    public static void PlaceWeights(in Lanes width, Span<Lanes> into)
    {
        for (int i = 0; i < Points; i++)
        {
            into[i] = width * Weights[i];
        }
    }

    /// <summary>
    /// The mean of a function from its values at the nodes, and the size of its last two Legendre coefficients. For a
    /// smooth function the mean's relative error is about the square of their relative size.
    /// </summary>
    public static (Lanes Mean, Lanes Roughness) Measure(ReadOnlySpan<Lanes> values)
    {
        Lanes mean = 0, even = 0, odd = 0;
        for (int i = 0; i < Points; i++)
        {
            mean = Lanes.Fma(Weights[i], values[i], mean);
            even = Lanes.Fma(LastEven[i], values[i], even);
            odd = Lanes.Fma(LastOdd[i], values[i], odd);
        }

        return (mean, Lanes.Abs(even) + Lanes.Abs(odd));
    }

    private static double[] Coefficient(int degree) => [.. Nodes.Zip(Weights, (node, weight) =>
    {
        (double x, double before, double value) = ((2 * node) - 1, 0, 1);
        for (int n = 0; n < degree; n++)
        {
            (before, value) = (value, ((((2 * n) + 1) * x * value) - (n * before)) / (n + 1));
        }

        return ((2 * degree) + 1) * weight * value;
    })];
}
