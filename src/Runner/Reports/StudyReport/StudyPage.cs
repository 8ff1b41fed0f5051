using SimFarm.Scenarios;
using SimFarm.Scenarios.Studies;
using SimFarm.SimRunner.Engine;
using SimFarm.SimRunner.Formatting;
using SimFarm.SimRunner.Measures;
using SimFarm.SimRunner.Reports.Comparison;
using SimFarm.SimRunner.Reports.Pages;

namespace SimFarm.SimRunner.Reports.StudyReport;

/// <summary>The report of a study. What would not fit on a screen goes behind a menu.</summary>
internal sealed class StudyPage
{
    public const string Narrow = "The report's --where option chooses others.";

    // These bound the work. The page bounds its own size.
    private const int MostShownRows = 30_000;
    private const int MostRowsInCell = 2000;
    private const int MostCaveats = 12;

    private readonly ResultsFolder folder;
    private readonly IReadOnlyList<string> conditions;

    // All the chosen rows, and as many of them as plots and tables can show.
    private readonly Findings whole, findings;

    public StudyPage(ResultsFolder folder, IReadOnlyList<string> conditions)
    {
        (this.folder, this.conditions) = (folder, conditions);
        List<SummaryRow> rows = Filter.Apply(StudyFindings.Rows(folder), conditions);
        IReadOnlyList<SummaryRow> shown = Excerpt.Of(rows, new Dimensions(rows), MostShownRows);
        findings = StudyFindings.Of(folder, shown);
        findings = findings with { Reference = Efficiencies.ReferenceIn(folder.Rows) };

        // Pairing reads every replication again, which would take as long as the study.
        whole = shown.Count == rows.Count ? findings : findings with { Rows = rows, Replicates = null };
    }

    public Page Build()
    {
        Study? study = ReadStudy();
        var description = new StudyDescription(whole.Rows, folder.Manifest, study);
        var shown = new ShownCells(findings);
        var (plots, tables) = (new PlotSections(shown), new TableSections(shown));
        Findings compared = whole.Rows.Count / description.Cells > MostRowsInCell ? findings : whole;
        PageItem[] listing = folder.Record.Text is { } text ? [new PageItem.Listing("The study file", text)] : [];
        return new Page(
            folder.Manifest.Name,
            $"{Wording.Count(description.Cells, "cell")}{(conditions.Count > 0 ? " where " : "")}"
                + $"{Wording.List(conditions)} · "
                + $"{Terminology.Replications(description.Rows)} · seed {folder.Manifest.Seed} · SimFarm "
                + $"{folder.Manifest.ProgramVersion}",
            [
                new Section("Sensitivity", [.. plots.Sensitivity(compared)]),
                new Section("Set-up", [new PageItem.Facts(description.Facts()), .. listing]),
                new Section("Methods paragraph", [new PageItem.Quotation(MethodsParagraph.Write(description))]),
                new Section("Needs attention", NeedsAttention(study)),
                new Section(
                    "Which wins",
                    [.. plots.Plotted.Intersect(new TableRequest().Ranked).SelectMany(one => Winners(compared, one))]),
                new Section("Ranks", [.. tables.Ranks(whole.Rows.Count)]),
                new Section("Plots", [.. plots.Plots()]),
                new Section("Heat maps", [.. plots.HeatMaps()]),
                new Section("Tables", [.. tables.Tables()]),
            ]);
    }

    private static PageItem[] Winners(Findings compared, Measure measure) =>
        Standings.Of(compared, measure) is { } table ? [new PageItem.Tabular(table)] : [];

    // A folder whose study file is lost, or names somebody's own method, still deserves a report.
    private Study? ReadStudy()
    {
        try
        {
            return folder.Study;
        }
        catch (InputException)
        {
            return null;
        }
    }

    private List<PageItem> NeedsAttention(Study? study)
    {
        List<string> items =
        [
            .. folder.IsComplete ? [] : new[] { "The study is unfinished. These are the results so far." },
            .. ReferenceEquals(whole, findings) ? [] : new[]
            {
                $"The study is large, so its plots and tables of results show {Wording.Count(findings.Rows.Count)} of "
                    + $"the {Wording.Count(whole.Rows.Count)} rows, at evenly spread values of its settings. {Narrow}",
            },
            .. folder.Notes,
            .. study?.Notes ?? [],
            .. StudyCaveats.Coverage(whole),
            .. StudyCaveats.Items(whole.Rows),
        ];
        if (items.Count <= MostCaveats)
        {
            const string Nothing = "Nothing: no replication failed, and no result carries a warning.";
            return [items.Count == 0 ? new PageItem.Paragraph(Nothing) : new PageItem.Bullets(items)];
        }

        var rest = new PageItem.Folded($"{items.Count - MostCaveats} more", new PageItem.Bullets(items[MostCaveats..]));
        return [new PageItem.Bullets(items[..MostCaveats]), rest];
    }
}
