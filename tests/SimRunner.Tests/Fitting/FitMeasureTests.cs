using System.Text.Json.Nodes;
using SimFarm.Scenarios.Analyses;
using SimFarm.SimRunner.Fitting;
using SimFarm.SimRunner.Reports.Pages;
using SimFarm.SimRunner.Tests.Reports;

namespace SimFarm.SimRunner.Tests.Fitting;

/// <summary>The criteria, distances, p-values and standard errors. fit-measures.py gives the stored values.</summary>
public class FitMeasureTests
{
    private const string Times = "times: [0.4, 1.3, 1.7, 2.2, 2.2, 2.9, 3.4, 4.1, 5.3, 6.5]";
    private const string Complete = $"family: exponential\ndata: {{{Times}}}\n";
    private const int Resamples = 2000;

    [Theory]
    [InlineData("aicc", 44.4722457734)]
    [InlineData("caic", 45.2748308664)]
    [InlineData("hqic", 43.6403106639)]
    [InlineData("cvm_star", 0.0206107257)]
    [InlineData("ad_star", 0.1718021319)]
    public void Measure_IsSciPys(string name, double expected) =>
        Assert.Equal(expected, (double)Json(Complete)["fit"][name], 1e-8);

    [Theory]
    [InlineData(10, new[] { 0.2516556590, 0.1318556967, 0.7039710579 }, new[] { 0.2449, 0.1928, 0.2583 })]
    [InlineData(16, new[] { 0.1092214740, 0.0178367435, 0.1370485913 }, new[] { 0.8261, 0.8833, 0.8492 })]
    public void DistancesAndTheirPValues_AreThoseOfADirectSimulation(int n, double[] distances, double[] chances)
    {
        JsonNode fit = Json($"family: exponential\ndata: {{{Times}, n: {n}}}\nbootstrap: {Resamples}")["fit"];
        foreach ((int i, string name) in ((string[])["ks", "cvm", "ad"]).Index())
        {
            Assert.Equal(distances[i], (double)fit[name], 1e-8);

            // Four standard errors. The stored values have a tenth of that error.
            double p = chances[i];
            Assert.Equal(p, (double)fit[$"{name}_boot_p"], 4 * Math.Sqrt(p * (1 - p) / Resamples));
        }
    }

    /// <summary>A survivor at a negligible time hides the plan, and changes nothing else.</summary>
    [Fact]
    public void AnyRightCensoring_HasPValues()
    {
        string text = Complete.Replace("[0.4", "[0.000001+, 0.4", StringComparison.Ordinal);
        Assert.Equal(
            0.2449, (double)Json($"{text}bootstrap: {Resamples}")["fit"]["ks_boot_p"], 2 / Math.Sqrt(Resamples));
    }

    /// <summary>Both errors come from 1,000 resamples, and so their ratio errs by 4%.</summary>
    [Fact]
    public void AnyRightCensoring_HasBootstrapErrorsAndIntervals()
    {
        const string Asked = "methods: [ls, mps]\nintervals: [boot-p]";
        JsonNode plain = Json(Complete + Asked)["estimates"];
        JsonNode hidden =
            Json(Complete.Replace("[0.4", "[0.000001+, 0.4", StringComparison.Ordinal) + Asked)["estimates"];
        Assert.All(hidden.AsArray(), row => Assert.Equal("ok", (string)row["status"]));
        Assert.Equal(1, (double)hidden[0]["se"] / (double)plain[0]["se"], 4 * 0.04);
    }

    [Fact]
    public void Method_WithoutIntervals_HasNoRowAmongThem() => Assert.Single(
        Print(FitTables.Write, Fit(Complete + "methods: [quadrature, lindley]\npriors: {scale: flat}\n"
            + "intervals: [hpd, equal-tail]\nlevel: [0.9, 0.95]")).Split('\n'),
        line => line.Contains("lindley", StringComparison.Ordinal));

    [Fact]
    public void StandardErrors_AreTheDeltaMethodsAndTheBootstraps()
    {
        JsonNode[] rows = [.. Json($"{Complete}methods: [mle, percentile]\ntargets: [scale, reliability(3)]")
            ["estimates"].AsArray().Where(row => row["interval"] is null)];
        Assert.Equal(Math.Exp(-1) / Math.Sqrt(10), (double)rows[1]["se"], 9);

        // That estimate is linear in the order statistics, and so in their independent exponential gaps.
        double[] hazards = [.. Enumerable.Range(1, 10).Select(i => -Math.Log(1 - (i / 11.0)))];
        double error = (double)rows[2]["estimate"] / hazards.Sum(h => h * h)
            * Math.Sqrt(Enumerable.Range(0, 10).Sum(j => Math.Pow(hazards[j..].Average(), 2)));

        // From 1,000 resamples a standard deviation errs by 2.7%.
        Assert.Equal(1, (double)rows[2]["se"] / error, 4 * 0.027);
    }

    /// <summary>The rate's posterior is gamma(12, 31). The approximations are of the first order.</summary>
    [Theory]
    [InlineData("quadrature", 1e-7)]
    [InlineData("metropolis", 0.03)]
    [InlineData("lindley", 0.1)]
    [InlineData("tierney-kadane", 0.1)]
    public void PosteriorDeviation_IsTheConjugateOne(string method, double tolerance)
    {
        JsonNode row = Json($"{Complete}methods: [{method}]\npriors: {{scale: \"inverse-gamma(2, 1)\"}}\n"
            + "targets: [1 / scale]\nlosses: [absolute, linex(1)]")["estimates"][1];
        Assert.Equal(1, (double)row["posterior_sd"] / (Math.Sqrt(12) / 31), tolerance);
    }

    [Fact]
    public void Records_AreNotTakenForOrderStatistics()
    {
        JsonNode found =
            Json("family: exponential\ndata: {times: [1, 2, 7], records: upper}\nmethods: [ls]\nbootstrap: 20");
        Assert.Equal((null, "not-applicable"), (found["fit"]["cvm"], (string)found["estimates"][0]["status"]));
    }

    [Fact]
    public void EveryFormat_HasThem()
    {
        FitFindings findings = Fit($"{Complete}bootstrap: 20");
        Assert.All(
            [Print(FitTables.Write, findings), PageHtml.Render(FitPage.Build(findings))],
            text => Assert.Matches(@"(?s)HQIC.*Many papers print AICc.*A\*.*from 20 resamples", text));
        JsonNode fit = JsonNode.Parse(Print(FitRecords.WriteJson, findings))["fit"];
        Assert.All(
            ["aicc", "ad_star", "cvm_boot_p"],
            name => Assert.Equal(fit[name].ToString(), Csv.Parse(Print(FitRecords.WriteCsv, findings))[0][name]));
    }

    private static FitFindings Fit(string text) => FitFindings.Of(AnalysisReader.Parse(text, "a.yaml"), threads: 1);

    private static JsonNode Json(string text) => JsonNode.Parse(Print(FitRecords.WriteJson, Fit(text)));

    private static string Print(Action<FitFindings, TextWriter> write, FitFindings findings)
    {
        var output = new StringWriter();
        write(findings, output);
        return output.ToString();
    }
}
