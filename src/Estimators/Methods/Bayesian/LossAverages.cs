using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Outcomes;
using SimFarm.Estimators.Targets;

namespace SimFarm.Estimators.Methods;

/// <summary>
/// The posterior expectations behind all losses of one target, summed over weighted values as they stream by. Each is
/// centred on a typical value, so that neither a tiny nor a large constant in a loss costs digits.
/// </summary>
internal sealed class LossAverages(IReadOnlyList<Loss> losses, Bounds bounds) : IWeightedSums
{
    // Weights are relative to the mode, so these are the outermost points of the posterior's region.
    private const double RimWeight = 1e-13;

    // An integrand has not died away if the rim gives this share of it, and costs accuracy from the second share on.
    private const double DivergentShare = 1e-2, InaccurateShare = 1e-4;

    // The most that the rim gives of a loss that stays near 1, as a bounded target's mostly does.
    private const double BoundedRim = 100 * RimWeight;

    private const double FewestEffectiveTerms = 50;
    private const int Chunk = 16;

    private readonly Sums[] sums = new Sums[losses.Count];
    private readonly LaneBuffer scratch = new(2 * Chunk);
    private readonly bool needsLogs = losses.Any(loss => loss.Summary == Summary.PowerMean);
    private readonly Kernel?[] formulas =
        [.. losses.Select(loss => loss.Formula is { } typed ? new Kernel(typed.Value) : null)];
    private Lanes centre, logCentre, mass, massSquares;

    // The first moment that goes with a deviation's second.
    private Sums shift;

    /// <summary>Keeps the squares of a target such as 1e-200 within the doubles.</summary>
    private Lanes Unit => Lanes.Select(Lanes.Abs(centre) > 0, Lanes.Abs(centre), 1);

    public void Begin(in Lanes typical)
    {
        centre = Lanes.Select(Lanes.IsFinite(typical), typical, 0);
        logCentre = Elementary.Log(Lanes.Select(centre > 0, centre, 1));
        (mass, massSquares, shift) = (0, 0, default);
        Array.Clear(sums);
    }

    public void Add(ReadOnlySpan<Lanes> values, ReadOnlySpan<Lanes> weights)
    {
        for (int start = 0; start < values.Length; start += Chunk)
        {
            int length = Math.Min(Chunk, values.Length - start);
            AddChunk(values.Slice(start, length), weights.IsEmpty ? default : weights.Slice(start, length));
        }
    }

    /// <summary>Of a loss that is not typed. The sums of one that is tell only whether its mean exists.</summary>
    public Lanes Estimate(int loss)
    {
        Lanes average = sums[loss].Deviations / mass;
        return losses[loss].Summary switch
        {
            Summary.Mean => Lanes.Clamp(centre + average, bounds.Lower, bounds.Upper),
            Summary.Deviation =>
                Unit * Lanes.Sqrt(Lanes.Max(average - (shift.Deviations / mass * (shift.Deviations / mass)), 0)),
            Summary.ExponentialMean => centre + (Elementary.Log1P(average) / losses[loss].Order),
            _ when losses[loss].Order == 0 => Elementary.Exp(logCentre + average),
            _ => Elementary.Exp(logCentre + (Elementary.Log1P(average) / losses[loss].Order)),
        };
    }

    /// <summary>Whether the expectation exists, as far as the values so far can tell.</summary>
    public Verdict Existence(int loss)
    {
        bool mayLeaveDomain =
            formulas[loss] is not null || (losses[loss].Summary == Summary.PowerMean && !bounds.IsPositive);
        return ((Verdict)Status.Ok)
            .Unless(mayLeaveDomain ? Lanes.IsNaN(sums[loss].Deviations) : Mask.None, Status.NotApplicable)
            .Unless(RimGives(loss, DivergentShare) | sums[loss].Sizes >= double.PositiveInfinity, Status.Divergent);
    }

    /// <summary>
    /// What a change in an estimate is to be measured against, where the estimate itself may be near 0.
    /// </summary>
    public Lanes MeanSize(int loss) => losses[loss] switch
    {
        { Summary: Summary.Mean } => sums[loss].Sizes / mass,
        { Order: 0 } => 0,
        { Order: var order } => 1 / Math.Abs(order),
    };

    public Mask IsCutShort(int loss) => RimGives(loss, InaccurateShare);

    /// <summary>Where the terms of an average are as good as a few, though the draws are many.</summary>
    public Mask IsDominated(int loss) => sums[loss].Sizes * sums[loss].Sizes / sums[loss].Squares
        < Lanes.Min(FewestEffectiveTerms, 0.1 * mass * mass / massSquares);

    /// <summary>What each value adds to the average behind a loss, without its sign.</summary>
    public void TermSizes(int loss, ReadOnlySpan<Lanes> values, ReadOnlySpan<Lanes> weights, Span<Lanes> into)
    {
        (_, Summary summary, double order) = losses[loss];
        if (formulas[loss] is { } formula)
        {
            Apply(formula, values, into);
        }
        else if (summary == Summary.Deviation)
        {
            Scale(values, into);
            Square(into);
        }
        else if (summary == Summary.PowerMean)
        {
            Elementary.Log(values, into);
            Deviate(into, logCentre, order == 0 ? 1 : order, into);
        }
        else
        {
            Deviate(values, summary == Summary.Mean ? 0 : centre, summary == Summary.Mean ? 1 : order, into);
        }

        if (order != 0)
        {
            Elementary.Exp(into, into);
        }

        for (int i = 0; i < into.Length; i++)
        {
            into[i] = Lanes.Abs(weights.IsEmpty ? into[i] : Lanes.Select(weights[i] > 0, into[i] * weights[i], 0));
        }
    }

