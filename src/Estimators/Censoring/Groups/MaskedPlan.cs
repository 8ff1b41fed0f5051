using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.Censoring;

/// <summary>Another plan, under which each failure's cause stays unknown with a given chance.</summary>
internal sealed class MaskedPlan(Plan plan, double masked)
    : Plan(plan.SchemeName, [.. plan.Settings, new(Setting, masked)])
{
    public const string Setting = "masked";

    public override Plan Unmasked => plan;

    public override int Units => plan.Units;

    public override int MostFailures => plan.MostFailures;

    public override SampleShape Shape => plan.Shape | (masked > 0 ? SampleShape.Masked : SampleShape.None);

    public override double Horizon => plan.Horizon;

    public override bool EndsWithoutFailures => plan.EndsWithoutFailures;

    public override double Masked => masked;

    public override bool AlwaysTimes(int rank) => plan.AlwaysTimes(rank);

    public override void Draw(ILifetimes law, RandomLanes random, SampleLanes into) => plan.Draw(law, random, into);

    public override void Draw(IReadOnlyList<ILifetimes> laws, RandomLanes random, IReadOnlyList<SampleLanes> into) =>
        plan.Draw(laws, random, into);
}
