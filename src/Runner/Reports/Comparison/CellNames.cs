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
    private readonly List<(string Heading, Dictionary<int, string> Labels)> settings;

    /// <param name="rows">Read several times and not kept, since they may be far more than memory holds.</param>
    public CellNames(IEnumerable<SummaryRow> rows)
    {
        count = rows.OnePerCell().Count();
        cells = count <= MostDescribed ? [.. rows.OnePerCell()] : [];
        varying = [.. new Dimensions(cells).Design.Where(one => one.VariesIn(cells))];
        settings = Dimensions.Tuples(varying).ConvertAll(tuple =>
            (Dimensions.Heading(tuple), cells.ToDictionary(cell => cell.Cell, cell => Dimensions.Label(tuple, cell))));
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
                ? Wording.List(chosen.GroupBy(cell => settings[0].Labels[cell.Cell]).SelectMany(Places))
            : $"in {Wording.Count(some.Count)} of {Wording.Count(count)} cells "
                + $"(number{(some.Count > 1 ? "s" : "")} {Wording.Ranges(some.Ascending, MostRuns)})";
    }

    /// <summary>Together where it can be, so that what they share is said once.</summary>
    private IEnumerable<string> Places(IEnumerable<SummaryRow> alike) => Common([.. alike]) is { } condition
        ? [$"at {condition}"]
        : alike.Select(cell => $"at {Dimensions.Describe(varying, cell)}");

    /// <summary>Such as "α = 1, n = 10 or 20", if just these cells meet it.</summary>
    private string? Common(List<SummaryRow> chosen)
    {
        var conditions = (
            from setting in settings
            let values = chosen.Select(cell => setting.Labels[cell.Cell]).Distinct().ToList()
            where values.Count < setting.Labels.Values.Distinct().Count()
            select (setting.Heading, setting.Labels, Values: values)).ToList();
        return conditions.Count > 0 && conditions.TrueForAll(one => one.Values.Count <= MostNamed)
            && chosen.Count == cells.Count(
                cell => conditions.TrueForAll(one => one.Values.Contains(one.Labels[cell.Cell])))
            ? string.Join(", ", conditions.Select(one => $"{one.Heading} = {string.Join(" or ", one.Values)}"))
            : null;
    }
}
