namespace SimFarm.Estimators.Numerics;

internal static partial class Special
{
    private const double RootTwoPi = 2.5066282746310007, Ln2 = 0.69314718055994531;

    // Maps a in [0, ∞] to t = (a − 5) / (a + 5) in [−1, 1]. Around 5 the fit below needs the fewest terms.
    private const double TailCentre = 5;

    /// <summary>A Chebyshev fit in t of (a + 5)·Φ(−a)·exp(a²/2).</summary>
    private static ReadOnlySpan<double> NormalTailCoefficients =>
    [
        1.293585043172264e-10, -1.3257025388451077e-10, -1.5616328191231981e-09, 1.2682007125726964e-09,
        1.1312676436572751e-08, -6.932887246302887e-09, -7.048962494230879e-08,
        3.856007040219001e-08, 4.364151268952791e-07,
        -3.3353249867432987e-07, -2.770734796050303e-06, 3.979355531855443e-06, 1.6681634711293694e-05,
        -4.976232562740196e-05, -5.937580520734689e-05, 0.0005448989678067301, -0.0007978693896214666,
        -0.0029933767588929696, 0.02079506679927978, -0.0691186387070788, 0.16502036617040705, -0.3135331566712811,
        0.4953056159699761, -0.665382502890057, 0.769193049750063,
    ];

    /// <summary>ln Φ(z), to full relative accuracy in both tails.</summary>
    public static Lanes LogNormalCdf(in Lanes z)
    {
        var scaled = ScaledNormalTail(Lanes.Abs(z));
        var above = z > 0;
        var result = above.All ? default : Lanes.Fma(z, -0.5 * z, Elementary.Log(scaled));
        if (!above.Any)
        {
            return result;
        }

        // The exponential would magnify the rounding error of a², so that error is put back. Past 40 the tail is 0.
        var a = Lanes.Clamp(z, 0, 40);
        var square = a * a;
        var tail = Lanes.Fma(Lanes.Fma(a, a, -square), -0.5 * scaled, scaled) * Elementary.Exp(-0.5 * square);
        return Lanes.Select(above, Elementary.Log1P(-tail), result);
    }

    /// <summary>The z with ln Φ(z) = <paramref name="logP"/>.</summary>
    public static Lanes NormalQuantileOfLog(in Lanes logP)
    {
        var above = logP > -Ln2;
        var logTail = above.Any ? Lanes.Select(above, Elementary.Log1MExp(logP), logP) : logP;

        // Hastings' approximation is within 5·10⁻⁴, and each of Halley's steps cubes the error.
        var t = Lanes.Sqrt(-logTail) * 1.4142135623730951;
        var a = t - Polynomial([0.010328, 0.802853, 2.515517], t) / Polynomial([0.001308, 0.189269, 1.432788, 1], t);
        a = TowardsNormalTail(TowardsNormalTail(a, logTail), logTail);

        // Out here a equals t to the last bit, and the steps above may overflow.
        a = Lanes.Select(t > 1e10, t, a);
        return Lanes.Select(above, a, -a);
    }

    /// <summary>
    /// One of Halley's steps on ln Φ(−a) = logTail, whose derivatives are −h and −h·(h − a) for the hazard h.
    /// </summary>
    private static Lanes TowardsNormalTail(in Lanes a, in Lanes logTail)
    {
        var scaled = ScaledNormalTail(a);
        var mills = scaled * RootTwoPi;
        var step = (Lanes.Fma(a, -0.5 * a, -logTail) + Elementary.Log(scaled)) * mills;

        // h − a is below 2 / (a + 1); for large a the subtraction leaves only rounding error.
        var curvature = Lanes.Clamp(1 / mills - a, 0, 2 / (a + 1));
        return a + step / Lanes.Fma(0.5 * step, curvature, 1);
    }

    /// <summary>Φ(−a)·exp(a²/2), for a ≥ 0 or just below.</summary>
    private static Lanes ScaledNormalTail(in Lanes a)
    {
        var inverse = 1 / (a + TailCentre);
        return inverse * Polynomial(NormalTailCoefficients, Lanes.Fma(inverse, -2 * TailCentre, 1));
    }
}
