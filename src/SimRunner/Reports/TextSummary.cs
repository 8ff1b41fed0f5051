using SimFarm.SimRunner.Measures;
using SimFarm.SimRunner.Reports.Comparison;
using SimFarm.SimRunner.Reports.Tables;

namespace SimFarm.SimRunner.Reports;

/// <summary>What a run ends with: a screenful or two of its tables, and what needs attention in all of its cells.</summary>
internal static class TextSummary
{
    private const int MostSummaryRows = 150;
    private const int MostCells = 12;
    private const int MostCaveats = 12;

    public static void Write(IReadOnlyList<SummaryRow> rows, TextWriter output) => Write(new Findings(rows), output);

    public static void Write(Findings findings, TextWriter output)
    {
        var cells = findings.Rows.Where(row => row.Replications > 0).GroupBy(row => row.Cell).ToList();
        if (cells.Count == 0)
        {
            return;
        }

        int shown = Math.Clamp(MostSummaryRows / cells[0].Count(), 1, Math.Min(cells.Count, MostCells));
        var request = findings.Replicates is null ? new TableRequest { Ranked = [] } : new TableRequest();
        var tables = new ResultTables(findings with { Rows = [.. cells.Take(shown).SelectMany(cell => cell)] }, request).Build();
        TableWriter.Write(tables, TableFormat.Text, output);
        if (shown == cells.Count)
        {
            return;
        }

        output.WriteLine();
        output.WriteLine($"That is {shown} of {Wording.Count(cells.Count)} cells; `simfarm table` prints them all.");
        List<string> caveats = Attention.Items(findings.Rows);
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
