using System.Text;
using SimFarm.Scenarios;
using SimFarm.Scenarios.Text;
using SimFarm.SimRunner.Measures;
using SimFarm.SimRunner.Reports.Audit;
using SimFarm.SimRunner.Reports.Comparison;
using SimFarm.SimRunner.Tests.Support;

namespace SimFarm.SimRunner.Tests.Reports;

public class AuditTests
{
    private const int Cells = 800;

    private static readonly SummaryRow[] Ours =
    [
        Row(1, 10, "mle", ("mse", 0.5, 0.03)),
        Row(1, 10, "mle", ("cp", 1, 0)) with { Interval = "wald" },
        Row(1, 10, "gibbs", ("mse", 0.0549, 0.00001)) with { Prior = "vague", Loss = "linex(-0.5)" },
        Row(2, 20, "mle", ("mse", 5, 1)) with { Warning = "a few replications dominate the MSE" },
        Row(2, 20, "mle", ("ail", 5, 1)) with { Interval = "wald", Warning = "a few dominate the average length" },
        Row(2, 20, "gibbs") with { Prior = "vague", Loss = "linex(-0.5)", Failed = 1000 },
    ];

    [Fact]
    public void OurOwnResultsFromAnotherSeed_AreFlaggedAtTheNominalRate()
    {
        using var folder = new Workspace();
        folder.Write("study.yaml", $$$"""
            family: exponential
            theta: {scale: {from: 1, to: {{{Cells}}}, step: 1}}
            censoring: {scheme: type-2, n: 20, r: 15}
            """);
        folder.Succeed("run", "study.yaml", "--out", "ours", "--seed", "1", "--replications", "1000");
        folder.Succeed("run", "study.yaml", "--out", "theirs", "--seed", "2", "--replications", "500");
        Outcome outcome = folder.Succeed("audit", "ours", "theirs/summary.csv", "--format", "csv");
        Assert.Equal("", outcome.Error);

        // Cells are independent, while the measures of one cell are not. No Wald interval is open, and about one in a
        // thousand lies above the truth. Counts so small cannot be flagged as often as 5%, but must not be more often.
        double margin = 3.5 * Math.Sqrt(0.05 * 0.95 / Cells);
        foreach (var measure in Csv.Parse(outcome.Output).GroupBy(row => row["measure"]))
        {
            Assert.Equal(Cells, measure.Count());
            Assert.InRange(
                measure.Count(row => row["verdict"] != "holds") / (double)Cells,
                measure.Key is "open_share" or "miss_above" ? 0 : 0.05 - margin,
                0.05 + margin);
        }

        Outcome tally = folder.Succeed("audit", "ours", "theirs/summary.csv", "--brief", "--format", "csv");
        Assert.Contains("Measure,Figures,", tally.Output);

        string[] flagged = folder
            .Succeed("audit", "ours", "theirs/summary.csv", "--flagged", "--format", "markdown").Output.Split('\n');
        Assert.Contains(flagged, line => line.Contains("| doubtful |"));
        Assert.DoesNotContain(flagged, line => line.Contains("| holds |"));
    }

    [Theory]
    [InlineData("10,mle,,mse,0.6005,1000", 0.10045 / (0.03 * 1.4142135623730951), "Differs")]
    [InlineData("10,MLE,,MSE,0.40,250", -0.095 / (0.03 * 2.23606797749979), "Holds")]
    [InlineData("10,gibbs,LINEX(−.50),mse,0.05,1000", 0, "Holds")]
    [InlineData("10,gibbs,,mse,5e-2,1000", 0, "Holds")]
    [InlineData("10,gibbs,,mse,0.0500,1000", -0.00485 / (0.00001 * 1.4142135623730951), "Differs")]
    [InlineData("10,mle,,coverage,99.8%,1000", -1.0611908, "Holds")] // −0.0015 / sqrt(0.999 · 0.001 · 2 / 1000)
    [InlineData("20,mle,,mse,9,1000", 3.5 / 1.4142135623730951, "Unstable")]
    [InlineData("20,mle,,ail,9,1000", 3.5 / 1.4142135623730951, "Unstable")]
    [InlineData("20,mle,,mse,0.1,1000", -4.85 / 1.4142135623730951, "Differs")]
    public void Score_AllowsForBothStudiesAndForRounding(string line, double z, string verdict)
    {
        Judgement judged = Judge("n,method,loss,measure,value,replications", line).Single();
        Assert.Equal(z, judged.Z.Value, 1e-6);
        Assert.Equal(verdict, $"{judged.Verdict}");
    }

