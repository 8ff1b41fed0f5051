using SimFarm.SimRunner.Measures;
using SimFarm.SimRunner.Reports.Comparison;

namespace SimFarm.SimRunner.Reports.Sensitivity;

/// <summary>One swept name, with the study's cells in lines along which nothing else changes.</summary>
internal sealed class Sweep
{
    private readonly List<Dimension> others;

    /// <param name="cells">The rows of each.</param>
    public Sweep(Dimension axis, Dimensions dimensions, List<List<SummaryRow>> cells)
    {
        Axis = axis;
        List<SummaryRow> firsts = cells.ConvertAll(cell => cell[0]);
        others = [.. dimensions.Design.Except([axis, .. Followers(dimensions, firsts, [axis])])
            .Where(one => one.VariesIn(firsts))];

        // Cells that differ only in what follows the sweep come in the same order at each of its values.
        Lines =
        [
            .. from alike in cells.GroupBy(cell => string.Join('\n', others.Select(one => one.Plain(cell[0]))))
               from line in alike.GroupBy(cell => axis.Value(cell[0])).SelectMany(same => same.Index())
                   .GroupBy(cell => cell.Index, cell => cell.Item)
               select line.OrderBy(cell => axis.Number(cell[0])).ToList(),
        ];
    }

    public Dimension Axis { get; }

    /// <summary>Each has its cells by ascending value.</summary>
    public List<List<List<SummaryRow>>> Lines { get; }

    /// <summary>The true values and settings that are formulas in these sweeps, and so move with them.</summary>
    public static IEnumerable<Dimension> Followers(Dimensions dimensions, List<SummaryRow> cells, Dimension[] sweeps) =>
        dimensions.Design.Where(one => one.Role != Role.Sweep && sweeps.Any(sweep =>
        {
            var sets = cells.GroupBy(sweep.Value, one.Value, (_, values) => values.ToHashSet()).ToList();
            return !sets.TrueForAll(sets[0].SetEquals);
        }));

    /// <summary>What stays fixed along the row's line. Empty if the study has only one line.</summary>
    public string Setting(SummaryRow row) => Dimensions.Describe(others, row);

    /// <summary>Such as "weight = 1 to 9".</summary>
    public string Span(SummaryRow first, SummaryRow last) => $"{Axis.Heading} = {Values(first, last)}";

    public string Values(SummaryRow first, SummaryRow last) =>
        first.Cell == last.Cell ? Axis.Label(first) : $"{Axis.Label(first)} to {Axis.Label(last)}";
}
