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

    /// <summary>The lanes in which it has no value, not even an infinite one, at a θ that was accumulated.</summary>
    public Mask IsUndefined { get; protected set; }

    /// <summary>Its value or median at the posterior mode.</summary>
    public Lanes Typical { get; protected set; }

    public static PosteriorTarget Of(Target target, Model model) => target is Estimand estimand
        ? new PosteriorEstimand(estimand)
        : new PosteriorPrediction((Prediction)target, model);

    public abstract void Begin(Data samples, Lanes[] modeTheta);

    /// <summary>Adds what one θ contributes to the expectations.</summary>
    public abstract void Accumulate(Lanes[] theta, in Lanes weight, IWeightedSums averages);

    /// <summary>One value for each draw of θ. The result may be one of the draws' own columns.</summary>
    public abstract ReadOnlySpan<Lanes> Sample(Draws draws, Batch batch, Span<Lanes> into);
}

internal sealed class PosteriorEstimand(Estimand estimand) : PosteriorTarget(estimand)
{
    private readonly Lanes[] point = new Lanes[estimand.Model.Parameters.Count];

    public EstimandKernel Kernel { get; } = new(estimand, 0);

    public override void Begin(Data samples, Lanes[] modeTheta) =>
        (Typical, IsUndefined) = (Kernel.At(modeTheta), Mask.None);

    public override void Accumulate(Lanes[] theta, in Lanes weight, IWeightedSums averages)
    {
        Lanes value = Kernel.At(theta);
        averages.Add([value], new(in weight));
        if (estimand is { MayDiverge: true, Limit: null })
        {
            IsUndefined |= weight > 0 & value > double.MaxValue;
        }
    }

    public override ReadOnlySpan<Lanes> Sample(Draws draws, Batch batch, Span<Lanes> into)
    {
        if (estimand.Parameter is int parameter)
        {
            return draws.Of(parameter);
        }

        if (batch.OneSample is not null && Kernel.HasNodes)
        {
            Kernel.AtEach((draw, parameter) => draws.Of(parameter)[draw][0], into);
            return into;
        }

        for (int i = 0; i < into.Length; i++)
        {
            draws.Read(i, point);
            into[i] = Kernel.At(point);
        }

        return into;
    }
}
