using SimFarm.SimRunner.Measures;
using SimFarm.SimRunner.Reports.Comparison;
using SimFarm.SimRunner.Reports.Pages;

namespace SimFarm.SimRunner.Reports.StudyReport;

/// <summary>The tables of results and of ranks in a study's report, a screenful at a time.</summary>
internal sealed class TableSections(ShownCells shown)
{
    private const int MostCellsInTable = 30;
    private const int MostEstimatorsWithErrors = 4;

    // Ranking them takes a few seconds.
    private const int MostRankedRows = 3000;
    private const long MostRankedEstimates = 20_000_000;

    private static readonly (string Heading, Measure[] Measures)[] Medians =
    [
        ("Medians of the point estimates", [Measure.MedianBias, Measure.MedianAbsError]),
        ("Median lengths of the intervals", [Measure.MedianLength, Measure.Cp]),
    ];

    private readonly Findings findings = shown.Findings;
    private readonly List<List<SummaryRow>> cells = shown.Cells;
    private readonly List<Dimension> varying = shown.Varying;

    public IEnumerable<PageItem> Ranks(int rowsOfStudy)
    {
        var ranks = new RankTables(findings, new TableRequest { Measures = RankTables.UsualMeasures(findings) });
        if (rowsOfStudy > MostRankedRows || findings.Rows.Sum(row => row.Replications) > MostRankedEstimates)
        {
            yield return new PageItem.Paragraph(
                "The study is too large to rank here; `simfarm table --ranks` does it.");
            yield break;
        }

        foreach (Contest contest in ranks.Contests())
        {
            ContestTables tables = ranks.Of(contest);
            if (contest.Cells.Count > 1)
            {
                yield return new PageItem.Tabular(tables.Overall());
            }

            yield return new PageItem.Choice(
            [
                .. EvenSpread.Chunks(contest.Cells, MostCellsInTable).Select(page => (
                    Dimensions.Describe(varying, page[0].Example, page[^1].Example),
                    (PageItem)new PageItem.Tabular(tables.Values(page)))),
            ]);
        }
    }

    public IEnumerable<PageItem> Tables()
    {
        yield return new PageItem.ErrorSwitch(
            cells[0].Where(Measure.Mse.AppliesTo).DistinctBy(Terminology.Estimator)
                .Count() <= MostEstimatorsWithErrors);
        var request = new TableRequest { ShowErrors = true };
        List<Dimension> theta = varying.FindAll(dimension => dimension.Role == Role.Theta);
        var byTheta = cells.GroupBy(cell => Dimensions.Describe(theta, cell[0])).ToList();
        var pages = (cells.Count > MostCellsInTable && cells.Count >= 4 * byTheta.Count
            ? byTheta
            : cells.GroupBy(_ => ""))
            .SelectMany(group => EvenSpread.Chunks([.. group], MostCellsInTable)).ToList();
        var usual = TableRequest.UsualFor(findings).Measures.GroupBy(measure => measure.OfIntervals)
            .Select(kind => (kind.Key ? "Intervals" : "Point estimates", kind.ToArray()));
        foreach (var (heading, measures) in usual.Concat(Medians))
        {
            TableRequest wanted = request with { Measures = measures };
            List<(string, PageItem)> tables =
            [
                .. from page in pages
                   let rows = page.SelectMany(cell => cell).ToList()
                   where rows.Exists(row => measures[0].IsMedian
                       ? measures[0].Of(row) is not null || measures[0].IsInfinite(row)
                       : measures[0].AppliesTo(row))
                   let table = new ResultTables(findings with { Rows = rows }, wanted).Build().Single()

                   // The switch says so, and stays true when it is off.
                   let plain = table with { Remarks = [.. table.Remarks.Except([ResultTables.ErrorsRemark])] }
                   select (Dimensions.Describe(varying, rows[0], rows[^1]), (PageItem)new PageItem.Tabular(plain)),
            ];
            if (tables.Count > 0)
            {
                yield return new PageItem.Subheading(heading);
                yield return new PageItem.Choice(tables);
            }
        }
    }
}
