using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.Targets;

/// <summary>Evaluates an estimand, and its derivatives in θ up to the given order, at one θ per lane.</summary>
internal sealed class EstimandKernel(Estimand target, int order)
{
    private readonly Partials partials = Partials.Of(target.Model.Parameters.Count);
    private readonly LawEvaluator[] laws =
        [.. target.ImplicitQuantiles.Select(quantile => new LawEvaluator(quantile.Law, LawForms.Safe))];
    private readonly LawEvaluator[] cures =
        [.. target.QuantilesOfCures.Select(quantile => new LawEvaluator(quantile.Law))];
    private readonly ComparisonRule[] rules =
        [.. target.Comparisons.Select(comparison => new ComparisonRule(comparison))];
    private readonly IntegralRule[] properties = [.. target.Properties.Integrals.Select(
        (integral, i) => new IntegralRule(integral, target.Model, $"target {target.Key} integral {i}"))];
    private readonly Data nodes =
        new(Math.Max(target.Comparisons.Count, target.Properties.Integrals.Sum(integral => integral.Pieces.Count)));
    private readonly Kernel kernel = new(target.Model.Compiled.Get(
        $"target {target.Key} {order}",
        () => Partials.Of(target.Model.Parameters.Count).UpTo(order, target.Value, target.Differentiate)
            .Select((output, i) => i == 0 ? WhereItExists(target) : output)));
    private readonly Sweep?[] sweeps = new Sweep?[target.Model.Parameters.Count];
    private Kernel? conditions;

    public Estimand Target => target;

    /// <summary>Whether it has integrals, and so costs as much as a likelihood or more.</summary>
    public bool HasNodes => rules.Length + properties.Length > 0;

    /// <summary>Null in the place of a prediction.</summary>
    public static EstimandKernel?[] ForEach(IEnumerable<Target> targets, int order) =>
        [.. targets.Select(target => target is Estimand estimand ? new EstimandKernel(estimand, order) : null)];

    public Lanes At(ReadOnlySpan<Lanes> theta)
    {
        kernel.Set(theta);
        for (int i = 0; i < laws.Length; i++)
        {
            laws[i].Set(theta);
            kernel.Set(target.ImplicitQuantiles[i].Time.Index, laws[i].TimeAt(target.ImplicitQuantiles[i].Hazard));
        }

        for (int i = 0; i < rules.Length; i++)
        {
            rules[i].Place(theta, nodes[Integral.TableOf(i)]);
            kernel.Load(nodes);
        }

        Mask diverges = Mask.None;
        foreach (IntegralRule rule in properties)
        {
            diverges |= rule.Place(theta, kernel, nodes);
            kernel.Load(nodes);
        }

        kernel.Run();
        Lanes value = Lanes.Select(diverges, target.Limit ?? double.PositiveInfinity, Signed(kernel[0]));
        for (int i = 0; i < cures.Length; i++)
        {
            cures[i].Set(theta);
            value =
                Lanes.Select(cures[i].TotalHazard <= target.QuantilesOfCures[i].Hazard, double.PositiveInfinity, value);
        }

        return value;
    }

    /// <summary>The lanes in which <see cref="At"/> is infinite only because the doubles end.</summary>
    public Mask OverflowsAt(ReadOnlySpan<Lanes> theta)
    {
        // Beyond an end of the support a hazard is infinite, and a formula may divide by a reliability of 0.
        Mask overflows = target.Model.HasMovingSupport && !target.MayDiverge
            ? Mask.None
            : Lanes.Abs(At(theta)) > double.MaxValue;
        foreach ((int i, (double lower, double upper)) in target.Model.Parameters.Select(own => own.Bounds).Index())
        {
            overflows &= theta[i] > lower & theta[i] < upper;
        }

        overflows = properties.Aggregate(overflows, (rest, rule) => rest & !rule.Diverges);
        for (int i = 0; i < cures.Length; i++)
        {
            overflows &= cures[i].TotalHazard > target.QuantilesOfCures[i].Hazard;
        }

        for (int i = 0; i < target.Properties.Conditions.Count && overflows.Any; i++)
        {
            (conditions ??= new([.. target.Properties.Conditions])).Set(theta);
            conditions.Run();
            overflows &= conditions[i] > 0;
        }

        return overflows;
    }

    /// <summary>
    /// As <see cref="At"/>, for several values of one parameter, which it changes in <paramref name="theta"/>.
    /// </summary>
    public void Along(Span<Lanes> theta, int parameter, ReadOnlySpan<Lanes> values, Span<Lanes> into)
    {
        if (HasNodes && IsSameInEveryLane(theta) && IsSameInEveryLane(values))
        {
            (Lanes[] others, Lanes[] along) = (theta.ToArray(), values.ToArray());
            AtEach((point, i) => i == parameter ? along[point][0] : others[i][0], into);
            return;
        }

        // An implicit quantile and an integral's nodes are further inputs, which move along.
        Sweep? sweep = laws.Length + cures.Length == 0 && !HasNodes
            ? sweeps[parameter] ??= new(kernel, parameter, 0)
            : null;
        kernel.Set(theta);
        sweep?.Run(values);
        for (int i = 0; i < values.Length; i++)
        {
            theta[parameter] = values[i];
            into[i] = sweep is null ? At(theta) : Signed(sweep[0][i]);
        }
    }

    /// <summary>For points that all lanes have in common, as with one real sample. The lanes share them out.</summary>
    /// <param name="valueOf">From the numbers of a point and of a parameter.</param>
    public void AtEach(Func<int, int, double> valueOf, Span<Lanes> into)
    {
        for (int first = 0, count = into.Length; first < count; first += Lanes.Count)
        {
            Lanes values = At(
                [.. sweeps.Select((_, i) => Lanes.From(lane => valueOf(Math.Min(first + lane, count - 1), i)))]);
            for (int lane = 0; lane < Math.Min(Lanes.Count, count - first); lane++)
            {
                into[first + lane] = values[lane];
            }
        }
    }

    public ref readonly Lanes Derivative(int i) => ref kernel[Partials.Index(i)];

    public ref readonly Lanes Derivative(int i, int j) => ref kernel[partials.Index(i, j)];

    private static bool IsSameInEveryLane(ReadOnlySpan<Lanes> rows)
    {
        Mask isSame = Mask.Every;
        foreach (ref readonly Lanes row in rows)
        {
            isSame &= Lanes.Equal(row, row[0]);
        }

        return isSame.All;
    }

    private static Expr WhereItExists(Estimand target) => target.Properties.Conditions.Distinct().Aggregate(
        target.Value,
        (value, condition) => condition.Bounds.Lower > 0
            ? value
            : Expr.Of(Op.IfNegative, -condition, value, double.PositiveInfinity));

    private Lanes Signed(in Lanes value) => target.Bounds.IsPositive ? LawEvaluator.WithPositiveOverflow(value) : value;
}
