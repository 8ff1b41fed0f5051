using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SimFarm.Estimators.Numerics;

internal static partial class Special
{
    /// <summary>
    /// <see cref="LogGammaTail"/> at many x for one shape, several times faster. Where Q is between 0.01 and ½ it is
    /// taken as 1 − P, so the logarithm may have an absolute error of 10⁻¹². The two spans may be the same.
    /// </summary>
    public static void LogGammaTails(bool upper, int order, in Lanes shape, ReadOnlySpan<Lanes> x, Span<Lanes> into)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(order);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(order, MaxGammaTailOrder);
        for (var start = 0; start < x.Length; start += GammaRows.Most)
        {
            var rows = x.Slice(start, Math.Min(GammaRows.Most, x.Length - start));
            GammaRows.Of(upper, order, shape, rows).CopyTo(into[start..]);
        }
    }

    /// <summary>
    /// A gamma tail on a few rows. One tail is e^L·S, for L = ln(x^a·e^−x / Γ(a + 1)) and S from the series or the
    /// fraction. A tape asks for the value and each derivative in turn, so a thread keeps its last few results.
    /// </summary>
    private sealed class GammaRows
    {
        public const int Most = 8;

        // Enough for both ends of an interval in a mixture of two gammas.
        private const int Kept = 4;

        // Below this shape 1 − P loses too much, and above that one the series is longer than the quadrature.
        private const double SmallestShape = 0.01, LargestShape = 1000;

        // Within this factor of 1, x / unit is a normal number and the fraction does not overflow.
        private const double Farthest = 1e100;

        [ThreadStatic]
        private static GammaRows[]? recent;

        [ThreadStatic]
        private static int newest;

        private readonly LaneBuffer memory = new((int)Part.Count * Most);
        private Lanes givenShape, a;
        private Mask hasOrdinaryShape;
        private bool upper, areAllBySeries;
        private int rows, knownOrder;

        private enum Part
        {
            Value, First, Second, Third, X, Ratio, LogRatio, Exponent, Factor, Tail, Count,
        }

        private Span<Lanes> this[Part part] => memory.Span.Slice((int)part * Most, rows);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public static ReadOnlySpan<Lanes> Of(bool upper, int order, in Lanes shape, ReadOnlySpan<Lanes> x)
        {
            GammaRows[] kept = recent ??= [.. Enumerable.Range(0, Kept).Select(_ => new GammaRows())];
            GammaRows? found = null;
            for (var age = 0; order > 0 && age < Kept && found is null; age++)
            {
                GammaRows known = kept[(newest + Kept - age) % Kept];
                found = known.Holds(upper, shape, x) ? known : null;
            }

            if (found is null)
            {
                found = kept[newest = (newest + 1) % Kept];
                found.Evaluate(upper, shape, x);
            }

            if (order > found.knownOrder)
            {
                // Whoever asks for the first derivative asks for the second too.
                found.Differentiate(Math.Max(order, 2));
            }

            return found[(Part)order];
        }

        private static bool HaveSameBits(ReadOnlySpan<Lanes> a, ReadOnlySpan<Lanes> b) =>
            MemoryMarshal.AsBytes(a).SequenceEqual(MemoryMarshal.AsBytes(b));

        private bool Holds(bool isUpper, in Lanes shape, ReadOnlySpan<Lanes> x) =>
            upper == isUpper && HaveSameBits(this[Part.X], x) && HaveSameBits(new(in givenShape), new(in shape));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private Mask IsOrdinary(in Lanes x) => hasOrdinaryShape & (x > 1 / Farthest) & (x < Farthest);

        // Each stage has a loop of its own: one long chain is more than the processor can overlap.
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void Evaluate(bool isUpper, in Lanes shape, ReadOnlySpan<Lanes> given)
        {
            (upper, givenShape, rows, knownOrder) = (isUpper, shape, given.Length, 0);
            hasOrdinaryShape = (shape >= SmallestShape) & (shape < LargestShape);
            a = Lanes.Select(hasOrdinaryShape, shape, 1);
            GammaShape table = GammaShape.Of(a).Prepared(0);
            Span<Lanes> x = this[Part.X], ratio = this[Part.Ratio], logRatio = this[Part.LogRatio];
            Span<Lanes> exponent = this[Part.Exponent], factor = this[Part.Factor];
            given.CopyTo(x);

            Lanes perUnit = 1 / table.Unit;
            areAllBySeries = true;
            for (var i = 0; i < x.Length; i++)
            {
                Mask ordinary = IsOrdinary(x[i]);
                ratio[i] = Lanes.Select(ordinary, x[i] * perUnit, 1);
                areAllBySeries &= (ordinary & (x[i] < table.SeriesEnd)).All;
            }

            Elementary.Log(ratio, logRatio);
            for (var i = 0; i < x.Length; i++)
            {
                exponent[i] = Lanes.Fma(a, logRatio[i], table.Unit * (1 - ratio[i])) + table.LogFactor[0];
                factor[i] = table.Series(0, ratio[i]);
            }

            if (areAllBySeries)
            {
                FinishSeries();
            }
            else
            {
                FinishMixture(table);
                FillUnusual(0);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void FinishSeries()
        {
            Span<Lanes> value = this[Part.Value], exponent = this[Part.Exponent];
            Span<Lanes> factor = this[Part.Factor], tail = this[Part.Tail];
            if (upper)
            {
                Elementary.Exp(exponent, tail);
                for (var i = 0; i < value.Length; i++)
                {
                    tail[i] *= factor[i];
                    value[i] = -tail[i];
                }

                Elementary.Log1P(value, value);
                return;
            }

            Elementary.Log(factor, value);
            for (var i = 0; i < value.Length; i++)
            {
                value[i] += exponent[i];
            }
        }

        /// <summary>A lane that the series serves gets the same bits as from <see cref="FinishSeries"/>.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void FinishMixture(GammaShape table)
        {
            Span<Lanes> x = this[Part.X], value = this[Part.Value], exponent = this[Part.Exponent];
            Span<Lanes> factor = this[Part.Factor], tail = this[Part.Tail];
            Elementary.Exp(exponent, tail);
            for (var i = 0; i < x.Length; i++)
            {
                Mask byFraction = IsOrdinary(x[i]) & (x[i] >= table.SeriesEnd);
                if (byFraction.Any)
                {
                    Lanes fraction = GammaFractionValue(DepthAt(byFraction, x[i]), a, x[i]);
                    factor[i] = Lanes.Select(byFraction, a * fraction, factor[i]);
                }

                tail[i] *= factor[i];
                Mask direct = upper ? byFraction : !byFraction;
                value[i] = direct.All ? default : Elementary.Log1P(-tail[i]);
                if (direct.Any)
                {
                    value[i] = Lanes.Select(direct, Elementary.Log(factor[i]) + exponent[i], value[i]);
                }
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void Differentiate(int order)
        {
            GammaShape table = GammaShape.Of(a).Prepared(order);
            Span<Lanes> x = this[Part.X], ratio = this[Part.Ratio], tail = this[Part.Tail];
            Derivatives log = default;
            for (var i = 0; i < x.Length; i++)
            {
                log[0] = this[Part.Factor][i];
                for (var k = 1; k <= order; k++)
                {
                    log[k] = table.Series(k, ratio[i]);
                }

                log.ToLogarithmic();
                Mask byFraction = IsOrdinary(x[i]) & (x[i] >= table.SeriesEnd);
                if (byFraction.Any)
                {
                    log.Take(byFraction, FractionTimesShape(order, byFraction, x[i]));
                }

                log[1] += this[Part.LogRatio][i];
                for (var k = 1; k <= order; k++)
                {
                    log[k] += table.LogFactor[k];
                }

                Mask direct = upper ? byFraction : !byFraction;
                Lanes odds = direct.All ? default : tail[i] / (1 - tail[i]);
                for (var k = 1; k <= order; k++)
                {
                    this[(Part)k][i] = Lanes.Select(direct, log[k], DerivativeOfComplement(k, log, odds));
                }
            }

            while (knownOrder < order)
            {
                FillUnusual(++knownOrder);
            }
        }

        /// <summary>Past the series' end, this many levels bring the fraction to within 10⁻¹⁶.</summary>
        private Depth DepthAt(in Mask active, in Lanes x)
        {
            Lanes levels = Lanes.Select(active, 8 + 95 / x + 10 * a / (x - a + 3 * Lanes.Sqrt(a)), 0);

            // One level further, so that the deepest lane is cut off in the same way as the others.
            return new(levels, (int)Largest(levels) + 1);
        }

        /// <summary>The derivatives of the logarithm of a times the fraction.</summary>
        [MethodImpl(MethodImplOptions.NoInlining)]
        private Derivatives FractionTimesShape(int order, in Mask active, in Lanes x)
        {
            Derivatives log = GammaFraction(order, DepthAt(active, x), a, x);
            Lanes inverse = 1 / a;
            log[1] += inverse;
            log[2] -= inverse * inverse;
            log[3] += 2 * inverse * inverse * inverse;
            return log;
        }

        /// <summary>Comes last, since the general function may reuse the shape's table for another shape.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void FillUnusual(int order)
        {
            Span<Lanes> x = this[Part.X], result = this[(Part)order];
            for (var i = 0; i < x.Length && !areAllBySeries; i++)
            {
                Mask ordinary = IsOrdinary(x[i]);
                if (!ordinary.All)
                {
                    // The other lanes get no x, so that no loop waits for them.
                    Lanes general = LogGammaTail(upper, order, givenShape, Lanes.Select(ordinary, double.NaN, x[i]));
                    result[i] = Lanes.Select(ordinary, result[i], general);
                }
            }
        }
    }
}
