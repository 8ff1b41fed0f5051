using System.Text.Json.Nodes;
using SimFarm.Estimators.Outcomes;
using SimFarm.Estimators.Simulation;
using SimFarm.Scenarios.Analyses;
using SimFarm.SimRunner.Fitting;
using SimFarm.SimRunner.Reports.Pages;
using SimFarm.SimRunner.Tests.Reports;

namespace SimFarm.SimRunner.Tests.Fitting;

/// <summary>What `fit` says of failures, open intervals and searches with bounds.</summary>
public class FitOutcomeTests
{
    // Four failures in a total time of 20: the scale is 5, and the log-likelihood is −4 ln(scale) − 20 / scale.
    private const string Exponential = "family: exponential\ndata: {times: [1, 3, 6, 10]}\n";

    // The data are less spread than an exponential law, to which this family tends as both parameters grow.
    private const string RunsOff = "family: lomax\ndata: {times: [4, 5, 6, 7, 8]}\n";

    // Slightly more spread: there is a peak, but the exponential limit is within the profile's level.
    private const string Open =
        "family: lomax\ndata: {times: [1, 1, 2, 3, 5, 9, 14, 45]}\nintervals: [wald, profile]\n";

    [Fact]
    public void Failure_NamesTheParametersThatRunOff()
    {
        FitFindings findings = Fit(RunsOff);
        JsonNode json = JsonNode.Parse(Print(FitRecords.WriteJson, findings));

        Assert.Matches("no-maximum: the likelihood keeps rising as .*→ ∞", Print(FitTables.Write, findings));
        Assert.All([json["fit"], json["estimates"][0]], record => Assert.Contains("→ ∞", (string)record["reason"]));
    }

    /// <summary>
    /// Lomax's law from a threshold has a pole there. The rising times favour no decay before the end.
    /// </summary>
    [Theory]
    [InlineData("[m, s, k], survival: (1 + (x - m) / s)^(-k), support: [m, inf]", "m → the first failure time, s → 0")]
    [InlineData("[e, r], cdf: (1 - exp(-r * x)) / (1 - exp(-r * e)), support: [0, e]", "e → the last time seen")]
    [InlineData(
        "[e, r], cdf: (1 - exp(-r * x)) / (1 - exp(-2 * r * e)), support: [0, 2 * e]",
        "e → the value at which the support ends at the last time seen")]
    public void Failure_NamesABoundThatTheDataSet(string family, string path) => Assert.Contains(
        path,
        Print(
            FitRecords.WriteCsv, Fit($"family: {{parameters: {family}}}\ndata: {{times: [0.5, 1.1, 1.4, 1.7, 1.9]}}")));

    [Fact]
    public void Failure_NamesABoundOfTheSearch() => Assert.Contains(
        "shape → 1E+30", Print(FitRecords.WriteCsv, Fit(RunsOff + "methods: [mle: {bounds: {shape: [0.1, 1e30]}}]")));

    /// <summary>
    /// With sdlog = 39.5 the mean is exp(782), and the other target exp(671), with an error of 274 in its log.
    /// </summary>
    [Fact]
    public void Overflow_IsOutOfRange_AndSaysSo()
    {
        IReadOnlyList<Estimate> found = Fit("""
            family: lognormal
            data: {times: [1e-20, 1, 1e22]}
            targets: [mean(), exp(17 * sdlog)]
            intervals: [log-wald]
            """).Families[0].Methods[0].Result.Estimates;

        Assert.Equal(Status.Ok, found[2].Status);
        Assert.All(
            [found[0], found[1], found[3]],
            one => Assert.Equal((Status.OutOfRange, Cause.Overflow), (one.Status, one.Reason.Cause)));
    }

    [Fact]
    public void OpenInterval_IsInfiniteInEachFormatsOwnWay()
    {
        FitFindings findings = Fit(Open);
        JsonNode profile = JsonNode.Parse(Print(FitRecords.WriteJson, findings))["estimates"][2];

        Assert.Equal("ok", (string)profile["status"]);
        Assert.Equal((false, true), ((bool)profile["lower_open"], (bool)profile["upper_open"]));
        Assert.Null(profile["upper"]);
        Assert.Equal("Inf", Csv.Parse(Print(FitRecords.WriteCsv, findings))[2]["upper"]);
        Assert.Matches("(?s)∞.*The interval is open", Print(FitTables.Write, findings));
        Assert.Contains("without a limit", PageHtml.Render(FitPage.Build(findings)));
    }

    [Fact]
    public void BoundedMle_IsJudgedAtItsOwnEstimate_AndSaysSo()
    {
        FamilyFit fit = Fit(Exponential + "methods: [mle: {bounds: {scale: [1, 2]}}]").Families[0];
        Estimate estimate = fit.Methods[0].Result.Estimates[0];

        Assert.Equal((Status.Boundary, null), (estimate.Status, estimate.Deviation));
        Assert.Equal((-4 * Math.Log(2)) - 10, fit.LogLikelihood.Value, 9);
        Assert.Matches(@"scale in \[1, 2\].*Without bounds.* −10.43775", fit.Warning);
    }

    [Fact]
    public void ProfileOfAnEstimateOnItsBound_EndsThere()
    {
        var findings = Fit(RunsOff + "methods: [mle: {bounds: {shape: [0.1, 50]}}]\nintervals: [profile]");
        Estimate interval = findings.Families[0].Methods[0].Result.Estimates[1];

        Assert.Equal((Status.Boundary, 50), (interval.Status, interval.Upper));
    }

    [Fact]
    public void BoundedMleBesideAFreeOne_GetsItsOwnLogLikelihoodInANote()
    {
        FamilyFit fit = Fit(Exponential + "methods: [mle: {bounds: {scale: [1, 2]}}, mle]").Families[0];

        Assert.Equal((-4 * Math.Log(5)) - 4, fit.LogLikelihood.Value, 9);
        Assert.Matches(@"without bounds.*scale in \[1, 2\].* −12.77259", fit.Warning);
    }

    /// <summary>After two failures, Jeffreys' posterior is inverse-gamma(2, 4), which has no variance.</summary>
    [Theory]
    [InlineData("exponential\nmethods: [quadrature]\npriors: {j: jeffreys}", "SD: the variance is infinite")]
    [InlineData("power", "no standard error at the edge")]
    [InlineData("power", "W* and A* need")]
    [InlineData("exponential", "AICc needs")]
    public void ValueThatDoesNotExist_HasAFootnote(string family, string note) => Assert.Contains(
        new FitTables(Fit($"data: {{times: [1, 3]}}\nfamily: {family}")).All().SelectMany(table => table.Footnotes()),
        footnote => footnote.Contains(note));

    private static FitFindings Fit(string text) => FitFindings.Of(AnalysisReader.Parse(text, "a.yaml"), threads: 1);

    private static string Print(Action<FitFindings, TextWriter> write, FitFindings findings)
    {
        var output = new StringWriter();
        write(findings, output);
        return output.ToString();
    }
}
