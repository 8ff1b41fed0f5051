using SimFarm.SimRunner.Measures;
using SimFarm.SimRunner.Reports.Tables;

namespace SimFarm.SimRunner.Reports.Comparison;

/// <summary>
/// Finds the best estimator of one target in one cell, and those that it does not beat, on the
/// <see cref="SharedReplications"/>.
/// </summary>
internal sealed class EstimatorRanking(Findings findings, Measure measure)
{
    /// <summary>The two-sided 5% point of the normal law.</summary>
    public const double Critical = 1.959963984540054;

    // One wild estimate inflates the test's standard error, and would save the very estimator that made it. So the best
    // also wins if it does with each of its leads capped at this many times its MSE, which can only understate them.
    private const double WildError = 20;

    private readonly Scoring scoring = new(findings, measure);

    public string Meaning => measure.IsBias ? $"smallest absolute {measure.Phrase}"
        : measure == Measure.Cp ? "CP nearest to the nominal level"
        : measure.IsLength && findings.Level is not null
            ? $"smallest {(measure.IsMedian ? "median length" : measure.Heading)} of the intervals "
                + "that do not under-cover"
        : $"smallest {(measure.IsMedian ? measure.Phrase : measure.Heading)}";

    /// <summary>Rivals have the same cell, target and level.</summary>
    public IEnumerable<(SummaryRow Row, Mark Mark)> MarksInEachCell(IEnumerable<SummaryRow> rows) =>
        rows.GroupBy(row => (row.Cell, row.Target, row.Level)).SelectMany(Marks);

    /// <summary>The marks of those rivals that get one.</summary>
    public IEnumerable<(SummaryRow Row, Mark Mark)> Marks(IEnumerable<SummaryRow> rivals)
    {
        List<SummaryRow> scored = [.. rivals.Where(row => measure.Of(row) is not null && row.Replications > 1)];
        List<SummaryRow> eligible = scored.FindAll(IsEligible);
        var shared = SharedReplications.Of(findings, measure, eligible);
        var compared = eligible.Zip(shared.Rows).Where(one => one.Second is not null)
            .Select(one => (Printed: one.First, Shared: one.Second!)).ToList();

        // The only interval that covers is the shortest that does, unless its length is wild. A lone survivor of
        // failures has beaten none.
        if (scored.Count < 2 || compared.Count == 0
            || (compared is [var (only, _)] && (eligible.Count > 1 || Caveats.IsDominated(only, measure))))
        {
            return [];
        }

        SummaryRow best = compared.Select(one => one.Shared).MinBy(Distance)!;
        return compared.Select(one => (Row: one.Printed, Mark: Distance(one.Shared) == Distance(best) ? Mark.Best
                : IsWild(one.Printed, best) || Beats(best, one.Shared, shared.Findings) ? Mark.None
                : Mark.Tied))
            .Where(entry => entry.Mark != Mark.None);
    }

    /// <summary>Whether a rival's value, which rests on other replications, looks better than this one.</summary>
    public bool SeemsBeaten(SummaryRow row, IEnumerable<SummaryRow> rivals) =>
        rivals.Any(rival => measure.Of(rival) is not null && IsEligible(rival) && Distance(rival) < Distance(row));

    /// <summary>A short interval is no merit if it does not cover.</summary>
    public bool IsEligible(SummaryRow row) => !measure.IsLength || !findings.Undercovers(row);

    /// <summary>No test can be trusted with it. A short study has no warning, so its size must tell.</summary>
    private bool IsWild(SummaryRow row, SummaryRow best) => Caveats.IsDominated(row, measure)
        || (!measure.IsBias && !measure.IsShare && Distance(row) > WildError * Distance(best));

    private double Distance(SummaryRow row) => scoring.Distance(row);

    private bool Beats(SummaryRow best, SummaryRow rival, Findings shared)
    {
        if (shared.Replicates is not { } replicates)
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

        double Error(SummaryRow row) => measure.In(row).Mcse ?? double.PositiveInfinity;
    }
}
