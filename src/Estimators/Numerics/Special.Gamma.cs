namespace SimFarm.Estimators.Numerics;

internal static partial class Special
{
    public const int MaxPolyGammaOrder = 4;

    // From these arguments on, the asymptotic series with the eight Bernoulli numbers below are exact to rounding.
    private const int StirlingStart = 10, PolyGammaStart = 16;

    /// <summary>B₂, B₄, …, B₁₆.</summary>
    private static ReadOnlySpan<double> Bernoulli =>
        [1.0 / 6, -1.0 / 30, 1.0 / 42, -1.0 / 30, 5.0 / 66, -691.0 / 2730, 7.0 / 6, -3617.0 / 510];

    /// <summary>B₂ₖ / (2k·(2k − 1)), for k from 8 down to 1.</summary>
    private static ReadOnlySpan<double> StirlingCoefficients =>
        [-3617.0 / 122400, 1.0 / 156, -691.0 / 360360, 1.0 / 1188, -1.0 / 1680, 1.0 / 1260, -1.0 / 360, 1.0 / 12];

    /// <summary>A Chebyshev fit of ln Γ(2 + t) / t, for |t| ≤ ½.</summary>
    private static ReadOnlySpan<double> LogGammaCoefficients =>
    [
        -1.3219945666117874e-07, 2.78740805211359e-07, -4.3252393445604814e-07, 9.200527894968101e-07,
        -2.0439048107029907e-06, 4.38470440459836e-06, -9.438715099211532e-06, 2.0505590755833454e-05,
        -4.49263133791557e-05, 9.945767355819498e-05, -0.00022315475400520507, 0.0005096695154115458,
        -0.0011927539118428156, 0.002890510331034267, -0.0073855510286719986, 0.02058080842778038, -0.0673523010531981,
        0.32246703342411326, 0.42278433509846713,
    ];

    /// <summary>ln Γ(x); NaN for negative x.</summary>
    public static Lanes LogGamma(in Lanes x)
    {
        var large = x >= StirlingStart;
        var result = large.All ? default : LogGammaByRecurrence(x);
        if (large.Any)
        {
            var stirling = Lanes.Fma(x - 0.5, Elementary.Log(x) - 1, StirlingRemainder(x) + (HalfLogTwoPi - 0.5));
            result = Lanes.Select(large, stirling, result);
        }

        return Lanes.Select(x >= 0, result, double.NaN);
    }

    /// <summary>ln Γ(x + k) − ln Γ(x), which keeps its digits where x is far larger than k.</summary>
    public static Lanes LogRisingFactorial(in Lanes x, in Lanes k) => Lanes.Select(
        x >= StirlingStart,
        ((x - 0.5) * Elementary.Log1P(k / x)) + (k * (Elementary.Log(x + k) - 1))
            + (StirlingRemainder(x + k) - StirlingRemainder(x)),
        LogGamma(x + k) - LogGamma(x));

    /// <summary>The derivative of ln Γ of order <paramref name="order"/> + 1; NaN for negative x.</summary>
    public static Lanes PolyGamma(int order, in Lanes x)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(order);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(order, MaxPolyGammaOrder);

        // Up to sign and order!, this is Σ (x + k)^−(order + 1):
        // the first terms one by one, the rest by Euler-Maclaurin.
        var y = x + PolyGammaStart;
        var inverse = 1 / y;
        var sum = order == 0 ? -Elementary.Log(y) : Power(inverse, order) / order;
        sum = Lanes.Fma(Power(inverse, order + 1), EulerMaclaurinCorrection(order, inverse), sum);
        for (var k = PolyGammaStart - 1; k >= 0; k--)
        {
            sum += Power(1 / (x + k), order + 1);
        }

        ReadOnlySpan<double> signedFactorial = [-1, 1, -2, 6, -24];
        return Lanes.Select(x >= 0, sum * signedFactorial[order], double.NaN);
    }

    /// <summary>Steps from x to within ½ of 2, which keeps the relative accuracy at the zeros 1 and 2.</summary>
    private static Lanes LogGammaByRecurrence(in Lanes x)
    {
        var whole = Lanes.Round(x);
        var t = x - whole;
        var factors = Lanes.Select(whole < 1, x * (x + 1), Lanes.Select(whole < 2, x, 1));
        for (var k = 2; k < StirlingStart; k++)
        {
            factors *= Lanes.Select(whole > k, t + k, 1);
        }

        var log = Elementary.Log(factors);
        return Lanes.Fma(t, Polynomial(LogGammaCoefficients, t), Lanes.Select(whole < 2, -log, log));
    }

    /// <summary>ln Γ(x) − (x − ½)·ln x + x − ½·ln 2π, for x ≥ <see cref="StirlingStart"/>.</summary>
    private static Lanes StirlingRemainder(in Lanes x)
    {
        var inverse = 1 / x;
        return inverse * Polynomial(StirlingCoefficients, inverse * inverse);
    }

    /// <summary>½ + Σ B₂ₖ·(2k + order − 1)! / ((2k)!·order!) · y^(1 − 2k), given 1/y.</summary>
    private static Lanes EulerMaclaurinCorrection(int order, in Lanes inverse)
    {
        Span<double> coefficients = stackalloc double[Bernoulli.Length];
        var ratio = (order + 1) / 2.0;
        for (var k = 1; k <= coefficients.Length; k++)
        {
            coefficients[^k] = Bernoulli[k - 1] * ratio;
            ratio *= (2.0 * k + order) * (2 * k + order + 1) / ((2 * k + 1) * (2 * k + 2));
        }

        return Lanes.Fma(inverse, Polynomial(coefficients, inverse * inverse), 0.5);
    }

    private static Lanes Power(in Lanes x, int exponent)
    {
        var result = x;
        for (var i = 1; i < exponent; i++)
        {
            result *= x;
        }

        return result;
    }
}