    private Mask RimGives(int loss, double share) => sums[loss].Rim > share * sums[loss].Sizes
        & (!double.IsFinite(bounds.Upper - bounds.Lower) ? Mask.Every : losses[loss].Summary switch
        {
            Summary.Mean or Summary.Deviation => Mask.None,
            Summary.LeastRisk => sums[loss].Rim > BoundedRim,
            _ => Mask.Every,
        });

    /// <summary>A typed loss, with the typical value as the estimate.</summary>
    private void Apply(Kernel formula, ReadOnlySpan<Lanes> values, Span<Lanes> into)
    {
        formula.Set(LossFormula.Estimate.Index, centre);
        for (int i = 0; i < values.Length; i++)
        {
            formula.Set(LossFormula.Truth.Index, values[i]);
            formula.Run();
            into[i] = formula[0];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddChunk(ReadOnlySpan<Lanes> values, ReadOnlySpan<Lanes> weights)
    {
        Span<Lanes> logs = scratch.Span[..values.Length], terms = scratch.Span.Slice(Chunk, values.Length);
        AddMass(values.Length, weights);
        if (needsLogs)
        {
            Elementary.Log(values, logs);
        }

        for (int loss = 0; loss < sums.Length; loss++)
        {
            (_, Summary summary, double order) = losses[loss];
            if (summary == Summary.Median)
            {
                continue;
            }

            if (summary == Summary.Mean)
            {
                Deviate(values, centre, 1, terms);
                sums[loss].Add(terms, centre, weights);
                continue;
            }

            if (formulas[loss] is { } formula)
            {
                Apply(formula, values, terms);
                sums[loss].Add(terms, 0, weights);
                continue;
            }

            if (summary == Summary.Deviation)
            {
                Scale(values, terms);
                shift.Add(terms, 0, weights);
                Square(terms);
                sums[loss].Add(terms, 0, weights);
                continue;
            }

            if (order == 0)
            {
                Deviate(logs, logCentre, 1, terms);
                sums[loss].Add(terms, 0, weights);
                continue;
            }

            bool onLogs = summary == Summary.PowerMean;
            Deviate(onLogs ? logs : values, onLogs ? logCentre : centre, order, terms);
            Elementary.ExpM1(terms, terms);
            sums[loss].Add(terms, 1, weights);
        }
    }

    private void Scale(ReadOnlySpan<Lanes> values, Span<Lanes> into)
    {
        Lanes factor = 1 / Unit;
        for (int i = 0; i < into.Length; i++)
        {
            into[i] = (values[i] - centre) * factor;
        }
    }

    private static void Square(Span<Lanes> values)
    {
        foreach (ref Lanes value in values)
        {
            value *= value;
        }
    }

    private void AddMass(int length, ReadOnlySpan<Lanes> weights)
    {
        if (weights.IsEmpty)
        {
            massSquares = mass += length;
        }

        foreach (ref readonly Lanes weight in weights)
        {
            (mass, massSquares) = (mass + weight, Lanes.Fma(weight, weight, massSquares));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Deviate(ReadOnlySpan<Lanes> values, Lanes from, double factor, Span<Lanes> into)
    {
        for (int i = 0; i < into.Length; i++)
        {
            into[i] = (values[i] - from) * factor;
        }
    }

    /// <summary>Of a term's deviation from an offset, and of its whole size: in all, squared, and on the rim.</summary>
    private struct Sums
    {
        public Lanes Deviations, Sizes, Squares, Rim;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Add(ReadOnlySpan<Lanes> terms, in Lanes offset, ReadOnlySpan<Lanes> weights)
        {
            // One hardware vector of the lanes at a time, so that its sums stay in registers.
            for (int part = 0; part < Lanes.VectorCount; part++)
            {
                AddPart(part, VectorsOf(terms), VectorsOf(new(in offset))[part], VectorsOf(weights));
            }
        }

        private static ReadOnlySpan<Vector<double>> VectorsOf(ReadOnlySpan<Lanes> rows) =>
            MemoryMarshal.Cast<Lanes, Vector<double>>(rows);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static ref Vector<double> Part(ref Lanes lanes, int part) => ref Lanes.Vectors(new(ref lanes))[part];

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void AddPart(
            int part, ReadOnlySpan<Vector<double>> terms, Vector<double> offset, ReadOnlySpan<Vector<double>> weights)
        {
            Vector<double> deviations = Part(ref Deviations, part), sizes = Part(ref Sizes, part);
            Vector<double> squares = Part(ref Squares, part), rim = Part(ref Rim, part), zero = Vector<double>.Zero;
            for (int i = part; i < terms.Length; i += Lanes.VectorCount)
            {
                Vector<double> term = terms[i], size = Vector.Abs(term + offset);
                if (!weights.IsEmpty)
                {
                    Vector<double> weight = weights[i];
                    term = Vector.ConditionalSelect(Vector.GreaterThan(weight, zero), term * weight, zero);
                    size = Vector.ConditionalSelect(Vector.GreaterThan(weight, zero), size * weight, zero);
                    rim += Vector.ConditionalSelect(Vector.LessThan(weight, new Vector<double>(RimWeight)), size, zero);
                }

                deviations += term;
                sizes += size;
                squares = Vector.FusedMultiplyAdd(size, size, squares);
            }

            (Part(ref Deviations, part), Part(ref Sizes, part)) = (deviations, sizes);
            (Part(ref Squares, part), Part(ref Rim, part)) = (squares, rim);
        }
    }
}
