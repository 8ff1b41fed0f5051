using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.Censoring;

/// <summary>
/// The units of all groups on one test (Balakrishnan and Rasouli, 2008). Failures are counted over all of them, and
/// survivors are withdrawn at random from all of them. Under first-failure censoring the test is one of sets of units,
/// each set from one group.
/// </summary>
internal sealed class JointPlan : Plan
{
    public const string Setting = "joint";

    // Threads share a plan but not its working memory.
    [ThreadStatic]
    private static JointTest? workbench;

    private readonly LifeTestPlan whole;
    private readonly IReadOnlyList<int> sizes;

    private JointPlan(LifeTestPlan whole, IReadOnlyList<PlanSetting> settings, IReadOnlyList<int> sizes)
        : base(whole.SchemeName, settings)
    {
        (this.whole, this.sizes) = (whole, sizes);
    }

    public Plan Whole => whole;

    public override int Units => whole.Units;

    public override int MostFailures => whole.MostFailures;

    public override SampleShape Shape => whole.Shape;

    public override bool AllowsTies => whole.AllowsTies;

    public override double Horizon => whole.Horizon;

    /// <param name="whole">The plan for all the units together.</param>
    /// <param name="sizes">Each group's share of the plan's n, which counts units or sets of units.</param>
    public static Plan Of(Plan whole, IReadOnlyList<string> groups, IReadOnlyList<int> sizes)
    {
        PlanSetting[] settings =
        [
            whole.Settings[0],
            .. groups.Zip(sizes, (group, size) => new PlanSetting(GroupPlans.NameOf("n", group), size)),
            .. whole.Settings.Skip(1),
        ];
        return whole switch
        {
            LifeTestPlan test when test.Test.Units == sizes.Sum() => new JointPlan(test, settings, sizes),

            // Each unit has a censoring time of its own, so it makes no difference who shares its test.
            RandomPlan random => new GroupPlans(whole.SchemeName, settings, [.. sizes.Select(random.WithUnits)]),
            _ => throw GivenSettings.Fault(
                Setting,
                $"The scheme '{whole.SchemeName}' has no rule for a test that several groups share, "
                    + "so it cannot be joint."),
        };
    }

    public int UnitsOf(int group) => whole.Test.GroupSize * sizes[group];

    public override void Draw(ILifetimes law, RandomLanes random, SampleLanes into) => Draw([law], random, [into]);

    public override void Draw(IReadOnlyList<ILifetimes> laws, RandomLanes random, IReadOnlyList<SampleLanes> into)
    {
        if (laws[0].IsDiscrete)
        {
            DiscreteTest.Draw(whole.Test, [.. sizes], laws, random, into);
        }
        else
        {
            JointTest test = workbench ??= new();
            test.Prepare(whole.Test, sizes, laws, random);
            test.Run(into);
        }

        foreach (SampleLanes sample in into)
        {
            sample.Shape = Shape;
        }
    }
}
