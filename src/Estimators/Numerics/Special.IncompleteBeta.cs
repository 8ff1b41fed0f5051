using System.Runtime.CompilerServices;

namespace SimFarm.Estimators.Numerics;

internal static partial class Special
{
    // The fraction needs at most about √max(a, b) steps, so this serves any count of units.
    // A lane that reaches it is NaN.
    private const int MaxBetaSteps = 50_000;

    /// <summary>ln B(a, b).</summary>
    public static Lanes LogBeta(in Lanes a, in Lanes b) => LogGamma(a) + LogGamma(b) - LogGamma(a + b);

    /// <summary>
    /// The regularised incomplete beta function I_v(a, b) and its complement. The smaller has a relative error of about
    /// 10⁻¹⁶·ln Γ(a + b). The caller gives 1 − v too, since it can often do so without cancellation.
    /// Predictions use this form, whose bits are pinned. Formulas use <see cref="BetaTail"/>, which has derivatives.
    /// </summary>
    /// <param name="logBeta">From <see cref="LogBeta"/>, which callers keep across many calls.</param>
    public static void BetaTails(
        in Lanes a, in Lanes b, in Lanes logBeta, in Lanes v, in Lanes oneMinusV, out Lanes lower, out Lanes upper)
    {
        var hasLower = v * (b + 1) < oneMinusV * (a + 1);
        Lanes first = Lanes.Select(hasLower, a, b), second = Lanes.Select(hasLower, b, a);
        var kernel = Elementary.Exp(Lanes.Fma(a, Elementary.Log(v), Lanes.Fma(b, Elementary.Log(oneMinusV), -logBeta)));
        var tail = kernel / first * BetaFraction(kernel > 0, first, second, Lanes.Select(hasLower, v, oneMinusV));
        lower = Lanes.Select(hasLower, tail, 1 - tail);
        upper = Lanes.Select(hasLower, 1 - tail, tail);
    }

    /// <summary>
    /// 1 / (1 + d₁ / (1 + d₂ / (1 + …))) by the forward recurrence, two levels a step. Each level is multiplied through
    /// by the denominator of its d, so that a step has a single division.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Lanes BetaFraction(Mask active, in Lanes a, in Lanes b, in Lanes v)
    {
        // The last two convergents are top / bottom and value / 1.
        var value = (a + 1) / Lanes.Fma(-(a + b), v, a + 1);
        Lanes top = value / (a + 1), bottom = top, result = Lanes.Select(active, double.NaN, 1);
        for (var m = 1; m <= MaxBetaSteps && active.Any; m++)
        {
            var level = a + 2 * m;
            var even = m * (b - m) * v;
            top = Lanes.Fma(even, top, level * value);
            bottom = Lanes.Fma(even, bottom, level);
            var odd = -(a + m) * (a + b + m) * v;
            var scale = 1 / Lanes.Fma(level + 1, bottom, odd);
            var next = Lanes.Fma(level + 1, top, odd * value) * scale;
            top *= scale;
            bottom *= scale;

            var settled = active & !(Lanes.Abs(next - value) > next * 1e-15);
            result = Lanes.Select(settled, next, result);
            active &= !settled;
            value = next;
        }

        return result;
    }
}
