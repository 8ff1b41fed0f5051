using SimFarm.Estimators;
using SimFarm.Scenarios;
using SimFarm.Scenarios.Text;
using SimFarm.SimRunner.Formatting;

namespace SimFarm.SimRunner.Reports.Outside;

/// <summary>The wanted columns of one line. A number that is missing is NaN.</summary>
internal readonly record struct EstimateLine(Place Place, string[] Labels, double[] Numbers);

/// <summary>A table of estimates that another program wrote.</summary>
internal abstract class EstimateFile(string path)
{
    public string Path => path;

    public abstract IReadOnlyList<string> Names { get; }

    /// <summary>What the user should know about how the file was read, once it has been.</summary>
    public virtual IReadOnlyList<string> Notes => [];

    /// <summary>The content decides the format.</summary>
    public static EstimateFile Open(string path) =>
        ParquetEstimates.Recognizes(path) ? new ParquetEstimates(path) : new TextEstimates(TextTable.Read(path));

    /// <summary>
    /// A number as any of R, Python and Stata write it, infinite ones included; NaN if it is missing.
    /// </summary>
    public static double? Special(string text) => text.ToLowerInvariant() switch
    {
        "inf" or "+inf" or "infinity" => double.PositiveInfinity,
        "-inf" or "-infinity" => double.NegativeInfinity,
        _ => TextTable.IsMissing(text) ? double.NaN : null,
    };

    public int? Find(string name) => Keys.IndexOf(name, Names) is not { } column ? null
        : Names.Count(other => other == Names[column]) == 1 ? column
        : throw new Place(path).Error($"several columns are named {name.Quoted()}.");

    public int Column(string name, string option) => Find(name) ?? throw new Place(path).Error(
        $"there is no column {name.Quoted()} for {option}."
        + Wording.Printable(Spelling.Hint(name, Names.Where(known => known != ""))));

    public abstract IEnumerable<EstimateLine> Read(int[] labels, int[] numbers);

    private sealed class TextEstimates(TextTable table) : EstimateFile(table.FileName)
    {
        private readonly List<string> summaryNotes = [];

        public override IReadOnlyList<string> Names => table.Header;

        public override IReadOnlyList<string> Notes => [.. table.Notes, .. summaryNotes];

        public override IEnumerable<EstimateLine> Read(int[] labels, int[] numbers)
        {
            // A group may well be called 'mean', and makes a line of its own in the results.
            var named = labels.Where(
                column => table.Rows is not [var first, ..] || !NumberText.TryParse(first[column], out _));
            int[] others = [.. Enumerable.Range(0, Names.Count).Except(named).Except(numbers)];
            table.Keep(new SummaryRows(Path, numbers, others, summaryNotes).RemoveFromEnd(table.Rows));
            return table.Rows.Select(row => new EstimateLine(
                table.PlaceOf(row),
                Array.ConvertAll(labels, column => table.Label(row, column)),
                Array.ConvertAll(numbers, column => Special(row[column]) ?? table.Number(row, column, row[column]))));
        }
    }
}
