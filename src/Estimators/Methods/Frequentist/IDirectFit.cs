using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Outcomes;
using SimFarm.Estimators.Search;
using SimFarm.Estimators.Targets;

namespace SimFarm.Estimators.Methods;

/// <summary>A fit that may answer for a target itself, and not by way of θ.</summary>
internal interface IDirectFit : IThetaFit
{
    /// <summary>Puts its own value in place of the plugged-in one, in the lanes that have one.</summary>
    void Replace(Target target, ref Lanes value, ref Verdict verdict);

    IntervalEstimate Limits(Target target);
}
