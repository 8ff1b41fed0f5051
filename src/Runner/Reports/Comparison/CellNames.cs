using SimFarm.SimRunner.Formatting;
using SimFarm.SimRunner.Measures;

namespace SimFarm.SimRunner.Reports.Comparison;

/// <summary>Names some of a study's cells: by their settings where that is short, or else by their numbers.</summary>
internal sealed class CellNames
{
    private const int MostNamed = 6, MostRuns = 20;

    // The settings of more cells than this are not held in memory.
    private const int MostDescribed = 5000;

    private readonly int count;
    private readonly List<SummaryRow> cells;
    private readonly List<Dimension> varying;

    /// <param name="rows">Read several times and not kept, since they may be far more than memory holds.</param>
    public CellNames(IEnumerable<SummaryRow> rows)
    {
        count = rows.OnePerCell().Count();
        cells = count <= MostDescribed ? [.. rows.OnePerCell()] : [];
        varying = [.. new Dimensions(cells).Design.Where(one => one.VariesIn(cells))];
    }

    /// <summary>Empty if the study has one cell.</summary>
    public string Name(CellSet some)
    {
        if (some.Count == count)
        {
            return count == 1 ? "" : "in every cell";
        }

        var numbers = some.Ascending.ToHashSet();
        List<SummaryRow> chosen = cells.FindAll(cell => numbers.Contains(cell.Cell));
        return Common(chosen) is { } condition ? $"at {condition}"
            : some.Count <= MostNamed && varying.Count > 0
                && cells.DistinctBy(cell => Dimensions.Describe(varying, cell)).Count() == count
                ? Wording.List(chosen.Select(cell => $"at {Dimensions.Describe(varying, cell)}"))
            : $"in {Wording.Count(some.Count)} of {Wording.Count(count)} cells "
                + $"(number{(some.Count > 1 ? "s" : "")} {Wording.Ranges(some.Ascending, MostRuns)})";
    }

    /// <summary>Such as "α = 1, n = 10 or 20", if just these cells meet it.</summary>
    private string? Common(List<SummaryRow> chosen)
    {
        var conditions = Dimensions.Tuples(varying)
            .Select(tuple => (Tuple: tuple, Values: Labels(tuple, chosen)))
            .Where(one => one.Values.Count < Labels(one.Tuple, cells).Count).ToList();
        return conditions.Count > 0 && conditions.TrueForAll(one => one.Values.Count <= MostNamed)
            && chosen.Count == cells.Count(
                cell => conditions.TrueForAll(one => one.Values.Contains(Dimensions.Label(one.Tuple, cell))))
            ? string.Join(", ", conditions.Select(
                one => $"{Dimensions.Heading(one.Tuple)} = {string.Join(" or ", one.Values)}"))
            : null;

        static List<string> Labels(List<Dimension> tuple, List<SummaryRow> rows) =>
            [.. rows.Select(row => Dimensions.Label(tuple, row)).Distinct()];
    }
}
