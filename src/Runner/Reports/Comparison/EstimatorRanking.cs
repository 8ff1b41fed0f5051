using SimFarm.SimRunner.Formatting;
using SimFarm.SimRunner.Measures;
using SimFarm.SimRunner.Reports.Tables;

namespace SimFarm.SimRunner.Reports.Comparison;

/// <summary>Finds the best estimator of one target in one cell, and those that it does not beat.</summary>
internal sealed class EstimatorRanking(Findings findings, Measure measure)
{
    /// <summary>The two-sided 5% point of the normal law.</summary>
    public const double Critical = 1.959963984540054;

    // An estimator that fails on the hard samples would win on the easy ones that remain.
    private const double ExtraFailuresAllowed = 0.05;

    // A short interval is no merit if it does not cover. Bradley's (1978) liberal bound: 1.5 times the nominal rate of
    // misses.
    private const double MissesAllowed = 1.5;

    // One wild estimate inflates the test's standard error, and would save the very estimator that made it. So the best
    // also wins if it does with each of its leads capped at this many times its MSE, which can only understate them.
    private const double WildError = 20;

    private readonly Scoring scoring = new(findings, measure);

    public static IReadOnlyList<Measure> Rankable { get; } =
    [
        Measure.Bias, Measure.Mse, Measure.Rmse, Measure.Ail, Measure.Cp,
        Measure.MedianBias, Measure.MedianAbsError, Measure.MedianLength, Measure.Mae,
        Measure.Mre, Measure.RelativeBias,
    ];

    public string Meaning => measure.IsBias ? $"smallest absolute {measure.Phrase}"
        : measure == Measure.Cp ? "CP nearest to the nominal level"
        : measure.IsLength && findings.Level is { } level
            ? $"shortest {(measure.IsMedian ? "median " : "")}of the intervals whose CP is not clearly below "
                + (findings.Rows.Any(row => row.Level is not null)
                    ? "their level"
                    : Wording.Number(LeastCoverage(level)))
        : $"smallest {(measure.IsMedian ? measure.Phrase : measure.Heading)}";

    /// <summary>Rivals have the same cell, target and level.</summary>
    public IEnumerable<(SummaryRow Row, Mark Mark)> MarksInEachCell(IEnumerable<SummaryRow> rows) =>
        rows.GroupBy(row => (row.Cell, row.Target, row.Level)).SelectMany(Marks);

    /// <summary>The marks of those rivals that get one.</summary>
    public IEnumerable<(SummaryRow Row, Mark Mark)> Marks(IEnumerable<SummaryRow> rivals)
    {
        List<SummaryRow> scored = [.. rivals.Where(row => measure.Of(row) is not null && row.Replications > 1)];
        if (scored.Count < 2)
        {
            return [];
        }

        double fewestFailures = scored.Min(LeftOutShare);
        List<SummaryRow> eligible =
            [.. scored.Where(row => LeftOutShare(row) <= fewestFailures + ExtraFailuresAllowed && Covers(row))];

        // Even a few failures can flatter a value. Its lead must then hold on the samples where both estimators gave a
        // value.
        while (eligible.MinBy(Distance) is { } leader && LeftOutShare(leader) > 0
            && eligible.Exists(rival => Beats(rival, leader)))
        {
            eligible.Remove(leader);
        }

        return eligible.MinBy(Distance) is not { } best ? [] : eligible
            .Select(row =>
                (Row: row,
                    Mark: Distance(row) == Distance(best) ? Mark.Best : Beats(best, row) ? Mark.None : Mark.Tied))
            .Where(entry => entry.Mark != Mark.None);
    }

    public static double LeastCoverage(double level) => 1 - (MissesAllowed * (1 - level));

    public static bool Undercovers(SummaryRow row, double level) =>
        Measure.Cp.Of(row) is { } coverage && coverage.Value + (Critical * (coverage.Mcse ?? 0)) < LeastCoverage(level);

    /// <summary>An open interval spares the average length a hard sample, just as a failure does.</summary>
    private double LeftOutShare(SummaryRow row) =>
        (row.Failed + (measure.IsOfClosedIntervals ? Measure.OpenShareOf(row) * (row.Replications - row.Failed) : 0))
        / row.Replications;

    private bool Covers(SummaryRow row) =>
        !measure.IsLength || findings.LevelOf(row) is not { } level || !Undercovers(row, level);

    private double Distance(SummaryRow row) => scoring.Distance(row);

    private bool Beats(SummaryRow best, SummaryRow rival)
    {
        if (findings.Replicates is not { } replicates)
        {
            return Distance(rival) - Distance(best) > Critical * double.Hypot(Error(best), Error(rival));
        }

        Moments difference = default, capped = default;
        long count = 0;
        double bestSign = Math.Sign(scoring.Offset(best)), rivalSign = Math.Sign(scoring.Offset(rival));
        double cap = measure.IsOfSquares ? WildError * (Measure.Mse.Of(best)?.Value ?? 0) : double.PositiveInfinity;
        Func<Replicate, double> ourScore = scoring.Score(best), theirScore = scoring.Score(rival);
        foreach (var (ours, theirs) in replicates(best).Zip(replicates(rival)))
        {
            if (scoring.Counts(ours) && scoring.Counts(theirs))
            {
                double lead = (rivalSign * theirScore(theirs)) - (bestSign * ourScore(ours));
                difference.Add(lead, 1.0 / ++count);
                capped.Add(Math.Min(lead, cap), 1.0 / count);
            }
        }

        return difference.Mean > Critical * difference.StandardError(count)
            || capped.Mean > Critical * capped.StandardError(count);

        double Error(SummaryRow row) => measure.Of(row)!.Value.Mcse ?? double.PositiveInfinity;
    }
}
