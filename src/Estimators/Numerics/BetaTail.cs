namespace SimFarm.Estimators.Numerics;

/// <summary>
/// ln I_x(a, b), the logarithm of the beta law's cdf, with its derivatives in both shapes. It takes the logit of x,
/// which holds the digits of x and of 1 − x alike, so the other tail is the same function of b, a and minus the logit.
/// The relative error is about 10⁻¹⁵ over the smaller shape where that is below 1, and times it where it is large.
/// </summary>
internal static class BetaTail
{
    /// <summary>An order counts a derivative in the first shape as 1, and one in the second as this.</summary>
    public const int SecondShape = 4;

    private const int MaxOrder = 3;

    // The fraction needs about √min(a, b) steps near the mean. A lane that reaches this is NaN.
    private const int MostSteps = 5000;

    // The steps shrink geometrically, so what follows one of this relative size is rounding.
    private const double LastStep = 1e-16;

    /// <summary>For one pair of shapes in each lane. The result may take the place of the logits.</summary>
    public static void Log(int order, Lanes a, Lanes b, ReadOnlySpan<Lanes> logits, Span<Lanes> into)
    {
        (int inB, int inA) = Math.DivRem(order, SecondShape);
        switch (inA + inB)
        {
            case 0:
                Log<Primal>(inA, inB, a, b, logits, into);
                break;
            case 1:
                Log<Dual<Primal>>(inA, inB, a, b, logits, into);
                break;
            case 2:
                Log<Dual<Dual<Primal>>>(inA, inB, a, b, logits, into);
                break;
            case MaxOrder:
                Log<Dual<Dual<Dual<Primal>>>>(inA, inB, a, b, logits, into);
                break;
            default:
                throw new ArgumentOutOfRangeException(nameof(order));
        }
    }

    /// <summary>ln B(a, b), without the cancellation of three ln Γ where a shape is large.</summary>
    public static Lanes LogBeta(in Lanes a, in Lanes b)
    {
        Lanes small = Lanes.Min(a, b);
        return Special.LogGamma(small) - Special.LogRisingFactorial(Lanes.Max(a, b), small);
    }

    private static void Log<T>(int inA, int inB, in Lanes a, in Lanes b, ReadOnlySpan<Lanes> logits, Span<Lanes> into)
        where T : struct, IDual<T>
    {
        // A large shape moves in proportion to itself, so that all derivatives count alike in the test of convergence.
        int order = inA + inB;
        Span<Lanes> ofA = stackalloc Lanes[MaxOrder], ofB = stackalloc Lanes[MaxOrder];
        Lanes unit = 1;
        for (int i = 0; i < order; i++)
        {
            (ofA[i], ofB[i]) = i < inA ? (Lanes.Max(a, 1), (Lanes)0) : ((Lanes)0, Lanes.Max(b, 1));
            unit *= ofA[i] + ofB[i];
        }

        T first = T.Linear(a, ofA), second = T.Linear(b, ofB);
        T logBeta = LogGammaChange(first, order) + LogGammaChange(second, order)
            - LogGammaChange(first + second, order) + LogBeta(a, b);
        Mask isValid = a > 0 & b > 0 & Lanes.IsFinite(a + b);
        for (int row = 0; row < logits.Length; row++)
        {
            Lanes z = logits[row];
            Mask isInside = isValid & Lanes.IsFinite(z);
            Lanes atEnd = order == 0 ? Lanes.Min(z, 0) : Lanes.Select(Lanes.IsNaN(z), z, 0);
            into[row] = Lanes.Select(
                isInside, Log(first, second, logBeta, z, isInside).Highest / unit,
                Lanes.Select(isValid, atEnd, double.NaN));
        }
    }

    /// <summary>The derivatives of ln Γ, about a value of 0.</summary>
    private static T LogGammaChange<T>(in T x, int order) where T : struct, IDual<T>
    {
        Span<Lanes> derivatives = stackalloc Lanes[MaxOrder + 1];
        derivatives[0] = 0;
        for (int i = 0; i < order; i++)
        {
            derivatives[i + 1] = Special.PolyGamma(i, x.Value);
        }

        return x.Through(derivatives);
    }

    private static T Log<T>(in T a, in T b, in T logBeta, in Lanes z, in Mask wanted) where T : struct, IDual<T>
    {
        Lanes odds = Elementary.Exp(-Lanes.Abs(z)), logLarge = -Elementary.Log1P(odds), large = 1 / (1 + odds);
        Lanes x = Lanes.Select(z < 0, odds * large, large), y = Lanes.Select(z < 0, large, odds * large);
        Mask isDirect = x * (b.Value + 1) < y * (a.Value + 1);
        T fraction = Fraction(
            T.Select(isDirect, a, b), T.Select(isDirect, b, a),
            Lanes.Select(isDirect, x, y), Lanes.Select(isDirect, y, x), wanted);
        T relative = fraction * (1 / fraction.Value);
        T tail = (a * (logLarge + Lanes.Min(z, 0))) + (b * (logLarge - Lanes.Max(z, 0))) - logBeta
            - relative.Through([Elementary.Log(fraction.Value), 1, -1, 2]);
        Lanes tailOdds = 1 / Elementary.ExpM1(-tail.Value), bend = tailOdds * (1 + tailOdds);
        return T.Select(
            isDirect, tail,
            tail.Through([Elementary.Log1MExp(tail.Value), -tailOdds, -bend, -bend * (1 + (2 * tailOdds))]));
    }

    /// <summary>
    /// xᵃ·yᵇ / (B(a, b)·I_x(a, b)) by the continued fraction of DiDonato and Morris (1992), which does not cancel for x
    /// near 1. It is added up step by step (Steed's method), and goes on until the derivatives have settled too.
    /// </summary>
    private static T Fraction<T>(in T a, in T b, in Lanes x, in Lanes y, Mask active) where T : struct, IDual<T>
    {
        T one = default(T) + 1, room = (a * y) - (b * x) + 1, total = a * room / (a + 1);
        T step = one * -1, before = one, ratio = default;
        for (int m = 1; m <= MostSteps && active.Any; m++)
        {
            T level = a + ((2 * m) - 1), shared = (b + -m) * (x * m) / level;
            T numerator = (a + (m - 1)) * (a + b + (m - 1)) * shared * x / level;
            T denominator = shared + m + ((a + m) * (room + ((1 + y) * m)) / (level + 2));
            ratio = one / (denominator + (numerator * ratio));
            step = step * numerator * before * ratio * -1;
            (total, before) = (T.Select(active, total + step, total), ratio);
            active &= step.Size > LastStep * total.Size;
        }

        return T.Select(active, one * double.NaN, total);
    }
}
