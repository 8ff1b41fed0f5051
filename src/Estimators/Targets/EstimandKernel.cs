using SimFarm.Estimators.Families;
using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Targets;

/// <summary>Evaluates an estimand, and its derivatives in θ up to the given order, at one θ per lane.</summary>
internal sealed class EstimandKernel(Estimand target, int order)
{
    private readonly Partials partials = Partials.Of(target.Family.Parameters.Count);
    private readonly Lifetimes? law = target.ImplicitQuantiles.Count > 0 ? new(target.Family) : null;
    private readonly Kernel kernel = new(target.Family.Compiled.Get(
        $"target {target.Key} {order}",
        () => Partials.Of(target.Family.Parameters.Count).UpTo(order, target.Value, target.Differentiate)));

    public Estimand Target => target;

    /// <summary>Null in the place of a prediction.</summary>
    public static EstimandKernel?[] ForEach(IEnumerable<Target> targets, int order) =>
        [.. targets.Select(target => target is Estimand estimand ? new EstimandKernel(estimand, order) : null)];

    public Lanes At(ReadOnlySpan<Lanes> theta)
    {
        kernel.Set(theta);
        law?.Set(theta);
        for (int i = 0; i < target.ImplicitQuantiles.Count; i++)
        {
            kernel.Set(target.ImplicitQuantiles[i].Time.Index, law!.TimeAt(target.ImplicitQuantiles[i].Hazard));
        }

        kernel.Run();
        return target.Bounds.IsPositive ? Lifetimes.WithPositiveOverflow(kernel[0]) : kernel[0];
    }

    public ref readonly Lanes Derivative(int i) => ref kernel[Partials.Index(i)];

    public ref readonly Lanes Derivative(int i, int j) => ref kernel[partials.Index(i, j)];
}
