using MathNet.Numerics;
using SimFarm.SimRunner.Formatting;
using SimFarm.SimRunner.Measures;

namespace SimFarm.SimRunner.Reports.Comparison;

/// <summary>Intervals that miss the truth too often, by more than chance and by enough to matter.</summary>
internal static class UnderCoverage
{
    // Times the nominal rate of misses. A long study finds any shortfall significant, even that of 0.949.
    private const double MissesAllowed = 1.2;

    // One side of a test at the 1% level. At 5%, a table of forty exact intervals would have one marked.
    private const double Significance = 0.005;

    public static double Limit(double level) => 1 - (MissesAllowed * (1 - level));

    /// <summary>By the exact binomial test, since a short study has too few misses for the normal law.</summary>
    public static bool IsIn(SummaryRow row, double level)
    {
        if (Measure.Cp.Of(row) is not { Value: var coverage } || coverage >= Limit(level))
        {
            return false;
        }

        double count = row.Replications - row.Failed, misses = Math.Round((1 - coverage) * count);
        return SpecialFunctions.BetaRegularized(misses, count - misses + 1, 1 - level) < Significance;
    }

    public static bool Undercovers(this Findings findings, SummaryRow row) =>
        findings.LevelOf(row) is { } level && IsIn(row, level);

    public static string Meaning(double level) =>
        $"below {Wording.Number(Limit(level))} and significantly below {Wording.Number(level)}";

    /// <summary>The row's footnote, if it needs one.</summary>
    public static IEnumerable<string> Notes(Findings findings, SummaryRow row) => findings.Undercovers(row)
        ? [$"Under-covers: the coverage is {Meaning(findings.LevelOf(row)!.Value)} (exact test at the 1% level)."]
        : [];
}
