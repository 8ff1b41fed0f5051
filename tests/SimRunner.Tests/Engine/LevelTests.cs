using SimFarm.SimRunner.Engine;
using SimFarm.SimRunner.Measures;
using SimFarm.SimRunner.Reports;
using SimFarm.SimRunner.Reports.Comparison;
using SimFarm.SimRunner.Tests.Reports;
using SimFarm.SimRunner.Tests.Support;

namespace SimFarm.SimRunner.Tests.Engine;

public sealed class LevelTests : IDisposable
{
    private const string Estimators = """
        family: exponential
        priors: {p: {scale: "gamma(2, 1)"}}
        methods: [{mle: {resamples: 40}}, quadrature, {mcmc: {draws: 200, burn-in: 50}}]
        intervals: [ACI, log-wald, profile, Boot-P, boot-t, equal-tail, HPD]

        """;

    private const string Study = Estimators + """
        replications: 20
        theta: {scale: 2}
        censoring: {scheme: type-2, n: 8, r: 6}

        """;

    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Fact]
    public void EachLevel_GivesTheBitsOfAStudyOfItsOwn_FromOneFitOfEachSample()
    {
        var both = workspace.RunHere(Study + "level: [0.8, 95%]");

        Assert.Equal(3 * 20, workspace.StoredFits());
        Assert.Equal(
            both.Select(row => row.Level), ResultsFolder.Open(workspace.Layout().Root).Rows.Select(row => row.Level));
        foreach (double level in (double[])[0.8, 0.95])
        {
            using var alone = new Workspace();
            Assert.Equal(
                Lines(alone.RunHere(Study + $"level: {level}")),
                Lines(both.Where(row => (row.Level ?? level) == level)));
        }

        workspace.RunHere(Study + "level: 0.95");
        Assert.Contains("Computed 0 fits", workspace.Log());

        static IEnumerable<string> Lines(IEnumerable<SummaryRow> rows) =>
            rows.Select(row => $"{row.Label} {string.Join(' ', row.Measures)}");
    }

    [Fact]
    public void Column_GivesWayToASweep_AndTablesShowTheMeasuresOfTheStudy()
    {
        workspace.RunHere(Study + "level: [0.8, 0.95]\nsweep: {level: 7}\nmeasures: [ACL, CP]");
        var findings = StudyFindings.Of(ResultsFolder.Open(workspace.Layout().Root));
        var request =
            TableRequest.UsualFor(findings) with { Where = ["interval_level=80%", "interval=ACI"], Flat = true };

        var line = Csv.Parse(workspace.Summary())[1];
        Assert.Equal(("7", "0.8"), (line["level"], line["interval_level"]));
        Assert.Equal(
            ["mle wald 0.8 ail", "mle wald 0.8 cp"],
            new ResultTables(findings, request).Build().Single().Columns.Select(column => column.Name));
    }

    [Fact]
    public void Fit_GivesNestedIntervals_WithTheirLevels()
    {
        workspace.Write("a.yaml", Estimators + "data: {times: [0.4, 1.1, 1.9, 2.5, 4.2]}\nlevel: [0.8, 0.95]");
        var pairs = Csv.Parse(workspace.Succeed("fit", "a.yaml", "--format", "csv").Output)
            .Where(line => line["interval"] != "").Chunk(2).ToList();

        Assert.Equal(9, pairs.Count);
        Assert.All(pairs, pair => Assert.True(
            (pair[0]["level"], pair[1]["level"]) == ("0.8", "0.95")
            && pair[1].Number("lower") < pair[0].Number("lower") && pair[0].Number("upper") < pair[1].Number("upper")));
    }
}
