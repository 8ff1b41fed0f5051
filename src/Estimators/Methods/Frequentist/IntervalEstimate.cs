using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Outcomes;

namespace SimFarm.Estimators.Methods;

internal readonly record struct IntervalEstimate(Lanes Lower, Lanes Upper, Verdict Verdict, Lanes Cautions = default);
