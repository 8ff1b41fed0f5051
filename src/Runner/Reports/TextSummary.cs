using SimFarm.SimRunner.Engine;
using SimFarm.SimRunner.Formatting;
using SimFarm.SimRunner.Measures;
using SimFarm.SimRunner.Reports.Comparison;
using SimFarm.SimRunner.Reports.Tables;
using SimFarm.SimRunner.Storage;

namespace SimFarm.SimRunner.Reports;

/// <summary>
/// What a run ends with: a screenful or two of its tables, and what needs attention in all of its cells.
/// </summary>
internal static class TextSummary
{
    private const int MostSummaryRows = 150;
    private const int MostCells = 12;
    private const int MostCaveats = 12;

    // Reading more back would keep the user waiting for a table that `simfarm table` can rank at leisure.
    private const long MostEstimatesRanked = 2_000_000;

    /// <param name="rows">The study's summary, in which every cell has as many rows.</param>
    /// <param name="output">Where the text goes.</param>
    /// <param name="folder">Where its replications are. With them, the best estimators are marked.</param>
    public static void Write(IEnumerable<SummaryRow> rows, TextWriter output, FolderLayout? folder = null)
    {
        // The rows may be far more than memory holds.
        rows = rows.Where(row => row.Replications > 0);
        int cells = rows.OnePerCell().Count();
        if (cells == 0)
        {
            return;
        }

        int firstCell = rows.First().Cell;
        List<SummaryRow> sample = [.. rows.TakeWhile(row => row.Cell == firstCell)];
        int shown = Math.Clamp(MostSummaryRows / sample.Count, 1, Math.Min(cells, MostCells));
        List<SummaryRow> first = [.. rows.Take(shown * sample.Count)];
        bool hasRivals = sample.CountBy(row => (row.Target, row.Interval is null, row.Level))
            .Any(rivals => rivals.Value > 1);
        bool isRanked = hasRivals && folder is not null && first.Sum(row => row.Replications) <= MostEstimatesRanked;
        Findings findings = isRanked
            ? StudyFindings.Of(ResultsFolder.Open(folder!.Root), first)
            : StudyFindings.Unpaired(first, folder is null ? null : Manifest.Find(folder));
        TableRequest usual = TableRequest.UsualFor(findings);
        TableRequest request = isRanked ? usual : usual with { Ranked = [] };
        TableWriter.Write(new ResultTables(findings, request).Build(), TableFormat.Text, output);
        if (shown == cells)
        {
            return;
        }

        output.WriteLine();
        output.WriteLine($"That is {shown} of {Wording.Count(cells)} cells; `simfarm table` prints them all.");
        // The run lists the failures itself.
        List<string> caveats = StudyCaveats.Items(rows.Select(row => row with { Failed = 0 }));
        output.Write(caveats.Count > 0 ? "In the whole study:" + output.NewLine : "");
        foreach (string caveat in caveats.Take(MostCaveats))
        {
            PlainTable.WriteWrapped(caveat, "- ", PlainTable.TerminalWidth, output);
        }

        if (caveats.Count > MostCaveats)
        {
            output.WriteLine($"- {caveats.Count - MostCaveats} more, which `simfarm report` lists.");
        }
    }
}
