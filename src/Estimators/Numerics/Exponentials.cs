using System.Runtime.CompilerServices;

namespace SimFarm.Estimators.Numerics;

/// <summary>
/// The arithmetic behind <see cref="Elementary"/>'s exponentials: eˣ = 2ᵏ·(1 + p), with 1 + p within √2 of 1.
/// </summary>
internal static class Exponentials
{
    // Up to here 2ᵏ and the result are normal numbers.
    private const double Ordinary = 708;

    // Adding this rounds to an integer, and leaves that integer as a biased exponent in the low bits.
    private const double Shifter = 6755399441055744.0 + 1023;

    private const double Log2E = 1.4426950408889634;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool AreOrdinary(in Lanes x) => (Lanes.Abs(x) < Ordinary).All;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Exp(in Lanes x) => AreOrdinary(x) ? OrdinaryExp(x) : ExpAnywhere(x);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes ExpM1(in Lanes x) => AreOrdinary(x) ? OrdinaryExpM1(x) : ExpM1Anywhere(x);

    /// <summary>eˣ and 1 − eˣ, each to full relative accuracy.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    public static Lanes ExpWithComplement(in Lanes x, out Lanes complement)
    {
        if (!AreOrdinary(x))
        {
            complement = -ExpM1Anywhere(x);
            return ExpAnywhere(x);
        }

        var p = Reduce(x, out var shifted);
        var scale = PowerOfTwo(shifted);
        complement = -Lanes.Fma(p, scale, scale - 1);
        return Lanes.Fma(p, scale, scale);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes OrdinaryExp(in Lanes x)
    {
        var p = Reduce(x, out var shifted);
        var scale = PowerOfTwo(shifted);
        return Lanes.Fma(p, scale, scale);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes OrdinaryExpM1(in Lanes x)
    {
        var p = Reduce(x, out var shifted);
        var scale = PowerOfTwo(shifted);
        return Lanes.Fma(p, scale, scale - 1);
    }

    // Scaling by 2ᵏ in two halves reaches subnormals and infinity. It is exact otherwise, so an ordinary lane
    // gets the same bits here as on the short path.
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static Lanes ExpAnywhere(in Lanes x)
    {
        var p = Reduce(Lanes.Clamp(x, -750, 750), out var shifted);
        var half = Lanes.Floor((shifted - Shifter) * 0.5);
        var scale = PowerOfTwo(shifted - half);
        return Lanes.Fma(p, scale, scale) * PowerOfTwo(half + Shifter);
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static Lanes ExpM1Anywhere(in Lanes x)
    {
        var result = OrdinaryExpM1(Lanes.Clamp(x, -Ordinary, Ordinary));
        var huge = x > Ordinary;
        return huge.Any ? Lanes.Select(huge, ExpAnywhere(x), result) : result;
    }

    /// <summary>Returns p = eʳ − 1 for r = x − k·ln 2, by a near-minimax polynomial.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Reduce(Lanes x, out Lanes shifted)
    {
        shifted = Lanes.Fma(x, Log2E, Shifter);
        var k = shifted - Shifter;
        var r = Lanes.Fma(k, -Logarithms.Ln2Low, Lanes.Fma(k, -Logarithms.Ln2High, x));
        var sum = Lanes.Fma(r, 2.510038549551032e-08, 2.7620088445409746e-07);
        sum = Lanes.Fma(sum, r, 2.7557268459997064e-06);
        sum = Lanes.Fma(sum, r, 2.4801521295954376e-05);
        sum = Lanes.Fma(sum, r, 0.00019841269863053618);
        sum = Lanes.Fma(sum, r, 0.0013888888917213717);
        sum = Lanes.Fma(sum, r, 0.008333333333330062);
        sum = Lanes.Fma(sum, r, 0.04166666666662413);
        sum = Lanes.Fma(sum, r, 0.16666666666666669);
        sum = Lanes.Fma(sum, r, 0.5000000000000001);
        return Lanes.Fma(sum, r * r, r);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes PowerOfTwo(Lanes shifted) => (LaneBits.Of(shifted) << LaneBits.FractionWidth).AsLanes();
}
