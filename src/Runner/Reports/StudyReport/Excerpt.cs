using SimFarm.SimRunner.Measures;
using SimFarm.SimRunner.Reports.Comparison;

namespace SimFarm.SimRunner.Reports.StudyReport;

/// <summary>
/// Thins a study that is too large to show. What is left is still a grid, with fewer values on its axes.
/// </summary>
internal static class Excerpt
{
    // A curve has no room for more markers.
    private const int MostValues = 200;

    /// <returns>The same list, if nothing had to go.</returns>
    public static IReadOnlyList<SummaryRow> Of(IReadOnlyList<SummaryRow> rows, Dimensions dimensions, int mostRows)
    {
        List<SummaryRow> cells = [.. rows.OnePerCell()], labels = [.. rows.DistinctBy(row => (row.Label, row.Level))];
        var whole = (cells.Count, labels.Count);
        while (true)
        {
            bool isTooLarge = Math.Min((long)cells.Count * labels.Count, rows.Count) > mostRows;
            var (axis, values) = dimensions.All.Where(one => one.Role is not (Role.Cell or Role.Measure))
                .Where(one => isTooLarge || one.IsOfDesign)
                .Select(one => (one, Values(one, one.IsOfDesign ? cells : labels)))

                // Estimators and targets go only when they outnumber the cells.
                .MaxBy(
                    one => (one.Item2.Count > 1 && one.one.IsOfDesign == (!isTooLarge || cells.Count >= labels.Count),
                        one.Item2.Count));
            if (values.Count <= (isTooLarge ? 1 : MostValues))
            {
                break;
            }

            // Every second value and the last. A row to which the axis does not apply stays.
            HashSet<object?> kept = [null, .. values.Where((_, i) => i % 2 == 0 || (i > 1 && i == values.Count - 1))];
            (axis.IsOfDesign ? cells : labels).RemoveAll(row => !kept.Contains(axis.Value(row)));
        }

        var (keptCells, keptLabels) =
            (cells.Select(row => row.Cell).ToHashSet(), labels.Select(row => (row.Label, row.Level)).ToHashSet());
        return whole == (cells.Count, labels.Count)
            ? rows
            : [.. rows.Where(row => keptCells.Contains(row.Cell) && keptLabels.Contains((row.Label, row.Level)))];
    }

    private static List<object> Values(Dimension axis, List<SummaryRow> rows) =>
        [.. rows.Select(axis.Value).OfType<object>().Distinct()];
}
