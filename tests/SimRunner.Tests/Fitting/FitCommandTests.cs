using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;
using SimFarm.Scenarios.Tests.Support;
using SimFarm.SimRunner.Tests.Support;

namespace SimFarm.SimRunner.Tests.Fitting;

public sealed class FitCommandTests : IDisposable
{
    // Three failures in a total time of 20, so the exponential scale is 20/3.
    private const string Censored = "time,status\n1,1\n3,1\n6,1\n10,0\n";

    // Newton's last step leaves a maximum and its height right to about twelve digits.
    private const double AtTheMaximum = 1e-10;

    // Standard errors and limits are less exact. They must have the six digits that fit prints.
    private const double SixDigits = 5e-6;

    // Relative. The grid of quadrature gives about five digits.
    private const double OfQuadrature = 2e-5;

    // The paper prints six decimals.
    private const double AsPrinted = 1e-6;

    private const string Bayesian = """
        name: <script>alert(1)</script>
        family: exponential
        data: {file: a.csv}
        priors: {'<b>=1+1': {scale: 'inverse-gamma(4, 10)'}}
        methods: [mle, quadrature, metropolis, importance]
        targets: [scale, survivor]
        """;

    private readonly Workspace workspace = new();

    public FitCommandTests() => workspace.Write("a.csv", Censored);

    public void Dispose() => workspace.Dispose();

    // These readers use reflection and embedded tables, which a native build could lose.
    [Theory]
    [InlineData("b.xlsx")]
    [InlineData("b.csv")]
    public void WorkbookOrCodePage_GivesTheSameFit(string name)
    {
        File.WriteAllBytes(workspace.PathOf(name), name == "b.xlsx"
            ? Workbooks.Of(["time", "status"], [1, 1], [3, 1], [6, 1], [10, 0])
            : Encoding.Latin1.GetBytes("# Durée de vie\n" + Censored));
        JsonNode found = Json(name, "--family", "exponential");
        Assert.Equal(20.0 / 3, (double)found["estimates"][0]["estimate"], AtTheMaximum);
    }

