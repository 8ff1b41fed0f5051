using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Samples;
using SimFarm.Estimators.Targets;

namespace SimFarm.Estimators.Methods;

/// <summary>
/// A target as a posterior sees it: one value for each θ if it is an estimand, a whole law if it is a prediction.
/// </summary>
internal abstract class PosteriorTarget(Target target)
{
    public Target Target => target;

    /// <summary>The lanes whose sample has this target.</summary>
    public Mask Exists { get; protected set; } = Mask.Every;

    /// <summary>Its value or median at the posterior mode.</summary>
    public Lanes Typical { get; protected set; }

    public static PosteriorTarget Of(Target target, Model model) => target is Estimand estimand
        ? new PosteriorEstimand(estimand)
        : new PosteriorPrediction((Prediction)target, model);

    public abstract void Begin(Data samples, Lanes[] modeTheta);

    /// <summary>Adds what one θ contributes to the expectations.</summary>
    public abstract void Accumulate(Lanes[] theta, in Lanes weight, LossAverages averages);

    /// <summary>One value for each draw of θ. The result may be one of the draws' own columns.</summary>
    public abstract ReadOnlySpan<Lanes> Sample(Draws draws, Batch batch, Span<Lanes> into);
}

internal sealed class PosteriorEstimand(Estimand estimand) : PosteriorTarget(estimand)
{
    private readonly Lanes[] point = new Lanes[estimand.Model.Parameters.Count];

    public EstimandKernel Kernel { get; } = new(estimand, 0);

    public override void Begin(Data samples, Lanes[] modeTheta) => Typical = Kernel.At(modeTheta);

    public override void Accumulate(Lanes[] theta, in Lanes weight, LossAverages averages) =>
        averages.Add([Kernel.At(theta)], new(in weight));

    public override ReadOnlySpan<Lanes> Sample(Draws draws, Batch batch, Span<Lanes> into)
    {
        if (estimand.Parameter is int parameter)
        {
            return draws.Of(parameter);
        }

        for (int i = 0; i < into.Length; i++)
        {
            draws.Read(i, point);
            into[i] = Kernel.At(point);
        }

        return into;
    }
}
