using System.Runtime.CompilerServices;

namespace SimFarm.Estimators.Numerics;

internal static partial class Special
{
    /// <summary>
    /// The part of the incomplete gamma function that depends on the shape a alone, each piece made when it is first
    /// needed. A thread keeps the last few, since a sample's rows and a root search ask for one shape many times.
    /// </summary>
    private sealed class GammaShape
    {
        // A sweep along the shape visits this many shapes in turn for every row.
        private const int Kept = 8;

        [ThreadStatic]
        private static GammaShape[]? recent;

        [ThreadStatic]
        private static int newest;

        private readonly LaneBuffer[] coefficients = [new(1), new(1), new(1), new(1)];
        private Lanes[] reciprocals = new Lanes[64];
        private Lanes a, logGamma;
        private Derivatives logFactor;
        private int knownReciprocals, terms, knownOrder = -1;
        private bool knowsLogGamma;

        /// <summary>max(a, 1). With r = x / unit in place of x, nothing overflows and little cancels.</summary>
        public Lanes Unit { get; private set; }

        /// <summary>
        /// The series serves below this x, where Q is about 0.01, so that 1 − P loses two digits. For a shape above 100
        /// it ends sooner, since the derivatives lose more.
        /// </summary>
        public Lanes SeriesEnd { get; private set; }

        /// <summary>a·ln unit − unit − ln Γ(a + 1), and its derivatives in a at a fixed unit.</summary>
        public ref readonly Derivatives LogFactor => ref logFactor;

        public ref readonly Lanes LogGamma
        {
            get
            {
                if (!knowsLogGamma)
                {
                    (logGamma, knowsLogGamma) = (Special.LogGamma(a), true);
                }

                return ref logGamma;
            }
        }

        /// <summary>Valid until the thread's next call.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public static GammaShape Of(in Lanes a)
        {
            GammaShape[] shapes = recent ??= [.. Enumerable.Range(0, Kept).Select(_ => new GammaShape())];
            for (int age = 0, first = newest + Kept; age < Kept; age++)
            {
                GammaShape known = shapes[(first - age) % Kept];
                if (Lanes.Equal(known.a, a).All)
                {
                    return known;
                }
            }

            GammaShape shape = shapes[newest = (newest + 1) % Kept];
            (shape.a, shape.knownReciprocals, shape.knownOrder, shape.knowsLogGamma) = (a, 0, -1, false);
            return shape;
        }

        /// <summary>1 / (a + n) for <paramref name="count"/> values of n, from <paramref name="first"/> ≥ 1.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public ReadOnlySpan<Lanes> Reciprocals(int first, int count)
        {
            if (first + count - 1 > knownReciprocals)
            {
                ExtendReciprocals(first + count - 1);
            }

            return reciprocals.AsSpan(first - 1, count);
        }

        /// <summary>Makes the properties and the series ready for derivatives up to order 0, 2 or 3.</summary>
        public GammaShape Prepared(int order)
        {
            if (knownOrder < 0)
            {
                TabulateValue();
            }

            if (order > Math.Max(knownOrder, 0))
            {
                TabulateDerivatives(order);
            }

            knownOrder = Math.Max(knownOrder, order);
            return this;
        }

        /// <summary>
        /// A derivative in a of Σ xⁿ / ((a + 1)⋯(a + n)), at x = r·unit. Even and odd powers are summed apart, which
        /// halves the wait for each product.
        /// </summary>
        [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
        public Lanes Series(int order, in Lanes r)
        {
            ReadOnlySpan<Lanes> table = coefficients[order].Span[..terms];
            Lanes square = r * r, even = 0, odd = 0;
            for (var n = table.Length - 2; n >= 0; n -= 2)
            {
                even = Lanes.Fma(even, square, table[n]);
                odd = Lanes.Fma(odd, square, table[n + 1]);
            }

            return Lanes.Fma(odd, r, even);
        }

        [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
        private void ExtendReciprocals(int count)
        {
            if (count > reciprocals.Length)
            {
                Array.Resize(ref reciprocals, 2 * count);
            }

            for (; knownReciprocals < count; knownReciprocals++)
            {
                reciprocals[knownReciprocals] = 1 / (a + (knownReciprocals + 1));
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void TabulateValue()
        {
            Lanes root = Lanes.Sqrt(a);
            (Unit, SeriesEnd) = (Lanes.Select(a > 1, a, 1), a + 1 + Lanes.Min(2.4 * root, 24));

            // At the series' end, the terms past this length add less than 10⁻¹⁷ of the sum. A lane has zeros there, so
            // the lengths of its neighbours change none of its bits.
            Lanes length = Lanes.Fma(root, 11.2, 23);
            terms = 2 * (1 + ((int)Largest(length) / 2));
            coefficients[0].Reserve(terms);
            Span<Lanes> table = coefficients[0].Span;
            ReadOnlySpan<Lanes> inverses = Reciprocals(1, terms - 1);
            Lanes coefficient = table[0] = 1;
            for (var n = 1; n < terms; n++)
            {
                coefficient *= Unit * inverses[n - 1];
                table[n] = Lanes.Select(length >= n, coefficient, 0);
            }

            Lanes logUnit = Elementary.Log(Unit);
            Mask large = a >= StirlingStart;
            logFactor[0] = large.All ? default : Lanes.Fma(a, logUnit, -Unit) - Special.LogGamma(a + 1);
            if (large.Any)
            {
                Lanes stirling = Lanes.Fma(logUnit, -0.5, -HalfLogTwoPi) - StirlingRemainder(a);
                logFactor[0] = Lanes.Select(large, stirling, logFactor[0]);
            }
        }

        /// <summary>A coefficient's logarithm has the derivatives −h1, h2 and −2·h3, for hk = Σ (a + n)⁻ᵏ.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void TabulateDerivatives(int order)
        {
            for (var k = 1; k <= order; k++)
            {
                coefficients[k].Reserve(terms);
                coefficients[k][0] = 0;
                logFactor[k] = (k == 1 ? Elementary.Log(Unit) : 0) - PolyGamma(k - 1, a + 1);
            }

            ReadOnlySpan<Lanes> inverses = Reciprocals(1, terms - 1), table = coefficients[0].Span;
            Span<Lanes> first = coefficients[1].Span, second = coefficients[2].Span, third = coefficients[3].Span;
            Lanes h1 = 0, h2 = 0, h3 = 0;
            for (var n = 1; n < terms; n++)
            {
                ref readonly Lanes inverse = ref inverses[n - 1];
                h1 += inverse;
                h2 = Lanes.Fma(inverse, inverse, h2);
                first[n] = -table[n] * h1;
                second[n] = table[n] * Lanes.Fma(h1, h1, h2);
                if (order > 2)
                {
                    h3 = Lanes.Fma(inverse * inverse, inverse, h3);
                    third[n] = -table[n] * Lanes.Fma(h1, Lanes.Fma(h1, h1, 3 * h2), 2 * h3);
                }
            }
        }
    }
}