    [Theory]
    [InlineData("10,mle,mse,0.510,10000,", "Inconclusive", 10000)]
    [InlineData("10,mle,mse,0.510,,0.015", "Inconclusive", 4000)] // half the error takes four times as many
    [InlineData("10,mle,mse,0.5,10000,", "Inconclusive", 1383)] // 1000 · (1.96 · 0.03 / 0.05)², for the rounding
    [InlineData("10,mle,cp,1.000,10000,", "Inconclusive", 10000)]
    [InlineData("10,mle,mse,0.510,1000,", "Holds", null)]
    [InlineData("10,gibbs,mse,0.055,10000,", "Holds", null)]
    [InlineData("10,mle,mse,0.900,10000,", "Differs", null)]
    public void AgreementWithTooFewReplications_SaysHowManyWouldDo(string line, string verdict, int? needed)
    {
        List<Judgement> judged = Judge("n,method,measure,value,replications,mcse", line);
        Assert.Equal((verdict, needed), ($"{judged[0].Verdict}", (int?)judged[0].Needed));
        Assert.Equal(
            needed is not null, AuditTables.Tally(judged, false).Remarks.Any(one => one.EndsWith("would do.")));
    }

    [Fact]
    public void AmongManyValues_ASmallExcessIsOnlyDoubtful() => Assert.All(
        Judge(["n,method,mse", .. Enumerable.Repeat("10,mle,0.6005", 10)]), judged =>
            Assert.Equal(AuditVerdict.Doubtful, judged.Verdict));

    [Fact]
    public void ValuesThatWeLack_AreCountedNotDropped()
    {
        List<Judgement> judged = Judge("n,method,mse", "20,gibbs,0.1", "30,mle,0.1");
        Assert.Equal([AuditVerdict.Undefined, AuditVerdict.Unmatched], judged.Select(one => one.Verdict));
        Assert.Equal("No result has n '30'.", judged[1].Note);
    }

    [Theory]
    [InlineData("n,mse", "10,0.5", "paper.csv:2: 2 results fit this value. They differ in method")]
    [InlineData("n,method,mse", "10,mle,high", "paper.csv:2: 'high' in column 'mse' is not a finite number")]
    [InlineData(
        "n,method,measure,value", "10,mle,bais,1", "paper.csv:2: 'bais' is not a measure. Did you mean 'bias'?")]
    [InlineData("n,method,risk", "10,mle,1", "paper.csv:1: there are no values")]
    [InlineData("n,method,mse", "30,mle,1", "paper.csv:2: none of the values is about these results")]
    public void BadFile_IsExplained(string header, string line, string message) =>
        Assert.StartsWith(message, Assert.Throws<InputException>(() => Judge(header, line)).Message);

    [Theory]
    [InlineData("n,ABias", "10,0.1")]
    [InlineData("n,measure,value", "10,ABias,0.1\n20,ABias,0.2")]
    public void ABias_SaysWhichMeaningItHas(string header, string rows) =>
        Assert.Contains("is read as 'mae'", Assert.Single(Published(header, rows).Notes));

    private static PublishedFile Published(params string[] lines) => new(
        TextTable.From(Sheet.Parse(Encoding.UTF8.GetBytes(string.Join('\n', lines)), "paper.csv")), new(Ours));

    private static List<Judgement> Judge(params string[] lines)
    {
        PublishedFile file = Published(lines);
        return Auditor.Judge(file, new Matcher(file, Ours, new(Ours)), null);
    }

    private static SummaryRow Row(
        int cell, int n, string method, params (string Name, double Value, double Mcse)[] values) => new(
        cell, [new("scheme", "complete"), new("n", n)], method, null, "alpha", null, null, 1, 1000, 0,
        new Dictionary<string, long>(),
        values.ToDictionary(one => one.Name, one => new MeasureValue(one.Value, one.Mcse)), null);
}
