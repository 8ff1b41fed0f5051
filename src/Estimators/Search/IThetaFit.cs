using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Outcomes;
using SimFarm.Estimators.Samples;
using SimFarm.Estimators.Targets;

namespace SimFarm.Estimators.Search;

/// <summary>Estimates θ from one sample per lane.</summary>
internal interface IThetaFit
{
    Lanes[] Theta { get; }

    Verdict Verdict { get; }

    /// <summary>Where θ is a peak, but the objective is higher in a direction that the verdict gives.</summary>
    Mask IsOnlyLocal => Mask.None;

    /// <summary>
    /// Where a part of the model has no failure, so that some targets have an estimate although θ may not.
    /// </summary>
    Mask IsPartial => Mask.None;

    /// <summary>Whether <see cref="Preview"/> saves time.</summary>
    bool WantsPreview => false;

    /// <param name="thorough">Whether to spend time on looking for a better answer far from the first.</param>
    void Run(Data samples, in Mask wanted, bool thorough);

    /// <summary>Shows the data that <see cref="Run"/> will be given next. It changes no result.</summary>
    void Preview(ReadOnlySpan<Data> pool, in Mask wanted, bool thorough)
    {
    }

    /// <summary>A target's estimate, with a standard error that holds where the verdict is ok.</summary>
    Lanes Estimate(EstimandKernel target, out Lanes standardError);

    /// <summary>The same, with the verdict on that target.</summary>
    Lanes Estimate(EstimandKernel target, out Lanes standardError, out Verdict verdict)
    {
        verdict = Verdict;
        return Estimate(target, out standardError);
    }

    /// <summary>The verdict on the parameters of one law.</summary>
    Verdict VerdictOn(Law law) => Verdict;
}
