using System.Runtime.CompilerServices;

namespace SimFarm.Estimators.Numerics;

// The smaller tail is x^a·e^−x / Γ(a) times a factor that one of three methods gives, with its derivatives in a.
// The other tail is the complement. Samples are drawn by inverting this function, so its value must keep its bits.
internal static partial class Special
{
    public const int MaxGammaTailOrder = 3;

    // The series and the fraction need about √a terms; from here on a fixed quadrature rule is cheaper.
    private const double LargeShape = 200;

    // Where |u| is below this, ExpRemainderCoefficients is exact to rounding.
    private const double SmallExponent = 0.75;

    /// <summary>1/k!, for k from 17 down to 2.</summary>
    private static ReadOnlySpan<double> ExpRemainderCoefficients =>
    [
        1.0 / 355687428096000, 1.0 / 20922789888000, 1.0 / 1307674368000, 1.0 / 87178291200,
        1.0 / 6227020800, 1.0 / 479001600,
        1.0 / 39916800, 1.0 / 3628800, 1.0 / 362880, 1.0 / 40320, 1.0 / 5040, 1.0 / 720, 1.0 / 120,
        1.0 / 24, 1.0 / 6, 1.0 / 2,
    ];

    /// <summary>The positive nodes of the 32-point Gauss-Legendre rule on [−1, 1].</summary>
    private static ReadOnlySpan<double> LegendreNodes =>
    [
        0.04830766568773832, 0.1444719615827965, 0.23928736225213706, 0.33186860228212767, 0.42135127613063533,
        0.5068999089322294, 0.5877157572407623, 0.6630442669302152, 0.7321821187402897,
        0.7944837959679424, 0.84936761373257,
        0.8963211557660521, 0.9349060759377397, 0.9647622555875064, 0.9856115115452684, 0.9972638618494816,
    ];

    private static ReadOnlySpan<double> LegendreWeights =>
    [
        0.0965400885147278, 0.09563872007927486, 0.09384439908080457, 0.09117387869576389, 0.08765209300440381,
        0.08331192422694675, 0.07819389578707031, 0.0723457941088485, 0.06582222277636185, 0.058684093478535544,
        0.050998059262376175, 0.04283589802222668, 0.03427386291302143, 0.02539206530926206, 0.01627439473090567,
        0.007018610009470096,
    ];

    /// <summary>
    /// A derivative in the shape of ln P(shape, x), or of ln Q = ln(1 − P) if <paramref name="upper"/>, where P is the
    /// regularised incomplete gamma function. Accurate in both far tails, except that for a tiny shape and x below 1,
    /// Q has a relative error of about 10⁻¹⁶ / shape.
    /// </summary>
    public static Lanes LogGammaTail(bool upper, int order, in Lanes shape, in Lanes x)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(order);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(order, MaxGammaTailOrder);

        if (order == 0 && ((shape > 0) & (shape < LargeShape) & (x > 0) & Lanes.IsFinite(x)).All)
        {
            return OrdinaryLogGammaTail(upper, shape, x);
        }

        var valid = (shape > 0) & Lanes.IsFinite(shape) & !Lanes.IsNaN(x);
        var inside = valid & (x > 0) & Lanes.IsFinite(x);
        var a = Lanes.Select(inside, shape, 1);
        var hasUpper = x >= Lanes.Select(a < LargeShape, a + 1, a);
        var tail = SmallerGammaTail(order, inside, hasUpper, a, Lanes.Select(inside, x, 1));

