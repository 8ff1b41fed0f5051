using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Methods;

internal readonly record struct IntervalEstimate(Lanes Lower, Lanes Upper, Verdict Verdict, Lanes Cautions = default);
