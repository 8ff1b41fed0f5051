using System.Text;
using SimFarm.Scenarios.Studies;
using SimFarm.Scenarios.Tests.Support;
using static SimFarm.Scenarios.Tests.Support.StudyText;

namespace SimFarm.Scenarios.Tests.Studies;

public class StudyAsTypedTests
{
    public const string Clean = """
        # Étude
        family: inverted-exponentiated-exponential
        replications: 10000
        level: 0.9
        theta: {alpha: 1.2, lambda: 0.8}
        censoring:
          - {scheme: type-2, n: [20, 30], r: floor(0.5 * n)}
        priors:
          mine:
            alpha: gamma(2 * true_alpha, 2)
            lambda: gamma(2, 1)
        methods:
          - mle
          - metropolis: {draws: 4000, burn-in: 1000}
        targets: [alpha, reliability(0.6), future(3, 18)]
        losses: [squared, linex(-0.5)]
        intervals: [wald, equal-tail]
        """;

    [Theory]
    [InlineData("\n", "\r\n")]
    [InlineData("\n", "\r")]
    [InlineData("\n", "  \n\n")]
    [InlineData(": ", ":\u00A0")]
    [InlineData("10000", "10,000")]
    [InlineData("10000", "10_000")]
    [InlineData("10000", "1e4")]
    [InlineData("10000", "\"10 000\"")]
    [InlineData("4000", "4,000")]
    [InlineData("0.9", "90%")]
    [InlineData("0.9", "0,9")]
    [InlineData("1.2", "1,2")]
    [InlineData("1.2", "6/5")]
    [InlineData("0.8", "8 × 10⁻¹")]
    [InlineData("-0.5", "−0.5")]
    [InlineData("0.5 * n", "0.5 × n")]
    [InlineData("alpha", "α")]
    [InlineData("lambda", "λ")]
    [InlineData("alpha:", "Alpha :")]
    [InlineData("replications", "REPLICATIONS")]
    [InlineData("burn-in", "Burn In")]
    [InlineData("inverted-exponentiated-exponential", "“Inverted Exponentiated Exponential”")]
    [InlineData("type-2", "Type II")]
    [InlineData("mle", "MLE")]
    [InlineData("gamma", "Gamma")]
    [InlineData("linex", "LINEX")]
    [InlineData("equal-tail", "equal_tail")]
    [InlineData("[wald, equal-tail]", "wald, equal–tail")]
    [InlineData("{alpha: 1.2, lambda: 0.8}", "{alpha:1.2, lambda = 0.8}")]
    [InlineData("[20, 30]", "c(20, 30)")]
    [InlineData("[20, 30]", "[20,30]")]
    [InlineData("[20, 30]", "seq(20, 30, by = 10)")]
    [InlineData("[20, 30]", "[20:20, 30]")]
    [InlineData("[alpha,", "[Alpha,")]
    [InlineData("future(3, 18)", "future(3,18)")]
    [InlineData(
        "\n    alpha: gamma(2 * true_alpha, 2)\n    lambda: gamma(2, 1)",
        " {alpha: gamma(2 * true_alpha, 2), lambda: gamma(2, 1)}")]
    [InlineData("# Étude", "```yaml\n---")]
    public void Spelling_GivesTheCleanStudy(string clean, string typed)
    {
        Assert.Contains(clean, Clean);
        Assert.Equal(Parse(Clean).Content(), Parse(Clean.Replace(clean, typed, StringComparison.Ordinal)).Content());
    }

    [Theory]
    [InlineData(65001, "α")]
    [InlineData(1200, "α")]
    [InlineData(1201, "α")]
    [InlineData(1252, "alpha")]
    [InlineData(1253, "α")]
    public void Encoding_GivesTheCleanStudy(int codePage, string alpha)
    {
        using var folder = new Folder();
        Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        byte[] text = encoding.GetBytes(Clean.Replace("alpha", alpha, StringComparison.Ordinal));
        Assert.Equal(
            Parse(Clean).Content(),
            StudyReader.Read(folder.Write("s.yaml", [.. encoding.GetPreamble(), .. text])).Content());
    }

    [Fact]
    public void AnchorsAndMergeKeys_AreExpanded() => Assert.Equal(
        ["20 5", "20 9"],
        Complete("censoring:\n  - &base {scheme: type-2, n: 20, r: 5}\n  - {<<: *base, r: 9}").Plans());
}
