using MathNet.Numerics.Statistics;
using SimFarm.SimRunner.Formatting;
using SimFarm.SimRunner.Measures;
using SimFarm.SimRunner.Reports.Comparison;
using SimFarm.SimRunner.Reports.Plots;

namespace SimFarm.SimRunner.Reports.StudyReport;

/// <summary>Charts of one cell, with its estimators down the side and a panel for each target.</summary>
internal static class CellCharts
{
    /// <summary>Enough to place a 2.5% quantile within a pixel or two.</summary>
    public const int MostReplications = 20_000;

    public static Chart Distributions(
        string where, List<SummaryRow> rows, Func<SummaryRow, IEnumerable<Replicate>> replicates) =>
        Draw($"Distribution of the estimates{(where.Length > 0 ? " at " : "")}{where}", rows, Title, Truth, (row, y) =>
        {
            double[] sorted =
            [
                .. replicates(row).Take(MostReplications).Where(one => one.IsUsable)
                    .Select(one => row.Truth is null ? one.Value - one.Truth : one.Value).Order(),
            ];
            Point At(double p) => new(SortedArrayStatistics.Quantile(sorted, p), y);
            return
            [
                new Layer.Segments([(At(0.025), At(0.975))]) { Series = 0, Legend = "Middle 95%" },
                new Layer.Segments([(At(0.25), At(0.75))]) { Series = 5, Thickness = 8, Legend = "Middle 50%" },
                new Layer.Markers([At(0.5)]) { Series = 0, Legend = "Median" },
            ];
        });

    /// <summary>For a study of one cell, which has no design to plot against.</summary>
    public static Chart Estimators(Measure measure, List<SummaryRow> rows, Findings findings) => Draw(
        Wording.Capitalized(measure.Phrase),
        rows,
        row => $"{measure.Heading} of {Wording.Symbols(row.Target)}",
        row => MeasureCharts.Guides(measure, Orientation.Vertical, rows.Select(findings.LevelOf), row.Replications),
        (row, y) =>
        {
            var (value, error) = measure.In(row);
            double margin = EstimatorRanking.Critical * (error ?? 0);
            return
            [
                new Layer.Segments([(new Point(value - margin, y), new Point(value + margin, y))]) { Series = 0 },
                new Layer.Markers([new Point(value, y)]) { Series = 0 },
            ];
        });

    private static string Title(SummaryRow row) => (row.Truth is null ? "Error in " : "") + Wording.Symbols(row.Target);

    private static Layer[] Truth(SummaryRow row) =>
        [new Layer.Rule(Orientation.Vertical, row.Truth ?? 0) { Legend = "Truth" }];

    private static Chart Draw(
        string title,
        List<SummaryRow> rows,
        Func<SummaryRow, string> axis,
        Func<SummaryRow, Layer[]> guides,
        Func<SummaryRow, int, Layer[]> draw)
    {
        var set = new CurveSet("", rows);
        var estimators = new Scale("") { Categories = [.. rows.DistinctBy(Terminology.Estimator).Select(set.Legend)] };
        var panels = rows.GroupBy(row => row.Target).Select(target => new Panel(
            "", new Scale(axis(target.First())), estimators,
            [.. guides(target.First()), .. target.SelectMany(row => draw(row, set.Place(row)))]));
        int line = set.Estimators.Count > 8 ? 17 : 26;
        return new Chart(title, [.. panels]) { PanelHeight = 75 + (Math.Max(3, set.Estimators.Count) * line) };
    }
}
