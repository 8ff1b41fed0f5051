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
        [.. target.Integrals.Select(comparison => new ComparisonRule(comparison))];
    private readonly Data nodes = new(target.Integrals.Count);
    private readonly Kernel kernel = new(target.Model.Compiled.Get(
        $"target {target.Key} {order}",
        () => Partials.Of(target.Model.Parameters.Count).UpTo(order, target.Value, target.Differentiate)));
    private readonly Sweep?[] sweeps = new Sweep?[target.Model.Parameters.Count];

    public Estimand Target => target;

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

        kernel.Run();
        Lanes value = Signed(kernel[0]);
        for (int i = 0; i < cures.Length; i++)
        {
            cures[i].Set(theta);
            value =
                Lanes.Select(cures[i].TotalHazard <= target.QuantilesOfCures[i].Hazard, double.PositiveInfinity, value);
        }

        return value;
    }

    /// <summary>
    /// As <see cref="At"/>, for several values of one parameter, which it changes in <paramref name="theta"/>.
    /// </summary>
    public void Along(Span<Lanes> theta, int parameter, ReadOnlySpan<Lanes> values, Span<Lanes> into)
    {
        // An implicit quantile and an integral's nodes are further inputs, which move along.
        Sweep? sweep = laws.Length + cures.Length + rules.Length == 0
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

    public ref readonly Lanes Derivative(int i) => ref kernel[Partials.Index(i)];

    public ref readonly Lanes Derivative(int i, int j) => ref kernel[partials.Index(i, j)];

    private Lanes Signed(in Lanes value) => target.Bounds.IsPositive ? LawEvaluator.WithPositiveOverflow(value) : value;
}
