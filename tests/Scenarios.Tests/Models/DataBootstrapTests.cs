using MathNet.Numerics.Distributions;
using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Samples;
using SimFarm.Scenarios.Analyses;
using static SimFarm.Scenarios.Tests.Models.ModelFiles;

namespace SimFarm.Scenarios.Tests.Models;

/// <summary>What the bootstrap repeats for real data with groups or covariates.</summary>
public class DataBootstrapTests
{
    private const string Groups = "family: exponential\nparameters: [p, q]\ngroups: {a: {scale: p}, b: {scale: q}}\n";

    private const string Regression = "family: exponential\nparameters: [p]\nlet: {scale: p * volts}\n";

    [Theory]
    [InlineData("{a: [1, 4, 2+, 5+], b: [2, 5, 1+, 1+, 5+]}", "progressive", "removals: [2, 1, 0, 2]")]
    [InlineData("{a: [1, 2+, 6+], b: [2, 1+, 6+]}", "progressive-hybrid", "removals: [1, 1, 0, 0], time: 6")]
    [InlineData("{a: [1, 2], b: [1.5, 2+, 2+]}", "type-2", "r: 3")]
    public void JointTest_IsRecognised(string data, string scheme, string settings)
    {
        SampleSet samples = Read($"{Groups}data: {data}").Samples;
        string sizes = $"a: {samples.ByLaw[0].Units}, b: {samples.ByLaw[1].Units}";
        Plan expected = CellOf(
            $"{Groups}theta: {{p: 1, q: 1}}\ncensoring: {{scheme: {scheme}, joint: {{{sizes}}}, {settings}}}")
            .Experiment.Plan;
        Assert.Equal(expected.Key, samples.Plan.Key);
    }

    [Theory]
    [InlineData("{a: [1, 4, 6+], b: [2, 5, 6+]}")]
    [InlineData("{a: [1, 2, 3+], b: [3, 5, 6+]}")]
    public void GroupsThatTheClockStopped_KeepTheirOwnPlans(string data) =>
        Assert.IsType<GroupPlans>(Read($"{Groups}data: {data}").Samples.Plan);

    [Fact]
    public void StatedPlan_IsTheOneThatIsRepeated()
    {
        const string Plan = "censoring: {scheme: hybrid-1, joint: {a: 3, b: 3}, r: 5, time: 6}";
        Assert.Equal(
            CellOf($"{Groups}theta: {{p: 1, q: 1}}\n{Plan}").Experiment.Plan.Key,
            Read($"{Groups}data: {{a: [1, 4, 6+], b: [2, 5, 6+]}}\n{Plan}").Samples.Plan.Key);
    }

    [Theory]
    [InlineData("{scheme: type-1, joint: {a: 4, b: 2}, time: 6}", "it has 4 units in 'a', but the data have 3")]
    [InlineData("{scheme: hybrid-1, joint: {a: 3, b: 3}, r: 3, time: 6}", "at most 3 failures")]
    [InlineData("{scheme: hybrid-2, joint: {a: 3, b: 3}, r: 5, time: 6}", "waits for 5 failures")]
    [InlineData("{scheme: type-1, n: 3, time: 5}", "ends by 5 in 'a'")]
    [InlineData("{scheme: type-1, n: 3, time: [6, 7]}", "cannot list several")]
    public void StatedPlan_MustSuitTheData(string plan, string message) => Assert.Contains(
        message,
        Assert.Throws<InputException>(
            () => Read($"{Groups}data: {{a: [1, 4, 6+], b: [2, 5, 6+]}}\ncensoring: {plan}")).Message);

    /// <summary>In a complete sample, n·p̂ / p has a gamma law, whatever the covariates.</summary>
    [Fact]
    public void Regression_HasTheExactPercentiles()
    {
        const int Units = 12, Resamples = 2000;
        var fit = FitOf(
            "time,volts\n" + string.Join('\n', Enumerable.Range(1, Units).Select(row => $"{(row % 3) + row},{row}")),
            $"{Regression}methods: {{mle: {{resamples: {Resamples}}}}}\nintervals: [bootstrap-p]");
        double error = StandardErrors * Math.Sqrt(0.025 * 0.975 / Resamples);
        Assert.Equal(0.025, Gamma.CDF(Units, Units / fit["p"].Value, fit["p bootstrap-p"].Value), error);
        Assert.Equal(0.975, Gamma.CDF(Units, Units / fit["p"].Value, fit["p bootstrap-p"].Upper), error);
    }

    /// <summary>
    /// Units left at 2 (one of eight at risk) and at 5 (two of four). So a unit that failed before 2 is watched until
    /// 2, 5 or its end with the chances 1/8, 7/16 and 7/16, and one that failed between them until 5 or its end.
    /// </summary>
    [Fact]
    public void Regression_KeepsEachRowsCovariatesAndCensoring()
    {
        string[] times = ["1,1", "2,0", "3,1", "3.5,1", "4,1", "5,0", "5,0", "6,1", "7,1"];
        List<(double Volts, bool Failed)>[] drawn = DrawRows(times);
        for (int volts = 1; volts <= times.Length; volts++)
        {
            double By(double time) => 1 - Math.Exp(-time / volts);

            double chance = volts switch
            {
                1 => (By(2) / 8) + (7 * (By(5) + 1) / 16),
                2 => By(2),
                <= 5 => (By(5) + 1) / 2,
                <= 7 => By(5),
                _ => 1,
            };
            Assert.Equal(
                chance,
                drawn.Average(rows => rows.Single(row => row.Volts == volts).Failed ? 1.0 : 0),
                StandardErrors * Math.Sqrt(chance * (1 - chance) / drawn.Length));
        }
    }

    [Fact]
    public void Regression_RepeatsAType2Test() => Assert.All(
        DrawRows(["1,1", "2,1", "3,1", "4,1", "5,1", "5,0", "5,0", "5,0", "5,0"]),
        rows => Assert.Equal((9, 5), (rows.Count, rows.Count(row => row.Failed))));

    /// <summary>Row k has k volts, and so the mean life k.</summary>
    private static List<(double Volts, bool Failed)>[] DrawRows(string[] times)
    {
        Analysis analysis = ReadWith(
            "time,status,volts\n" + string.Join('\n', times.Select((row, i) => $"{row},{i + 1}")), Regression);
        Model model = analysis.Models[0].Model;
        (RowTrial trial, RandomLanes random) = (new(model, analysis.Samples.RowPlan), new());
        var data = new Estimators.Samples.Data(1);
        trial.Set([1]);
        List<List<(double, bool)>> drawn = [];
        while (drawn.Count < 4096)
        {
            random.Rekey(StreamKey.Of("rows"), drawn.Count);
            trial.Draw(random, data);
            drawn.AddRange(Enumerable.Range(0, Lanes.Count).Select(lane => (
                from table in data.Laws[0].Tables
                from row in Enumerable.Range(0, table.RowsIn(lane))
                select (table.Covariate(0)[row][lane], table.Kind == SampleShape.Exact)).ToList()));
        }

        return [.. drawn];
    }
}
