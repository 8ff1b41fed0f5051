using SimFarm.Scenarios.Analyses;

namespace SimFarm.SimRunner.Fitting;

/// <summary>The findings on complete data, and on each sample that was cut out of them.</summary>
internal sealed record CutFindings(FitFindings Whole, IReadOnlyList<(CutSample Sample, FitFindings Findings)> Cuts)
{
    /// <summary>The complete data come first.</summary>
    public IEnumerable<(string Name, FitFindings Findings)> All =>
        Cuts.Select(cut => (cut.Sample.Name, cut.Findings)).Prepend((CutSection.WholeName, Whole));

    public static CutFindings Of(Analysis analysis, int threads) => new(
        FitFindings.Of(analysis, threads), [.. analysis.Cuts.Select(
            cut => (cut, FitFindings.Of(cut.Analysis with { Bootstrap = analysis.Bootstrap }, threads)))]);
}
