using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.Censoring;

/// <summary>A plan for each tested group. With progressive plans it is block censoring.</summary>
internal sealed class GroupPlans(string schemeName, IReadOnlyList<PlanSetting> settings, IReadOnlyList<Plan> plans)
    : Plan(schemeName, settings)
{
    public override int Units => plans.Sum(plan => plan.Units);

    public override int MostFailures => plans.Sum(plan => plan.MostFailures);

    public override SampleShape Shape { get; } = plans.Aggregate(SampleShape.None, (all, plan) => all | plan.Shape);

    public override bool EndsWithoutFailures => plans.All(plan => plan.EndsWithoutFailures);

    /// <summary>Its settings are the groups', as n_strength and r_strength.</summary>
    public static GroupPlans Of(IReadOnlyList<string> groups, IReadOnlyList<Plan> plans) => new(
        plans.DistinctBy(plan => plan.SchemeName).Count() == 1
            ? plans[0].SchemeName
            : string.Join(" + ", plans.Select(plan => plan.SchemeName)),
        [.. plans.Zip(groups)
            .SelectMany(pair => pair.First.Settings.Select(setting => setting with
            {
                Name = NameOf(setting.Name, pair.Second),
                Heading = NameOf(setting.Column, pair.Second),
            }))],
        plans);

    public static string NameOf(string setting, string group) => $"{setting}_{group}";

    public override Plan ForGroup(int group) => plans[group];

    public override void Draw(ILifetimes law, RandomLanes random, SampleLanes into) => Draw([law], random, [into]);
}
