using SimFarm.SimRunner.Measures;

namespace SimFarm.SimRunner.Reports.Comparison;

/// <summary>
/// Rivals measured anew on the replications in which all of them gave a value. On its own replications, an estimator
/// that fails on the hard samples would win on the easy ones that remain.
/// </summary>
/// <param name="Findings">Gives those replications for <paramref name="Rows"/>.</param>
/// <param name="Rows">One for each rival; null for one that is not compared.</param>
internal sealed record SharedReplications(Findings Findings, SummaryRow?[] Rows)
{
    // One that leaves out more would leave the others little to be compared on.
    private const double MostLeftOut = 0.5;

    public static SharedReplications Of(Findings findings, Measure measure, IEnumerable<SummaryRow?> rivals)
    {
        SummaryRow?[] rows = [.. rivals.Select(row =>
            row is not null && measure.Of(row) is not null && LeftOut(row, measure) <= MostLeftOut ? row : null)];
        List<SummaryRow> compared = [.. rows.OfType<SummaryRow>()];
        if (findings.Replicates is not { } replicates || compared.Count < 2 || !Differ(compared, measure))
        {
            return new(findings, rows);
        }

        var scoring = new Scoring(findings, measure);
        List<bool> isShared = [.. compared.Select(row => replicates(row).Select(scoring.Counts))
            .Aggregate((all, own) => all.Zip(own, (first, second) => first && second))];
        var sources = new Dictionary<SummaryRow, SummaryRow>(ReferenceEqualityComparer.Instance);
        return new(findings with { Replicates = row => Shared(sources[row]) }, Array.ConvertAll(rows, Remeasured));

        IEnumerable<Replicate> Shared(SummaryRow row) =>
            replicates(row).Zip(isShared).Where(one => one.Second).Select(one => one.First);

        SummaryRow? Remeasured(SummaryRow? row)
        {
            if (row is null || Measured(row, Shared(row)) is not { } shared || measure.Of(shared) is null)
            {
                return null;
            }

            sources[shared] = row;
            return shared;
        }
    }

    /// <summary>What a reader must know of a comparison of these rows, if they leave replications out.</summary>
    public static IEnumerable<string> Rules(
        Findings findings, Measure measure, IEnumerable<SummaryRow> rows, string ifLeftOut = "is not compared")
    {
        var contests = rows.Where(row => measure.Of(row) is not null).GroupBy(row => (row.Cell, row.Target, row.Level))
            .Select(rivals => rivals.ToList()).Where(rivals => rivals.Count > 1 && Differ(rivals, measure)).ToList();
        if (contests.Count == 0)
        {
            yield break;
        }

        string value = measure.IsOfClosedIntervals ? "a finite length" : "a value";
        yield return findings.Replicates is null
            ? $"Each estimator is judged on the replications in which it gave {value}, and these may differ."
            : $"Estimators are compared on the replications in which all of them gave {value}.";
        if (contests.Exists(rivals => rivals.Exists(row => LeftOut(row, measure) > MostLeftOut)))
        {
            yield return $"One that gave {value} in under half of the replications {ifLeftOut}.";
        }
    }

    private static bool Differ(List<SummaryRow> rivals, Measure measure) =>
        rivals.Exists(row => LeftOut(row, measure) > 0 || row.Replications != rivals[0].Replications);

    /// <summary>An open interval spares the average length a hard sample, just as a failure does.</summary>
    private static double LeftOut(SummaryRow row, Measure measure) =>
        (row.Failed + (measure.IsOfClosedIntervals ? Measure.OpenShareOf(row) * (row.Replications - row.Failed) : 0))
        / row.Replications;

    private static SummaryRow Measured(SummaryRow row, IEnumerable<Replicate> replicates)
    {
        var (points, intervals) = (new PointMeasures(), new IntervalMeasures());
        foreach (var (value, upper, truth) in replicates)
        {
            if (row.Interval is null)
            {
                points.Add(value, truth);
            }
            else
            {
                intervals.Add(value, upper, truth);
            }
        }

        IMeasures measures = row.Interval is null ? points : intervals;
        return row with { Replications = measures.Count, Failed = 0, Measures = measures.ByName };
    }
}
