using SimFarm.SimRunner.Measures;
using SimFarm.SimRunner.Reports.Comparison;
using SimFarm.SimRunner.Reports.Plots;

namespace SimFarm.SimRunner.Reports.StudyReport;

/// <summary>
/// The horizontal axis of a panel: one number that tells its cells apart, or else their settings as labels.
/// </summary>
internal sealed class Abscissa
{
    /// <summary>As many labels as a panel has room for.</summary>
    public const int MostCategories = 14;

    // With no more cells than this, labels can also show the settings that move with the number.
    private const int FewCells = 6;

    private readonly Dictionary<int, double> positions;
    private readonly double gap;

    public Abscissa(IReadOnlyList<Dimension> dimensions, IEnumerable<SummaryRow> rows)
    {
        List<SummaryRow> cells = [.. rows.OnePerCell()];
        List<Dimension> varying = [.. dimensions.Where(dimension => dimension.VariesIn(cells))];
        varying = varying.Count > 0
            ? varying
            : [.. dimensions.Where(dimension => dimension.Value(cells[0]) is not null)];
        Dimension? number = Number(varying, cells);
        IsOrdered = number is not null;
        cells = number is null ? cells : [.. cells.OrderBy(number.Number)];
        if (number is not null && cells.Count > 2 && (varying.Count == 1 || cells.Count > FewCells))
        {
            positions = cells.ToDictionary(cell => cell.Cell, cell => number.Number(cell)!.Value);
            double[] at = [.. positions.Values];
            bool growsByFactors = at[0] > 0 && at[^1] >= 8 * at[0] && at[^1] - at[^2] > 2 * (at[1] - at[0]);
            Scale = new Scale(number.Heading) { Logarithmic = growsByFactors };
            at = Scale.Logarithmic ? Array.ConvertAll(at, Math.Log) : at;
            gap = Math.Min(at.Zip(at[1..], (left, right) => right - left).Min(), (at[^1] - at[0]) / 10);
            Scale = gap >= (at[^1] - at[0]) / 10 ? Scale with { Ticks = [.. positions.Values] } : Scale;
            return;
        }

        positions = cells.Index().ToDictionary(cell => cell.Item.Cell, cell => (double)cell.Index);
        Scale = Labelled(varying, cells);
        gap = IsOrdered ? 0.35 : 1;
    }

    public Scale Scale { get; }

    /// <summary>Whether a line between neighbours means anything.</summary>
    public bool IsOrdered { get; }

    public static bool Fits(List<Dimension> dimensions, List<SummaryRow> cells) =>
        cells.Count <= MostCategories || Number(dimensions, cells) is not null;

    /// <summary>The series stand a little apart, so that their error bars do not hide each other.</summary>
    public double Position(SummaryRow row, int series, int of)
    {
        double shift = 0.65 * gap * (series - ((of - 1) / 2.0)) / of;
        return Scale.Logarithmic ? positions[row.Cell] * Math.Exp(shift) : positions[row.Cell] + shift;
    }

    /// <summary>An axis with a label for each cell.</summary>
    public static Scale Labelled(List<Dimension> varying, List<SummaryRow> cells)
    {
        if (varying is [{ Name: "scheme" } scheme, .. var settings])
        {
            // Schemes share few settings, so each cell names only those that set it apart within its scheme.
            var alike = cells.ToLookup(scheme.Plain);
            var labels = from cell in cells
                         let name = scheme.Plain(cell)
                         select $"{name} {Label(settings.Where(one => one.VariesIn(alike[name])), cell)}".TrimEnd();
            return new Scale("Plan") { Categories = [.. labels] };
        }

        return new Scale(string.Join(", ", Dimensions.Tuples(varying).Select(Dimensions.Heading)))
        {
            Categories = [.. cells.Select(cell => Label(varying, cell))],
        };

        static string Label(IEnumerable<Dimension> some, SummaryRow cell) =>
            string.Join(", ", Dimensions.Tuples(some).Select(tuple => Dimensions.Label(tuple, cell)));
    }

    /// <summary>The first setting that varies, if it alone tells the cells apart.</summary>
    private static Dimension? Number(List<Dimension> dimensions, List<SummaryRow> cells) =>
        dimensions.Find(dimension => dimension.VariesIn(cells)) is { } first
        && cells.Select(first.Number).OfType<double>().Distinct().Count() == cells.Count ? first : null;
}
