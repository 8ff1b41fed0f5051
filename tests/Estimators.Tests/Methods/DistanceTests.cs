using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Methods;
using SimFarm.Estimators.Outcomes;
using SimFarm.Estimators.Simulation;

namespace SimFarm.Estimators.Tests.Methods;

public class DistanceTests
{
    // SciPy's simplex sees values only, so it places a minimum to about the root of the rounding error, and along the
    // ridge of three parameters less well.
    private const double Tolerance = 5e-6;

    public static TheoryData<string> Methods => [.. MinimumDistance.All.Select(method => method.Name)];

    public static bool NeedsCompleteSample(string method) =>
        method.StartsWith("anderson", StringComparison.Ordinal) || method.EndsWith("moments", StringComparison.Ordinal);

    [Theory]
    [MemberData(nameof(Methods))]
    public void Estimates_AreSciPys(string method)
    {
        List<string[]> rows = ReferenceFile.Rows("distances.csv").FindAll(row => row[1] == method);
        Assert.NotEmpty(rows);
        Assert.All(rows, row => Assert.All(
            Quick(row[0], method).Fit(SampleOf(row)).Zip(ReferenceFile.Numbers(row[5])),
            pair => Assert.Equal(1, pair.First.Value / pair.Second, Tolerance)));
    }

    /// <summary>A study lays its samples out otherwise than `fit` does, with padding and in any order.</summary>
    [Theory]
    [InlineData("random n=14 censor=exponential(3)", "weighted-least-squares")]
    [InlineData("progressive-hybrid n=16 removals=first(12) time=1.5", "least-squares")]
    [InlineData("progressive-first-failure n=14 k=2 removals=even(10)", "percentile")]
    [InlineData("multiply-hybrid n=14 r=8 time=1.2 missing=[1,4,5]", "cramer-von-mises")]
    public void Replication_IsTheFitOfItsSample(string plan, string method)
    {
        Asking asking = Quick("weibull", method);
        Experiment experiment = asking.Experiment(plan, 1.5, 1);
        Assert.All(asking.Simulate(experiment, 3)[0].Value.Index(), one => Assert.Equal(
            1,
            asking.Fit(new Simulator().DrawByLaw(experiment, one.Index).Pooled)[0].Value / one.Item,
            Tolerance));
    }

    [Theory]
    [InlineData("anderson-darling", "type-2 n=9 r=6", "complete samples only")]
    [InlineData("anderson-darling-left", "type-1 n=9 time=1e6", "complete samples only")]
    [InlineData("cramer-von-mises", "progressive n=9 removals=first(6)", "withdrawn units")]
    public void PlanWithoutADefinition_IsNotApplicable_InEveryReplication(string method, string plan, string why)
    {
        Asking asking = Quick("weibull", method);
        OutputColumn column = asking.Simulate(asking.Experiment(plan, 1.5, 1), 8)[0];
        Assert.All(column.Status, status => Assert.Equal(Status.NotApplicable, status));
        Estimate one = asking.Fit(new([Observation.At(1), Observation.After(1.5), Observation.At(2)]))[0];
        Assert.Contains(why, one.Reason.Describe([], ""));
    }

    [Fact]
    public void RangeAroundAFailure_HidesTheOrder()
    {
        Estimate one = Quick("weibull", "least-squares")
            .Fit(new([Observation.At(1), new(0.5, 1.5), Observation.At(2), Observation.At(3)]))[0];
        Assert.Equal((Status.NotApplicable, Cause.Ranges), (one.Status, one.Reason.Cause));
    }

    private static Asking Quick(string family, string method) =>
        new(family, method) { Options = new() { ["resamples"] = 20 } };

    private static Sample SampleOf(string[] row)
    {
        double[] times = ReferenceFile.Numbers(row[2]);
        int[] ranks = Counts(row[3]), removals = Counts(row[4]);
        return ranks is not [] ? Sample.FromRanks(times, ranks, ranks[^1] + removals[^1])
            : removals is not [] ? Sample.FromRemovals(times, removals)
            : new(times.Select(time => Observation.At(time)));

        static int[] Counts(string field) =>
            field is "" ? [] : [.. ReferenceFile.Numbers(field).Select(count => (int)count)];
    }
}
