using SimFarm.SimRunner.Formatting;
using SimFarm.SimRunner.Measures;
using SimFarm.SimRunner.Reports.Comparison;
using SimFarm.SimRunner.Reports.Tables;

namespace SimFarm.SimRunner.Reports.StudyReport;

/// <summary>
/// Which estimator wins: in how many cells each is the best for a target, or is not beaten by the best.
/// </summary>
internal static class Standings
{
    /// <summary>Null if there is nothing to compare.</summary>
    public static Table? Of(Findings findings, Measure measure)
    {
        List<SummaryRow> rows = [.. findings.Rows.Where(measure.AppliesTo)];
        var ranking = new EstimatorRanking(findings, measure);
        var marks = ranking.MarksInEachCell(rows)
            .CountBy(entry => (Terminology.Estimator(entry.Row), entry.Row.Target, entry.Mark)).ToDictionary();
        if (marks.Count == 0)
        {
            return null;
        }

        var columns = (from target in rows.Select(row => row.Target).Distinct()
                       from mark in new[] { Mark.Best, Mark.Tied }
                       select (Target: target, Mark: mark)).ToList();
        var set = new CurveSet("", rows);
        var lines = rows.DistinctBy(Terminology.Estimator)
            .Select(row => (
                Name: set.Legend(row),
                Counts: columns.ConvertAll(column =>
                    marks.GetValueOrDefault((Terminology.Estimator(row), column.Target, column.Mark)))))
            .OrderByDescending(line => line.Counts.Sum()).ToList();
        var losers = lines.FindAll(line => line.Counts.Sum() == 0);
        string test = findings.Replicates is null ? "an unpaired test" : "a test on the paired replications";
        return new Table(
            $"{Wording.Capitalized(ranking.Meaning)}: the number of cells, of "
                + $"{Wording.Count(rows.OnePerCell().Count())}.",
            [measure.OfIntervals ? "Interval" : "Estimator"],
            [.. columns.Select(column =>
                new Column(Wording.Symbols(column.Target), column.Mark == Mark.Best ? "Best" : "Not beaten"))],
            [.. lines.Except(losers).Select(line =>
                new Row([line.Name], [.. line.Counts.Select(count => new Entry(Wording.Count(count)))]))])
        {
            Remarks =
            [
                $"Not beaten: the best is not better in {test} at the 5% level.",
                losers.Count switch
                {
                    0 => "",
                    <= 3 => $"In neither column anywhere: {string.Join("; ", losers.Select(line => line.Name))}.",
                    _ => $"The other {losers.Count} are in neither column anywhere.",
                },
                .. SharedReplications.Rules(findings, measure, rows),
                .. Caveats.OnUseOfTruth(rows),
            ],
        };
    }
}
