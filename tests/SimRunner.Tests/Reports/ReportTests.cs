using System.Net;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using SimFarm.SimRunner.Tests.Support;

namespace SimFarm.SimRunner.Tests.Reports;

[Collection(nameof(SharedStudy))]
public class ReportTests(SharedStudy study)
{
    [Fact]
    public void MethodsParagraph_TakesPhrasesOptionsAndCitationsFromTheCatalogues()
    {
        using var folder = new Workspace();
        folder.Write("cited.yaml", """
            family: burr
            replications: 8
            theta: {c: 2, k: 1}
            censoring: {scheme: Hybrid II, n: 20, r: 15, time: 1}
            priors: {c: gamma(2, 1), k: chi-squared(2)}
            methods: [mps: {resamples: 30}, mle-corrected: {resamples: 20}, metropolis: {draws: 200}]
            losses: [squared, general-entropy(-1), linex(1), linex(2)]
            intervals: boot-t
            """);
        folder.Succeed("run", "cited.yaml", "--out", "out");
        folder.Succeed("report", "out", "--out", "report.html");
        string text = WebUtility.HtmlDecode(folder.Read("report.html"));
        Assert.All(
            [
                "the Burr XII distribution (Burr, 1942) with",
                "Type-II hybrid censoring (Childs, Chandrasekar, Balakrishnan and Kundu, 2003) with",
                "by maximum product of spacings (Cheng and Amin, 1983), maximum likelihood",
                "bias correction (Efron and Tibshirani, 1993; 20 resamples)",
                "squared-error, general entropy(−1), LINEX(1) and LINEX(2) loss (Calabria and Pulcini, "
                    + "1996; Varian, 1975)",
                "sampling (Metropolis et al., 1953; 200 draws, the first 40 discarded)",
                "bootstrap-t intervals (Hall, 1988). Bootstrap intervals rest on 30 resamples",
            ],
            phrase => Assert.Contains(phrase, text));
    }

    [Fact]
    public void Report_DescribesTheStudyAndSavesItsPlots()
    {
        using var folder = new Workspace();
        study.Workspace.Succeed(
            "report", SharedStudy.Folder, "--out", folder.PathOf("report.html"), "--plots", folder.PathOf("plots"));
        string text = WebUtility.HtmlDecode(folder.Read("report.html"));
        Assert.Contains("In each of 18 settings we simulated 200 samples", text);
        Assert.Contains("Type-I censoring with (n, time) = (4, 0.5), (10, 0.5) and (20, 0.5)", text);
        Assert.Contains(
            "The <script> prior had λ ~ gamma(weight·λ₀, weight). The a_b & 5% prior had λ ~ gamma(2.5, 1).", text);
        Assert.Contains("Coverage is below 0.94 and significantly below 0.95", text);
        string[] titles = [.. Directory.GetFiles(folder.PathOf("plots"))
            .Select(file => XElement.Load(file).Elements().First().Value)];
        Assert.All(
            ["Bias", "Mean squared error (MSE)", "Coverage probability (CP)", "Average interval length (AIL)",
                "Bias against weight"],
            title => Assert.Contains(title, titles));
        Assert.Equal(
            18, titles.Count(title => title.StartsWith("Distribution of the estimates", StringComparison.Ordinal)));
    }

    [Fact]
    public void ReportOf200Cells_KeepsEachPlotAndTableSmall()
    {
        using var folder = new Workspace();
        folder.Write("wide.yaml", """
            family: weibull
            replications: 32
            theta: {shape: [0.5, 1, 2, 4], scale: [1, 10]}
            censoring: {scheme: type-1, n: [5, 10, 20, 40, 80], time: [0.5, 1, 2, 5, 10]}
            """);
        folder.Succeed("run", "wide.yaml", "--out", "out");
        folder.Succeed("report", "out");
        string page = folder.Read("out/report.html");
        Assert.InRange(page.Length, 1, 5_000_000);
        Assert.DoesNotMatch("NaN|Infinity", page);
        Assert.All(["<svg", "<tbody>"], tag => Assert.Contains(tag, page));
        Assert.All(Regex.Matches(page, "<svg.*?</svg>", RegexOptions.Singleline), svg =>
            Assert.InRange((double)XElement.Parse(svg.Value).Attribute("height"), 10, 1000));
        Assert.All(Regex.Matches(page, "<tbody>.*?</tbody>", RegexOptions.Singleline), body =>
            Assert.InRange(XElement.Parse(body.Value).Elements().Count(), 1, 60));
    }

    [Fact]
    public void Report_DoesNotReplaceAnotherKindOfFile()
    {
        string before = study.Workspace.Read("out/summary.csv");
        Assert.Equal(2, study.Workspace.Run("report", SharedStudy.Folder, "--out", "out/summary.csv").ExitCode);
        Assert.Equal(before, study.Workspace.Read("out/summary.csv"));
    }
}
