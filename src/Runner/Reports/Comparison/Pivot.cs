using SimFarm.SimRunner.Measures;
using SimFarm.SimRunner.Reports.Tables;

namespace SimFarm.SimRunner.Reports.Comparison;

/// <summary>One value's place in the results.</summary>
internal readonly record struct Slot(SummaryRow Row, Measure Measure);

/// <summary>Sets values out in rows and columns, each in the order in which the study first has it.</summary>
internal sealed class Pivot(TableLayout layout, bool flat)
{
    private readonly List<List<Dimension>> down =
        flat ? [.. layout.Down.Select(Alone)] : Dimensions.Tuples(layout.Down);
    private readonly List<List<Dimension>> across =
        flat ? [.. layout.Across.Select(Alone)] : Dimensions.Tuples(layout.Across);

    public Table Build(string caption, List<Slot> slots, Func<Slot, Entry> entry)
    {
        List<string[]> columns = [.. Nest(slots, across, 0).Select(column => Headings(column[0]))];
        var positions = columns.Index().ToDictionary(column => string.Join('\n', column.Item), column => column.Index);
        List<Row> rows = [];
        foreach (List<Slot> line in Nest(slots, down, 0))
        {
            Entry[] entries = [.. columns.Select(_ => Entry.Blank)];
            line.ForEach(slot => entries[positions[string.Join('\n', Headings(slot))]] = entry(slot));
            string[] labels = [.. down.Select(tuple => Label(tuple, line[0]))];
            int repeated = rows.Count == 0 ? 0 : labels.AsSpan().CommonPrefixLength([.. rows[^1].Labels]);
            rows.Add(new Row(labels, entries) { Repeated = flat ? 0 : repeated });
        }

        return new Table(
            caption,
            [.. down.Select(tuple => flat ? tuple[0].Name : Dimensions.Heading(tuple))],
            [.. columns.Select(headings => new Column(headings))],
            WithBreaks(rows));
    }

    /// <summary>Makes one line of cells from the rows that differ only in their last label, the measure.</summary>
    public static Table Stacked(Table table)
    {
        int side = table.Side.Count - 1;
        return table with
        {
            Side = [.. table.Side.Take(side)],
            Rows = [.. table.Rows.Select((row, index) => row with
            {
                Labels = [.. row.Labels.Take(side)],
                IsStacked = index > 0 && row.Repeated >= side,
                Above = index > 0 && row.Repeated < side && row.Above == Break.None ? Break.Block : row.Above,
            })],
        };
    }

    private static List<Dimension> Alone(Dimension dimension) => [dimension];

    private string Label(List<Dimension> tuple, Slot slot) => tuple[0].Role == Role.Measure
        ? (flat ? slot.Measure.Name : slot.Measure.Heading)
        : (flat ? tuple[0].Plain(slot.Row) : Dimensions.Label(tuple, slot.Row));

    // Above a column there is no heading to say what a bare 50 is.
    private string[] Headings(Slot slot) => across.Count == 0 ? ["Value"] :
    [
        .. across.Select(
            tuple => tuple[0].IsOfDesign && (tuple[0].Role == Role.Theta || tuple[0].Value(slot.Row) is not string)
                ? (flat ? $"{tuple[0].Name}=" : $"{Dimensions.Heading(tuple)} = ") + Label(tuple, slot)
                : Label(tuple, slot)),
    ];

    private IEnumerable<List<Slot>> Nest(List<Slot> slots, List<List<Dimension>> axis, int level) => level == axis.Count
        ? [slots]
        : slots.GroupBy(slot => Label(axis[level], slot)).SelectMany(group => Nest([.. group], axis, level + 1));

    /// <summary>A space between cells that take several rows, and a rule where the outermost label changes.</summary>
    private List<Row> WithBreaks(List<Row> rows)
    {
        int depth = Math.Max(1, Math.Min(down.FindLastIndex(tuple => tuple[0].IsOfDesign) + 1, down.Count - 1));
        bool hasBlocks = rows.Exists(row => row.Repeated >= depth);
        bool hasParts =
            rows.Count(row => row.Repeated > 0 && row.Repeated < depth) >= rows.Count(row => row.Repeated == 0);
        return [.. rows.Select((row, index) => row with
        {
            Above = index == 0 ? Break.None
                : hasParts && row.Repeated == 0 ? Break.Part
                : hasBlocks && row.Repeated < depth ? Break.Block
                : Break.None,
        })];
    }
}
