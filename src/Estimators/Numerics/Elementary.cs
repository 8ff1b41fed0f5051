using System.Runtime.CompilerServices;

namespace SimFarm.Estimators.Numerics;

/// <summary>
/// Exponentials and logarithms, accurate to about two units in the last place. They use only correctly rounded
/// operations and never the platform's library, so the bits are the same on every processor. Infinities, NaN and
/// subnormal numbers behave as in IEEE 754, except that a zero result may lose its sign.
/// The span forms are the fast ones; their two spans may be the same.
/// </summary>
internal static class Elementary
{
    private const MethodImplOptions Hot = MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization;
    private const int StageRows = 8;

    [MethodImpl(Hot)]
    public static Lanes Exp(in Lanes x) => Exponentials.Exp(x);

    [MethodImpl(Hot)]
    public static Lanes ExpM1(in Lanes x) => Exponentials.ExpM1(x);

    [MethodImpl(Hot)]
    public static Lanes Log(in Lanes x) => Logarithms.Log(x);

    [MethodImpl(Hot)]
    public static Lanes Log1P(in Lanes x) => Logarithms.Log1P(x);

    /// <summary>ln(1 − eˣ), for x ≤ 0.</summary>
    [MethodImpl(Hot)]
    public static Lanes Log1MExp(in Lanes x)
    {
        var power = Exponentials.ExpWithComplement(x, out var complement);
        return Logarithms.LogOfComplement(power, complement);
    }

    /// <summary>ln(1 + eˣ).</summary>
    [MethodImpl(Hot)]
    public static Lanes Softplus(in Lanes x) => Lanes.Select(x > 0, x, 0) + Log1P(Exp(-Lanes.Abs(x)));

    // With one store after both branches the result would pass through the stack, which costs 6%.
    [MethodImpl(Hot)]
    public static void Exp(ReadOnlySpan<Lanes> x, Span<Lanes> into)
    {
        for (var i = 0; i < x.Length; i++)
        {
            if (Exponentials.AreOrdinary(x[i]))
            {
                into[i] = Exponentials.OrdinaryExp(x[i]);
            }
            else
            {
                into[i] = Exp(x[i]);
            }
        }
    }

    [MethodImpl(Hot)]
    public static void ExpM1(ReadOnlySpan<Lanes> x, Span<Lanes> into)
    {
        for (var i = 0; i < x.Length; i++)
        {
            if (Exponentials.AreOrdinary(x[i]))
            {
                into[i] = Exponentials.OrdinaryExpM1(x[i]);
            }
            else
            {
                into[i] = ExpM1(x[i]);
            }
        }
    }

    [MethodImpl(Hot)]
    public static void Log(ReadOnlySpan<Lanes> x, Span<Lanes> into)
    {
        for (var i = 0; i < x.Length; i++)
        {
            into[i] = Logarithms.Log(x[i]);
        }
    }

    [MethodImpl(Hot)]
    public static void Log1P(ReadOnlySpan<Lanes> x, Span<Lanes> into)
    {
        for (var i = 0; i < x.Length; i++)
        {
            into[i] = Logarithms.Log1P(x[i]);
        }
    }

    // Here and in Softplus each stage gets a loop of its own: one long chain is more than the processor can overlap.
    [MethodImpl(Hot)]
    [SkipLocalsInit]
    public static void Log1MExp(ReadOnlySpan<Lanes> x, Span<Lanes> into)
    {
        Span<Lanes> stage = stackalloc Lanes[StageRows];
        for (var start = 0; start < x.Length; start += StageRows)
        {
            var complements = stage[..Math.Min(StageRows, x.Length - start)];
            for (var i = 0; i < complements.Length; i++)
            {
                into[start + i] = Exponentials.ExpWithComplement(x[start + i], out complements[i]);
            }

            for (var i = 0; i < complements.Length; i++)
            {
                into[start + i] = Logarithms.LogOfComplement(into[start + i], complements[i]);
            }
        }
    }

    [MethodImpl(Hot)]
    [SkipLocalsInit]
    public static void Softplus(ReadOnlySpan<Lanes> x, Span<Lanes> into)
    {
        Span<Lanes> stage = stackalloc Lanes[StageRows];
        for (var start = 0; start < x.Length; start += StageRows)
        {
            var small = stage[..Math.Min(StageRows, x.Length - start)];
            for (var i = 0; i < small.Length; i++)
            {
                small[i] = -Lanes.Abs(x[start + i]);
            }

            Exp(small, small);
            Log1P(small, small);
            for (var i = 0; i < small.Length; i++)
            {
                into[start + i] = Lanes.Select(x[start + i] > 0, x[start + i], 0) + small[i];
            }
        }
    }

    /// <summary>sin πt and cos πt.</summary>
    [MethodImpl(Hot)]
    public static void SinCosPi(in Lanes t, out Lanes sin, out Lanes cos)
    {
        var whole = Lanes.Round(t);
        var rest = t - whole;
        var half = whole * 0.5;
        var sign = Lanes.Fma(half - Lanes.Floor(half), -4, 1);
        sin = sign * SinPiNearZero(rest);
        cos = sign * SinPiNearZero(0.5 - Lanes.Abs(rest));
    }

    /// <summary>Returns m such that x = m·2^exponent and 1 ≤ m &lt; 2, for positive normal x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Split(in Lanes x, out Lanes exponent)
    {
        var bits = LaneBits.Of(x);
        exponent = Logarithms.Exponent(bits);
        return ((bits & LaneBits.Fraction) | LaneBits.One).AsLanes();
    }

    /// <summary>A near-minimax polynomial for |t| ≤ ½.</summary>
    [MethodImpl(Hot)]
    private static Lanes SinPiNearZero(in Lanes t)
    {
        var z = t * t;
        var sum = Lanes.Fma(z, 7.697826768224191e-07, -2.1903497074626018e-05);
        sum = Lanes.Fma(sum, z, 0.0004662998161898394);
        sum = Lanes.Fma(sum, z, -0.007370430505916944);
        sum = Lanes.Fma(sum, z, 0.0821458865731029);
        sum = Lanes.Fma(sum, z, -0.5992645293189447);
        sum = Lanes.Fma(sum, z, 2.5501640398773007);
        sum = Lanes.Fma(sum, z, -5.167712780049969);
        return t * Lanes.Fma(sum, z, Math.PI);
    }
}