    [Theory]
    [InlineData("text", "The smallest time read is 1, and the largest 10.")]
    [InlineData("json", @"""smallest_time"": 1,\s+""largest_time"": 10\s")]
    [InlineData("csv", @",smallest_time,largest_time,.*\s+exponential,.*,1,10,")]
    public void RangeOfTheTimes_IsPrinted(string format, string expected) =>
        Assert.Matches(
            expected, workspace.Succeed("fit", "a.csv", "--family", "exponential", "--format", format).Output);

    [Fact]
    public void Json_HoldsTheClosedForms()
    {
        workspace.Write("a.yaml", Bayesian);
        var found = Json("a.yaml");
        double scale = 20.0 / 3, height = (-3 * Math.Log(scale)) - 3;
        Assert.Equal(height, (double)found["fit"]["log_likelihood"], AtTheMaximum);
        Assert.Equal(2 - (2 * height), (double)found["fit"]["aic"], AtTheMaximum);
        Assert.Equal(Math.Log(4) - (2 * height), (double)found["fit"]["bic"], AtTheMaximum);
        Assert.Null(found["fit"]["ks_p"]);
        Assert.Equal(scale / Math.Sqrt(3), Field("mle", "scale", "se"), SixDigits);
        Assert.Equal(scale * (1 - (1.959963984540054 / Math.Sqrt(3))), Field("mle", "scale", "lower"), SixDigits);

        // The posterior is inverse-gamma(7, 30), with mean 5 and variance 5.
        Assert.Equal(5, Field("quadrature", "scale", "estimate"), 5 * OfQuadrature);
        Assert.Equal(15, Field("quadrature", "survivor", "estimate"), 15 * OfQuadrature);
        var chains = found["diagnostics"].AsArray().Single(row => (string)row["method"] == "metropolis");
        Assert.InRange((double)chains["r_hat"], 0.999, 1.01);

        // Five Monte Carlo standard errors.
        Assert.Equal(5, Field("metropolis", "scale", "estimate"), 5 * Math.Sqrt(5 / (double)chains["ess"]));
        Assert.Contains(
            found["diagnostics"].AsArray(), row => (string)row["method"] == "importance" && (double)row["ess"] > 100);

        double Field(string method, string target, string name) => (double)found["estimates"].AsArray()
            .Single(row => (string)row["method"] == method && (string)row["target"] == target
                && row[name] is not null)[name];
    }

    [Fact]
    public void KolmogorovSmirnov_OfTheInsulationData_IsThePublishedOne()
    {
        var fit = Json(Repository.PathOf("scenarios/analyses/insulation.yaml"))["fit"];
        Assert.Equal("boundary", (string)fit["status"]);
        Assert.Equal(0.265107, (double)fit["ks"], AsPrinted);
        Assert.Equal(0.114393, (double)fit["ks_p"], AsPrinted);
    }

    [Fact]
    public void Families_AreRankedByAic_WithThoseThatCannotFitLast()
    {
        var found = Json("a.csv", "--family", "kumaraswamy,weibull", "--family", "exponential");
        Assert.Equal(
            ["exponential ok", "weibull ok", "kumaraswamy not-applicable"],
            found["families"].AsArray().Select(fit => $"{fit["family"]} {fit["status"]}"));
        Assert.Equal("exponential", (string)found["fit"]["family"]);
    }

    [Fact]
    public void NoMaximum_IsAnAnswer_WithoutNumbers()
    {
        workspace.Write("tied.txt", "4 4 4 4");
        var found = Json("tied.txt", "--family", "weibull");
        Assert.Null(found["fit"]["log_likelihood"]);
        Assert.All(found["estimates"].AsArray(), row =>
            Assert.Equal(("no-maximum", null), ((string)row["status"], row["estimate"] ?? row["lower"])));

        var text = workspace.Succeed("fit", "tied.txt", "--family", "weibull", "--report").Output
            + workspace.Read("tied-fit.html");
        Assert.Contains("no-maximum", text);
        Assert.DoesNotContain("NaN", text);
    }

    [Fact]
    public void Maximum_WhereATypedFormulaIsNoCdf_IsWarnedOf()
    {
        workspace.Write("t.yaml", """
            family: {parameters: {t: real}, cdf: (1 - exp(-x)) * (1 + t * exp(-x))}
            data: {times: [0.1, 0.1, 0.2, 0.3, 0.4, 0.9]}
            """);
        Assert.Contains("no distribution", (string)Json("t.yaml")["fit"]["warning"]);
    }

    [Fact]
    public void FailureAtTimeZero_IsNamedAsTheCause()
    {
        workspace.Write("zero.txt", "0 1 2 3.5 7");
        Assert.Contains("exactly 0", (string)Json("zero.txt", "--family", "weibull")["fit"]["warning"]);
    }

    [Fact]
    public void Csv_HasEveryDigit_AndTextSix()
    {
        var rows = workspace.Succeed("fit", "a.csv", "--family", "exponential", "--format", "csv").Output.Split('\n');
        var first = rows[0].Split(',').Zip(rows[1].Split(',')).ToDictionary();
        Assert.Equal(20.0 / 3, double.Parse(first["estimate"], CultureInfo.InvariantCulture), AtTheMaximum);
        Assert.Contains("6.66667", workspace.Succeed("fit", "a.csv", "--family", "exponential").Output);
    }

    [Fact]
    public void ShortChains_AreWarnedOf()
    {
        workspace.Write("a.yaml", Bayesian.Replace("metropolis", "{metropolis: {draws: 130, burn-in: 100}}"));
        Assert.Contains("have not mixed", workspace.Succeed("fit", "a.yaml").Output);
    }

    [Fact]
    public void Report_HasEveryPlot_AndNamesStayText()
    {
        workspace.Write("a.yaml", Bayesian);
        workspace.Succeed("fit", "a.yaml", "--report", "out/page.html");
        var page = workspace.Read("out/page.html");
        Assert.All(
            ["Kaplan-Meier", "P-P", "Q-Q", "Traces of metropolis", "Posterior densities", "Prediction intervals",
                "&lt;script&gt;alert"],
            part => Assert.Contains(part, page));
        Assert.All(["<script>alert", "<b>=1", "NaN"], part => Assert.DoesNotContain(part, page));
    }

    [Theory]
    [InlineData("lower,upper\n0,1e-9\n1e-9,1e-5\n1e-7,1e-2\n1e-3,\n", "Turnbull")]
    [InlineData("time,status,count\n1e9,1,1\n3e9,1,1\n4e9,0,1000000\n", "Kaplan-Meier")]
    [InlineData("time,status\n5,0\n6,0\n", "no-maximum")]
    public void Report_DrawsAwkwardData(string data, string part)
    {
        workspace.Write("b.csv", data);
        workspace.Succeed("fit", "--report", "b.csv", "--family", "weibull");
        Assert.Contains(part, workspace.Read("b-fit.html"));
        Assert.DoesNotContain("NaN", workspace.Read("b-fit.html"));
    }

    [Theory]
    [InlineData("fit", "needs an analysis file")]
    [InlineData("fit a.csv", "--family")]
    [InlineData("fit a.csv --family weibul", "weibull")]
    [InlineData("fit a.csv --family weibull --format xml", "json")]
    [InlineData("fit a.csv --family weibull --report a.csv", ".html")]
    [InlineData("fit a.csv --family weibull --figures a.csv", "is no folder")]
    [InlineData("fit a.csv --family weibull --figures f --figure-width 84", "with mm, cm")]
    public void BadInput_IsRefused_AndTheDataKept(string command, string advice)
    {
        var outcome = workspace.Run(command.Split(' '));
        Assert.Equal((2, ""), (outcome.ExitCode, outcome.Output));
        Assert.Contains(advice, outcome.Error);
        Assert.Equal(Censored, workspace.Read("a.csv"));
    }

    private JsonNode Json(params string[] arguments) =>
        JsonNode.Parse(workspace.Succeed(["fit", .. arguments, "--format", "json"]).Output);
}