        var direct = upper ? hasUpper : !hasUpper;
        var result = direct.All ? tail[order] : Lanes.Select(direct, tail[order], LogOfComplement(order, tail));
        var atEnd = Lanes.Select(direct, order == 0 ? double.NegativeInfinity : double.NaN, 0);
        return Lanes.Select(inside, result, Lanes.Select(valid, atEnd, double.NaN));
    }

    /// <summary>The same bits as the general path, for a value alone, with the shape's part done once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Lanes OrdinaryLogGammaTail(bool upper, in Lanes a, in Lanes x)
    {
        var shape = GammaShape.Of(a);
        var hasUpper = x >= a + 1;
        var factor = hasUpper.All ? default : GammaSeriesValue(shape, Lanes.Select(hasUpper, 0, x)) / a;
        if (hasUpper.Any)
        {
            factor = Lanes.Select(hasUpper, GammaFractionValue(FractionDepth(hasUpper, a, x), a, x), factor);
        }

        var tail = Lanes.Min(LogGammaPrefactor(shape, a, x, Elementary.Log(x)) + Elementary.Log(factor), 0);
        var direct = upper ? hasUpper : !hasUpper;
        return direct.All ? tail : Lanes.Select(direct, tail, Elementary.Log1MExp(tail));
    }

    /// <summary>The terms fall, and one below 2⁻⁵⁴ of the sum changes no bit, so a lane may run on.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static Lanes GammaSeriesValue(GammaShape shape, in Lanes x)
    {
        const int TermsPerTest = 4;
        Lanes term = 1, sum = 1;
        for (var n = 1; (term > sum * 5e-17).Any; n += TermsPerTest)
        {
            foreach (ref readonly var inverse in shape.Reciprocals(n, TermsPerTest))
            {
                term *= x * inverse;
                sum += term;
            }
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static Lanes GammaFractionValue(in Depth depth, in Lanes a, in Lanes x)
    {
        Lanes excess = x - a, value = 1;
        for (var n = depth.Start; n > 0; n--)
        {
            value = excess + (2 * n - 1) + Lanes.Select(depth.Levels >= n, n, 0) * (a - n) / value;
        }

        return 1 / value;
    }

    // The error after n levels is about exp(−4√(nx)) for small a, and the first few √a levels gain little.
    private static Depth FractionDepth(in Mask active, in Lanes a, in Lanes x)
    {
        var levels = Lanes.Select(active, 10 + 120 / x + 4 * Lanes.Sqrt(a), 0);
        return new(levels, (int)Largest(levels));
    }

    private static double Largest(Lanes values)
    {
        var largest = 0.0;
        foreach (var value in Lanes.Doubles(ref values))
        {
            largest = value > largest ? value : largest;
        }

        return largest;
    }

    private static Derivatives SmallerGammaTail(int order, in Mask inside, in Mask hasUpper, in Lanes a, in Lanes x)
    {
        var small = a < LargeShape;
        Mask bySeries = inside & small & !hasUpper, byFraction = inside & small & hasUpper, byRule = inside & !small;
        Derivatives tail = default;
        if (bySeries.Any)
        {
            tail.Take(bySeries, GammaSeries(order, bySeries, a, x));
        }

        if (byFraction.Any)
        {
            tail.Take(byFraction, GammaFraction(order, FractionDepth(byFraction, a, x), a, x));
        }

        if (byRule.Any)
        {
            tail.Take(byRule, GammaIntegral(hasUpper, a, x));
        }

        var logX = Elementary.Log(x);
        tail[0] = Lanes.Min(LogGammaPrefactor(GammaShape.Of(a), a, x, logX) + Elementary.Log(tail[0]), 0);
        for (var k = 1; k <= order; k++)
        {
            // The series' factor 1/a joins Γ(a) here; apart, their derivatives would cancel for small a.
            tail[k] += (k == 1 ? logX : 0) - PolyGamma(k - 1, Lanes.Select(bySeries, a + 1, a));
        }

        return tail;
    }

    /// <summary>ln(x^a·e^−x / Γ(a)), without the cancellation of its three terms when a is large.</summary>
    private static Lanes LogGammaPrefactor(GammaShape shape, in Lanes a, in Lanes x, in Lanes logX)
    {
        var large = a >= StirlingStart;
        var result = large.All ? default : Lanes.Fma(a, logX, -x) - shape.LogGamma;
        if (!large.Any)
        {
            return result;
        }

        var logA = Elementary.Log(a);
        var near = Elementary.Log1P((x - a) / a);
        var logRatio = Lanes.Select(near > -SmallExponent, near, logX - logA);
        var deviance = Lanes.Select(
            Lanes.Abs(near) < SmallExponent, a * ExpRemainder(near), Lanes.Fma(-a, logRatio, x - a));
        return Lanes.Select(large, Lanes.Fma(logA, 0.5, -HalfLogTwoPi) - StirlingRemainder(a) - deviance, result);
    }

    /// <summary>Σ xⁿ / (a·(a + 1)⋯(a + n)), and the derivatives of the logarithm of a times that.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Derivatives GammaSeries(int order, in Mask active, in Lanes a, in Lanes x)
    {
        // Without the common factor 1/a, a term's logarithm has the derivatives −h1, h2 and −2·h3.
        Lanes term = Lanes.Select(active, 1, 0), sum = 1, h1 = 0, h2 = 0, h3 = 0;
        Derivatives series = default;
        for (var n = 1; (term > 0).Any; n++)
        {
            var inverse = 1 / (a + n);
            term *= x * inverse;
            sum += term;
            if (order > 0)
            {
                h1 += inverse;
                h2 = Lanes.Fma(inverse, inverse, h2);
                h3 = Lanes.Fma(inverse * inverse, inverse, h3);
                series[1] -= term * h1;
                series[2] += term * Lanes.Fma(h1, h1, h2);
                series[3] -= term * Lanes.Fma(h1, Lanes.Fma(h1, h1, 3 * h2), 2 * h3);
            }

            term = Lanes.Select(term > sum * 1e-18, term, 0);
        }

        series[0] = sum;
        series.ToLogarithmic();
        series[0] /= a;
        return series;
    }

    /// <summary>
    /// Legendre's continued fraction, evaluated from the inside, and the derivatives of its logarithm.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Derivatives GammaFraction(int order, in Depth depth, in Lanes a, in Lanes x)
    {
        Lanes excess = x - a, value = 1, first = 0, second = 0, third = 0;
        for (var n = depth.Start; n > 0; n--)
        {
            // A zero weight cuts the fraction off at the lane's own depth.
            var weight = Lanes.Select(depth.Levels >= n, n, 0);
            var q = weight * (a - n) / value;
            if (order > 0)
            {
                var inverse = Lanes.Select(depth.Levels >= n, 1 / value, 0);
                var q1 = (weight - q * first) * inverse;
                var q2 = -(2 * q1 * first + q * second) * inverse;
                if (order > 2)
                {
                    third = -(3 * (q2 * first + q1 * second) + q * third) * inverse;
                }

                second = q2;
                first = q1 - 1;
            }

            value = excess + (2 * n - 1) + q;
        }

        Derivatives fraction = default;
        (fraction[0], fraction[1], fraction[2], fraction[3]) = (value, first, second, third);
        fraction.ToLogarithmic();
        for (var k = 0; k <= MaxGammaTailOrder; k++)
        {
            fraction[k] = k == 0 ? 1 / value : -fraction[k];
        }

        return fraction;
    }

    /// <summary>
    /// ∫ exp(a·u − x·(eᵘ − 1)) du over one side of 0. The derivatives of its logarithm are cumulants of u.
    /// </summary>
    private static Derivatives GammaIntegral(in Mask hasUpper, in Lanes a, in Lanes x)
    {
        // The integrand has fallen by about e⁻⁵⁰ at the root of slope·u + x·u²/2 = 50, written so as not to overflow.
        var slope = Lanes.Abs(x - a);
        var unit = Lanes.Max(slope, 10 * Lanes.Sqrt(x));
        var relative = slope / unit;
        var half = 50 / unit / (relative + Lanes.Sqrt(relative * relative + 100 * (x / unit) / unit));
        var signedHalf = Lanes.Select(hasUpper, half, -half);
        Derivatives moments = default;
        for (var i = 0; i < 2 * LegendreNodes.Length; i++)
        {
            var u = signedHalf * (i % 2 == 0 ? 1 - LegendreNodes[i / 2] : 1 + LegendreNodes[i / 2]);
            var mass = LegendreWeights[i / 2] * Elementary.Exp(Lanes.Fma(a - x, u, -x * ExpRemainder(u)));
            for (var k = 0; k <= MaxGammaTailOrder; k++, mass *= u)
            {
                moments[k] += mass;
            }
        }

        moments.ToLogarithmic();
        moments[0] *= half;
        return moments;
    }

    /// <summary>One derivative of ln(1 − e^L), from L and its derivatives.</summary>
    private static Lanes LogOfComplement(int order, in Derivatives log)
    {
        var complement = Elementary.Log1MExp(log[0]);
        return order == 0 ? complement : DerivativeOfComplement(order, log, Elementary.Exp(log[0] - complement));
    }

    /// <param name="odds">e^L / (1 − e^L).</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Lanes DerivativeOfComplement(int order, in Derivatives log, in Lanes odds)
    {
        var slope = (1 + odds) * log[1];
        return -odds * order switch
        {
            1 => log[1],
            2 => Lanes.Fma(slope, log[1], log[2]),
            _ => Lanes.Fma(slope, Lanes.Fma((1 + 2 * odds) * log[1], log[1], 3 * log[2]), log[3]),
        };
    }

    /// <summary>eᵘ − 1 − u, for |u| below <see cref="SmallExponent"/>.</summary>
    private static Lanes ExpRemainder(in Lanes u) => u * u * Polynomial(ExpRemainderCoefficients, u);

    /// <summary>How many levels of the fraction each lane takes, and the level at which the loop starts.</summary>
    private readonly record struct Depth(Lanes Levels, int Start);

    /// <summary>A value and its first three derivatives.</summary>
    [InlineArray(MaxGammaTailOrder + 1)]
    private struct Derivatives
    {
        private Lanes element;

        public void Take(in Mask where, in Derivatives other)
        {
            for (var k = 0; k <= MaxGammaTailOrder; k++)
            {
                this[k] = Lanes.Select(where, other[k], this[k]);
            }
        }

        /// <summary>Keeps the value, and turns its derivatives into those of its logarithm.</summary>
        public void ToLogarithmic()
        {
            var inverse = 1 / this[0];
            Lanes first = this[1] * inverse, second = this[2] * inverse;
            this[1] = first;
            this[2] = Lanes.Fma(-first, first, second);
            this[3] = Lanes.Fma(first, Lanes.Fma(2 * first, first, -3 * second), this[3] * inverse);
        }
    }
}
