using System.Runtime.CompilerServices;

namespace SimFarm.Estimators.Numerics;

/// <summary>
/// The arithmetic behind <see cref="Elementary"/>'s logarithms: x = 2ᵏ·(1 + f), with 1 + f within √2 of 1.
/// </summary>
internal static class Logarithms
{
    // ln 2 in two parts. The first ends in zeros, so its product with an exponent is exact.
    public const double Ln2High = 0.6931471803691238, Ln2Low = 1.9082149292705877e-10;

    private const double SmallestNormal = 2.2250738585072014e-308;
    private const double TwoTo52 = 4503599627370496.0;
    private const ulong TwoTo52Bits = 0x4330000000000000, RootHalfBits = 0x3FE6A09E667F3BCD;

    // Below this, 2⁻ᵏ is a normal number; above it, 1 + x is x.
    private const double Huge = 1e300;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Log(in Lanes x)
    {
        if (!IsPositiveNormal(x).All)
        {
            return LogAnywhere(x);
        }

        var f = Reduce(x, out var k);
        return Combine(k, f);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Log1P(in Lanes x) => ((x > -1) & (x < Huge)).All ? OrdinaryLog1P(x) : Log1PAnywhere(x);

    /// <summary>ln(1 − p), given both p and 1 − p to full relative accuracy.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes LogOfComplement(in Lanes p, in Lanes complement)
    {
        var f = Reduce(complement, out var k);
        var result = Combine(k, Lanes.Select(Lanes.Equal(k, 0), -p, f));
        var ordinary = complement >= SmallestNormal;
        return ordinary.All ? result : Lanes.Select(ordinary, result, LogAnywhere(complement));
    }

    /// <summary>The unbiased exponent field of positive numbers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Exponent(LaneBits bits) =>
        ((bits >>> LaneBits.FractionWidth) | TwoTo52Bits).AsLanes() - (TwoTo52 + 1023);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Mask IsPositiveNormal(Lanes x) => (x >= SmallestNormal) & (x < double.PositiveInfinity);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes OrdinaryLog1P(Lanes x)
    {
        // The rounded 1 + x only chooses k; f = x·2⁻ᵏ + (2⁻ᵏ − 1) keeps every digit of x.
        var bits = LaneBits.Of(x + 1) + (LaneBits.One - RootHalfBits);
        var scale = (2 * LaneBits.One - (bits & ~LaneBits.Fraction)).AsLanes();
        return Combine(Exponent(bits), Lanes.Fma(x, scale, scale - 1));
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static Lanes Log1PAnywhere(in Lanes x) =>
        Lanes.Select((x > -1) & (x < Huge), OrdinaryLog1P(x), LogAnywhere(x + 1));

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static Lanes LogAnywhere(in Lanes x)
    {
        var subnormal = x < SmallestNormal;
        var f = Reduce(Lanes.Select(subnormal, x * TwoTo52, x), out var k);
        var result = Combine(Lanes.Select(subnormal, k - 52, k), f);
        var limit = Lanes.Select(Lanes.Equal(x, 0), double.NegativeInfinity, Lanes.Select(x > 0, x, double.NaN));
        return Lanes.Select((x > 0) & (x < double.PositiveInfinity), result, limit);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Reduce(Lanes x, out Lanes k)
    {
        var bits = LaneBits.Of(x) + (LaneBits.One - RootHalfBits);
        k = Exponent(bits);
        return ((bits & LaneBits.Fraction) + RootHalfBits).AsLanes() - 1;
    }

    /// <summary>k·ln 2 + ln(1 + f), from ln(1 + f) = 2 atanh s with s = f / (2 + f), and 2s = f − s·f.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Combine(Lanes k, Lanes f)
    {
        var s = f / (f + 2);
        var z = s * s;
        var sum = Lanes.Fma(z, 0.14616449685043406, 0.15331721600556042);
        sum = Lanes.Fma(sum, z, 0.18182889125261723);
        sum = Lanes.Fma(sum, z, 0.2222221113479508);
        sum = Lanes.Fma(sum, z, 0.28571428625975487);
        sum = Lanes.Fma(sum, z, 0.39999999999899505);
        sum = Lanes.Fma(sum, z, 0.666666666666667);
        var fraction = Lanes.Fma(s, Lanes.Fma(sum, z, -f), f);
        return Lanes.Fma(k, Ln2High, Lanes.Fma(k, Ln2Low, fraction));
    }
}
