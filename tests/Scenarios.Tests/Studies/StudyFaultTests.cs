using SimFarm.Scenarios.Tests.Support;
using static SimFarm.Scenarios.Tests.Support.StudyText;

namespace SimFarm.Scenarios.Tests.Studies;

public class StudyFaultTests
{
    private const string Typed = "family:\n  parameters: [shape, scale]\n";
    private const string Bayes = "methods: [metropolis]\n";

    [Theory]
    [InlineData("seed: 1\nreplicatons: 5", "2:1", "Did you mean 'replications'?")]
    [InlineData("family: weibul", "1:9", "Did you mean 'weibull'?")]
    [InlineData("methods: [mle, percentlie]", "1:16", "Did you mean 'percentile'?")]
    [InlineData("methods:\n  - percentile: {resampls: 500}", "2:18", "Did you mean 'resamples'?")]
    [InlineData("censoring: {scheme: dubly, n: 9, r: 2, s: 7}", "1:21", "Did you mean 'doubly'?")]
    [InlineData("censoring: {sheme: type-2, n: 9, r: 3}", "1:13", "Did you mean 'scheme'?")]
    [InlineData("theta: {shap: 1, scale: 1}", "1:9", "Did you mean 'shape'?")]
    [InlineData("targets: [reliabilty(1)]", "1:11", "Did you mean 'reliability'?")]
    [InlineData("intervals: [wlad]", "1:13", "Did you mean 'wald'?")]
    [InlineData(Bayes + "priors: {p: {shape: gama(1, 1), scale: flat}}", "2:21", "Did you mean 'gamma'?")]
    [InlineData(Bayes + "priors: {p: {shape: gamma(true_shap, 1), scale: flat}}", "2:27", "Did you mean 'true_shape'?")]
    [InlineData(Bayes + "priors: {p: {shape: flat}}", "2", "needs 'scale'")]
    [InlineData(Bayes, "1", "needs 'priors'")]
    [InlineData("theta: {shape: -1, scale: 1}", "1:16", "must be positive")]
    [InlineData("theta: {shape: 1}", "1", "needs 'scale'")]
    [InlineData("theta: {shape: [0,5, 1,5], scale: 1}", "1", "ambiguous")]
    [InlineData("theta: {shape: 1, scale: 1,500}", "1", "ambiguous")]
    [InlineData("theta: {shape: {from: 2, to: 1}, scale: 1}", "1", "do not lead")]
    [InlineData(
        "censoring:\n  - {scheme: doubly, n: 9, r: 1, s: 4}\n  - {scheme: doubly, n: 9, r: 5, s: 4}", "3", "r = 5")]
    [InlineData("censoring: {scheme: type-2, n: 9, r: 0.5 * n}", "1", "floor(")]
    [InlineData("censoring: {scheme: type-2, n: [9, -9], r: 2}", "1", "at least")]
    [InlineData("censoring: {scheme: progressive, n: 9, removals: [1, 1]}", "1", "n is 9")]
    [InlineData("censoring: {scheme: complete, n: 50,100}", "1", "one number or several")]
    [InlineData("theta: {shape: [1 200], scale: 1}", "1", "one number or several")]
    [InlineData("censoring: {scheme: type-2, n: 9, r: 80%}", "1", "floor(0.8 * n)")]
    [InlineData("level: 0.95%", "1", "95%")]
    [InlineData(Typed + "  cdf: [1 - exp(-x / scale)]^shape", "3", "round brackets")]
    [InlineData("fixed: {shape: 3}", "3", "fixed at 3")]
    [InlineData("fixed: {shape: 2, scale: 1}", "1", "nothing left")]
    [InlineData("sweep: {n: [1, 2]}", "1", "already names")]
    [InlineData("sweep: {bias: [1, 2]}", "1", "already names")]
    [InlineData("generate: gamma\ntheta: {shape: 1, rate: 1}\ntargets: [scale]", "3", "scale")]
    [InlineData(Typed + "  cdf: 1 - exp(-(x / scale)^shape", "3", "")]
    [InlineData(Typed + "  cdf: 1 - exp(-(x / scal)^shape)", "3:22", "Did you mean 'scale'?")]
    [InlineData(Typed + "  cdf: exp(-(x / scale)^shape)", "3", "")]
    [InlineData(Typed + "  cdf: 1 - exp(-(x / scale)^shape)\n  pdf: exp(-x)", "4", "pdf")]
    [InlineData("replications: 10.000", "1", "ambiguous")]
    [InlineData("replications: 0", "1", "at least 1")]
    [InlineData("replications: {min: 9, max: 5, mcse: {cp: 0.1}}", "1", "greater than")]
    [InlineData("replications: {mcse: {hits: 0.1}}", "1", "cp")]
    [InlineData("level: 1.5", "1", "between 0 and 1")]
    [InlineData("seed: 1\nSeed: 2", "2", "given twice")]
    [InlineData("theta:\n\tshape: 1", "2", "tab")]
    [InlineData("name: a\nseed:5", "2", "space after the colon")]
    [InlineData("name: a\nseed = 5", "2", "with a colon")]
    [InlineData("seed: 1\n---\nseed: 2", "3", "second document")]
    public void Fault_NamesItsPlaceAndCause(string lines, string place, string cause) =>
        Refusal.Check(() => Complete(lines), $"study.yaml:{place}", cause);

    [Fact]
    public void AnalysisFile_PointsToItsCommand() =>
        Refusal.Check(() => Parse("family: weibull\ndata: [1, 2]"), "study.yaml:2", "simfarm fit");

    [Theory]
    [InlineData("../out")]
    [InlineData("..")]
    [InlineData("a/../../b")]
    [InlineData("/etc/cron.d")]
    [InlineData(@"..\up")]
    [InlineData(@"C:\temp")]
    [InlineData("~/x")]
    public void Name_ThatIsAPath_IsRefused(string name) =>
        Refusal.Check(() => Complete($"name: {name}"), "study.yaml:1", "path");

    [Fact]
    public void Name_WithASlash_StaysOneFolder() => Assert.Equal("MLE-Bayes", Complete("name: MLE/Bayes").Name);
}
