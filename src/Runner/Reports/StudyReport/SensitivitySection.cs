using SimFarm.SimRunner.Measures;
using SimFarm.SimRunner.Reports.Comparison;
using SimFarm.SimRunner.Reports.Pages;
using SimFarm.SimRunner.Reports.Sensitivity;
using SimFarm.SimRunner.Reports.Tables;

namespace SimFarm.SimRunner.Reports.StudyReport;

/// <summary>What a sweep changes: first in sentences, and then the evidence.</summary>
internal static class SensitivitySection
{
    /// <summary>None, unless the rows have a swept name with several values.</summary>
    /// <param name="heatMaps">Follow the sentences.</param>
    public static IEnumerable<PageItem> Items(
        Findings findings, Dimensions dimensions, List<Measure> measures, IEnumerable<PageItem> heatMaps)
    {
        List<Dimension> axes =
            [.. dimensions.Design.Where(one => one.Role == Role.Sweep && one.VariesIn(findings.Rows.OnePerCell()))];
        if (axes.Count == 0)
        {
            return [];
        }

        List<List<SummaryRow>> cells = [.. findings.Rows.GroupBy(row => row.Cell, (_, rows) => rows.ToList())];
        Measure[][] kinds = [.. measures.GroupBy(measure => measure.OfIntervals, (_, kind) => kind.ToArray())];
        List<string?> moves = [], ranks = [];
        List<(string, Table?)> moveTables = [], rankTables = [];
        LowCoverage? coverage = null;
        foreach (Sweep sweep in axes.Select(axis => new Sweep(axis, dimensions, cells)))
        {
            var movements = new Movements(sweep, measures);
            moves.AddRange(kinds.Select(kind => movements.Answer(
                Array.Find(kind, measure => measure == Measure.Mse || measure == Measure.Cp) ?? kind[0])));
            moveTables.AddRange(kinds.Select(kind => (sweep.Axis.Heading, movements.Tabulate(kind))));
            foreach (Measure measure in measures.Where(one => one.IsSize).DistinctBy(one => one.OfIntervals))
            {
                var changes = new RankChanges(sweep, findings, measure);
                ranks.Add(changes.Answer());
                rankTables.Add(($"{measure.Heading} over {sweep.Axis.Heading}", changes.Tabulate()));
            }

            coverage ??= new LowCoverage(sweep, findings);
        }

        return
        [
            new PageItem.Bullets([.. moves.Concat(ranks).Append(coverage!.Answer()).OfType<string>()]),
            .. Headed("How much each measure moves", Present(moveTables).Select(table => table.Item)),
            .. heatMaps,
            .. Headed(
                "Where the ranking changes", Present(rankTables) is [_, ..] some ? [new PageItem.Choice(some)] : []),
            .. Headed("Cells that under-cover", coverage.Tabulate() is { } low ? [new PageItem.Tabular(low)] : []),
        ];
    }

    private static List<(string Name, PageItem Item)> Present(List<(string Name, Table? Table)> tables) =>
        [.. tables.Where(one => one.Table is not null).Select(one => (one.Name, new PageItem.Tabular(one.Table!)))];

    private static IEnumerable<PageItem> Headed(string heading, IEnumerable<PageItem> items) =>
        items.Any() ? items.Prepend(new PageItem.Subheading(heading)) : [];
}
