using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Outcomes;
using SimFarm.Estimators.Search;
using SimFarm.Estimators.Targets;

namespace SimFarm.Estimators.Methods;

/// <summary>A fit that may answer for a target itself, and not by way of θ.</summary>
internal interface IDirectFit : IThetaFit
{
    /// <summary>Tells where the samples of the next run come from.</summary>
    /// <param name="firstResample">The bootstrap's resample in lane 0, or -1 for the batch's own samples.</param>
    void Expect(Batch next, int firstResample);

    /// <summary>Puts its own value in place of the plugged-in one, in the lanes that have one.</summary>
    void Replace(Target target, ref Lanes value, ref Verdict verdict);

    IntervalEstimate Limits(Target target);
}
