using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Samples;
using SimFarm.Estimators.Simulation;
using SimFarm.Scenarios.Analyses;
using SimFarm.Scenarios.Tests.Support;
using static SimFarm.Scenarios.Tests.Models.ModelFiles;

namespace SimFarm.Scenarios.Tests.Sampling;

public class CutTests
{
    private const string Ten = "family: exponential\ndata: [4, 2, 7, 1, 9, 3, 10, 5, 8, 6]\n";

    /// <summary>To cut a fresh complete sample is to run the plan, so the two must agree for every scheme.</summary>
    [Fact]
    public void CutOfFreshData_HasTheLawOfTheSchemesOwnDraws()
    {
        const int Replications = 160;
        Experiment experiment = CellOf("family: exponential\ntheta: {scale: 1}\ncensoring: {n: 1}").Experiment;
        (Simulator simulator, Random source, RandomLanes random) = (new(), new(1), new());
        foreach (Plan plan in SchemeCatalog.All.Select(scheme => scheme.Example(12, p => -Math.Log(1 - p)))
            .Where(plan => (plan.Shape & (SampleShape.Truncated | SampleShape.Records)) == 0))
        {
            Observation[][] cut = [.. Enumerable.Range(0, Replications).Select(_ => new Cutter(
                random, isDiscrete: false)
                .Cut(plan, [[.. Enumerable.Range(0, plan.Units).Select(_ => -Math.Log(1 - source.NextDouble()))]])[0]
                .Units.Select(unit => unit.Seen).ToArray())];
            Experiment own = experiment with { Plan = plan };
            Sample[] drawn = [.. Enumerable.Range(0, Replications).Select(k => simulator.Draw(own, k))];

            // A ranked set's other units are added when the data are read.
            foreach (SampleShape kind in plan is RankedSetPlan
                ? [SampleShape.Exact]
                : (SampleShape[])[SampleShape.Exact, SampleShape.Right, SampleShape.Interval])
            {
                double Total(IEnumerable<Observation> rows) =>
                    rows.Where(row => row.Kind == kind).Sum(row => row.Count * row.Lower);
                SameMean(drawn.Select(sample => Total(sample.Observations)), cut.Select(Total));
            }
        }
    }

    [Theory]
    [InlineData("type-2, r: 4", (1 + 2 + 3 + (7 * 4)) / 4.0)]
    [InlineData("hybrid-2, r: 2, time: 3.5", (1 + 2 + 3 + (7 * 3.5)) / 3)]
    [InlineData("upper-records", 10 / 4.0)]
    [InlineData("upper-records, m: 2", 7 / 2.0)]
    [InlineData("late-entry, entry: 6.5, followup: 2", (0.5 + 1.5 + 2 + 2) / 2)]
    public void PlanWithoutChance_GivesTheKnownEstimate(string plan, double mean) =>
        Near(mean, Fit(Read($"{Ten}cut: {{scheme: {plan}}}").Cuts[0].Analysis)["scale"].Value, 1e-6);

    [Fact]
    public void Sample_DependsOnItsPlanAndSeedAlone()
    {
        const string Plan = "scheme: progressive, removals: first(4)";
        Analysis several = Read($"{Ten}cut: [{{scheme: type-1, time: 3}}, {{{Plan}, seed: [5, 6]}}]");
        Assert.Equal(["type-1", "progressive (1)", "progressive (2)"], several.Cuts.Select(cut => cut.Name));
        Assert.Equal(Rows(Read($"{Ten}seed: 6\ncut: {{{Plan}}}").Cuts[0]), Rows(several.Cuts[2]));
        Assert.NotEqual(Rows(several.Cuts[1]), Rows(several.Cuts[2]));
        Assert.Equal([6, 0, 0, 0], several.Cuts[1].Groups[0].Removals);
        Assert.Same(several.Cuts[1].Plan, several.Cuts[1].Analysis.Samples.Plan);
    }

    [Fact]
    public void Units_KeepTheirGroupsAndCauses()
    {
        Analysis analysis = ReadWith(
            "group,time,cause\na,1,x\na,4,y\na,5,x\nb,2,y\nb,3,x\nb,6,x\nb,7,y",
            """
            family: exponential
            parameters: [p, q]
            groups: {a: {}, b: {}}
            causes: {x: {scale: p}, y: {scale: q}}
            cut:
              - {scheme: type-2, r: 2}
              - {scheme: type-2, joint: {a: 3, b: 4}, r: 3}
              - {a: {scheme: type-1, time: 9}, b: {n: 4}}
            """);
        Assert.Equal(
            [[1, 1, 1, 2, 1, 1], [2, 1, 0, 2, 1, 1], [0, 2, 1, 0, 2, 2]],
            analysis.Cuts.Select(cut => cut.Analysis.Samples.ByLaw.Select(law => (int)law.Units).ToArray()));
    }

    [Fact]
    public void UntimedLastFailure_LiesAnywhereUpToTheEndOfTheTest() => Assert.Equal(
        new Observation(9, 20),
        Rows(Read($"{Ten}cut: {{scheme: multiply-hybrid, r: 2, time: 20, missing: [10]}}").Cuts[0])[^1]);

    [Fact]
    public void DiscreteFamily_SeesTiesTogether() => Assert.Equal(
        [Observation.At(1), Observation.At(2, 3), Observation.After(2)],
        Rows(Read("family: poisson\ndata: [2, 1, 2, 5, 2]\ncut: {scheme: type-2, r: 2}").Cuts[0]));

    [Theory]
    [InlineData(Ten + "cut: {scheme: type-2, n: 11, r: 2}", "needs 11 units, but the data have 10")]
    [InlineData(Ten + "cut: {scheme: type-2, r: 11}", "more than n = 10")]
    [InlineData(Ten + "cut: {scheme: lower-records, m: 4}", "have 3")]
    [InlineData(Ten + "cut: {scheme: late-entry, entry: 11}", "none is seen")]
    [InlineData(Ten + "censoring: {n: 10}\ncut: {n: 5}", "cannot go with 'cut'")]
    [InlineData("family: exponential\ndata: [1, 2+]\ncut: {n: 1}", "needs complete data")]
    public void ImpossibleCut_IsRefused(string text, string cause) =>
        Refusal.Check(() => AnalysisReader.Parse(text, "a.yaml"), "a.yaml:3", cause);

    private static IReadOnlyList<Observation> Rows(CutSample cut) => cut.Analysis.Sample.Observations;
}
