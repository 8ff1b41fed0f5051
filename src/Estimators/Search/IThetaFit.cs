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

    /// <param name="thorough">Whether to spend time on looking for a better answer far from the first.</param>
    /// <param name="nearTheta">A θ close to the answer, if one is known.</param>
    void Run(Data samples, in Mask wanted, bool thorough, ReadOnlySpan<Lanes> nearTheta = default);

    /// <summary>A target's estimate, with a standard error that holds where the verdict is ok.</summary>
    Lanes Estimate(EstimandKernel target, out Lanes standardError);
}
