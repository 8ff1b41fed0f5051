namespace SimFarm.Estimators.Numerics;

/// <summary>
/// Lobatto's rule of 17 points on [0, 1], exact to degree 31, with an estimate of its error. Both ends are nodes, so a
/// corner cannot hide between two panels.
/// </summary>
internal static class LobattoRule
{
    public const int Points = 17;

    private const int Last = Points - 1;

    // However quickly the visible coefficients fall, a small part that falls slowly may lie under them.
    private const double MostGain = 1e-6;

    // The positive zeros of the derivative of the Legendre polynomial of degree 16.
    private static readonly double[] Zeros =
    [
        0.1895119735183174, 0.372174433565477, 0.5413853993301015, 0.6910289806276847, 0.8156962512217703,
        0.9108799959155736, 0.9731321766314183, 1,
    ];

    private static readonly double[] Abscissas = [.. Enumerable.Reverse(Zeros).Select(x => -x), 0, .. Zeros];

    public static double[] Nodes { get; } = [.. Abscissas.Select(x => 0.5 * (1 + x))];

    public static double[] Weights { get; } =
        [.. Abscissas.Select(x => 1 / (Points * Last * Legendre(Last, x) * Legendre(Last, x)))];

    private static readonly double[] Highest = Coefficient(Last), NextHighest = Coefficient(Last - 1);
    private static readonly double[] Lower = Coefficient(Last - 4), NextLower = Coefficient(Last - 5);

    /// <summary>
    /// The error is about the Legendre coefficient of degree 32. For a smooth function it follows from how those of
    /// degree 12 and 16 fall. For any other, that of degree 16 stands in for it.
    /// </summary>
    public static Lanes Error(ReadOnlySpan<Lanes> values, bool isSmooth)
    {
        Lanes highest = Highest[Last / 2] * values[Last / 2], lower = Lower[Last / 2] * values[Last / 2];
        Lanes nextHighest = 0, nextLower = 0;
        for (int i = 0; i < Last / 2; i++)
        {
            Lanes even = values[i] + values[Last - i], odd = values[i] - values[Last - i];
            (highest, lower) = (Lanes.Fma(Highest[i], even, highest), Lanes.Fma(Lower[i], even, lower));
            nextHighest = Lanes.Fma(NextHighest[i], odd, nextHighest);
            nextLower = Lanes.Fma(NextLower[i], odd, nextLower);
        }

        Lanes high = Lanes.Abs(highest) + Lanes.Abs(nextHighest), low = Lanes.Abs(lower) + Lanes.Abs(nextLower);
        Lanes fall = Lanes.Select(high < low, high / low, 1);
        return isSmooth ? high * Lanes.Max(fall * fall * fall * fall, MostGain) : high;
    }

    private static double[] Coefficient(int degree) =>
        [.. Abscissas.Zip(Weights, (x, weight) => ((2 * degree) + 1) * weight * Legendre(degree, x))];

    private static double Legendre(int degree, double x)
    {
        (double value, double before) = (1, 0);
        for (int k = 0; k < degree; k++)
        {
            (value, before) = (((((2 * k) + 1) * x * value) - (k * before)) / (k + 1), value);
        }

        return value;
    }
}
