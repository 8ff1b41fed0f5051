using System.Runtime.CompilerServices;

namespace SimFarm.Estimators.Numerics;

/// <summary>
/// Special functions on lanes, built on <see cref="Elementary"/> and so with the same bits on every processor.
/// Where a function branches or iterates, each lane's path is decided by that lane alone.
/// This part holds the trigonometric functions; each other file holds one group.
/// </summary>
internal static partial class Special
{
    private const double HalfLogTwoPi = 0.91893853320467274;
    private const double TanEighthPi = 0.41421356237309503;

    // What is left of π after Math.PI, and after that.
    private const double PiMiddle = 1.2246467991473532e-16, PiLow = -2.9947698097183397e-33;

    /// <summary>A Chebyshev fit of (atan t / t − 1) / t² in t², for |t| ≤ tan(π/8).</summary>
    private static ReadOnlySpan<double> AtanCoefficients =>
    [
        -0.019174543572021332, 0.03922974453661223, -0.05085383488842831, 0.058581362519061465, -0.06664509989818045,
        0.07692183087342026, -0.0909090457366906, 0.11111111015146714, -0.1428571428466518, 0.19999999999995513,
        -0.3333333333333333,
    ];

    public static Lanes Atan(in Lanes x)
    {
        var size = Lanes.Abs(x);
        var small = size <= TanEighthPi;
        var large = size > 1 / TanEighthPi;
        var t = Lanes.Select(small, size, Lanes.Select(large, -1 / size, (size - 1) / (size + 1)));
        var turns = Lanes.Select(small, 0, Lanes.Select(large, 0.5, 0.25));
        var z = t * t;
        var rest = Lanes.Fma(t * z, Polynomial(AtanCoefficients, z), t);
        var angle = Lanes.Fma(turns, Math.PI, Lanes.Fma(turns, PiMiddle, rest));
        return Lanes.Select(x < 0, -angle, angle);
    }

    /// <summary>Accurate for |x| up to 10¹⁵.</summary>
    public static Lanes Sin(in Lanes x)
    {
        var k = Lanes.Round(x * (1 / Math.PI));
        return Alternating(k) * SinAfter(k, x);
    }

    /// <summary>Accurate for |x| up to 10¹⁵.</summary>
    public static Lanes Cos(in Lanes x)
    {
        var k = Lanes.Floor(x * (1 / Math.PI));
        return -Alternating(k) * SinAfter(k + 0.5, x);
    }

    /// <summary>sin(x − turns·π).</summary>
    private static Lanes SinAfter(in Lanes turns, in Lanes x)
    {
        var rest = Lanes.Fma(turns, -PiLow, Lanes.Fma(turns, -PiMiddle, Lanes.Fma(turns, -Math.PI, x)));
        Elementary.SinCosPi(rest / Math.PI, out var sin, out _);
        return Lanes.Clamp(sin, -1, 1);
    }

    /// <summary>(−1)ᵏ.</summary>
    private static Lanes Alternating(in Lanes k) => Lanes.Fma(k * 0.5 - Lanes.Floor(k * 0.5), -4, 1);

    /// <summary>Horner's rule, highest power first.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static Lanes Polynomial(ReadOnlySpan<double> coefficients, in Lanes x)
    {
        Lanes at = x, sum = coefficients[0];
        foreach (var coefficient in coefficients[1..])
        {
            sum = Lanes.Fma(sum, at, coefficient);
        }

        return sum;
    }
}
