using System.Globalization;
using System.Text.RegularExpressions;
using SimFarm.Estimators;
using SimFarm.Scenarios;
using SimFarm.Scenarios.Studies;
using SimFarm.Scenarios.Text;
using SimFarm.SimRunner.Formatting;
using SimFarm.SimRunner.Reports.Comparison;
using SimFarm.SimRunner.Reports.Tables;

namespace SimFarm.SimRunner.Reports.Audit;

/// <summary>One number of a published table.</summary>
/// <param name="Line">Of the file.</param>
/// <param name="Keys">
/// What it is a value of: a text, perhaps empty, for each of <see cref="PublishedFile.Keys"/>.
/// </param>
/// <param name="Measure">Which measure it is.</param>
/// <param name="Text">As printed.</param>
/// <param name="Value">Its value; a coverage in percent has become a share.</param>
/// <param name="Rounding">Half a unit of its last digit.</param>
internal sealed record PublishedValue(
    int Line, IReadOnlyList<string> Keys, Measure Measure, string Text, double Value, double Rounding)
{
    /// <summary>The name of its table in the paper.</summary>
    public string Table { get; init; } = "";

    public double? Mcse { get; init; }

    public double? Replications { get; init; }
}

/// <summary>
/// Published values: one a line, under `measure` and `value`, or with a column for each measure like summary.csv.
/// </summary>
internal sealed partial class PublishedFile
{
    private static readonly string[] OwnColumns = ["measure", "value", "mcse", "replications", "table", "note"];
    private static readonly string[] SummaryOnly =
        ["cell", "truth", "failed", "warning", "boundary", "series", "output", "failure_reasons"];

    private readonly TextTable table;
    private readonly List<int> keyColumns = [];
    private readonly int? replicationsColumn;
    private readonly int? tableColumn;

    public PublishedFile(TextTable table, Dimensions dimensions)
    {
        this.table = table;
        (replicationsColumn, tableColumn) = (table.Column("replications"), table.Column("table"));
        foreach (var (column, name) in table.Header.Index())
        {
            if (dimensions.Find(name) is { Role: not Role.Measure } key)
            {
                Keys.Add(key);
                keyColumns.Add(column);
            }
            else if (!IsKnown(name) && table.Rows.Any(row => row[column].Length > 0))
            {
                Notes.Add(table.HeaderPlace.Note($"the results have no {name.Quoted()}, so that column is ignored."
                    + Spelling.Hint(name, dimensions.All.Select(dimension => dimension.Name).Union(OwnColumns))));
            }
        }

        // Cell numbers change when a grid is edited, so they count only where nothing else names the cell.
        if (Keys.FindIndex(key => key.Role == Role.Cell) is >= 0 and var cell
            && Keys.Exists(key => key.Role < Role.Cell))
        {
            Keys.RemoveAt(cell);
            keyColumns.RemoveAt(cell);
        }

        Values = table.Column("measure") is { } measure && table.Column("value") is { } value
            ? [.. Long(measure, value)]
            : [.. FromMeasureColumns()];
        Notes.AddRange(table.Notes);
        Notes.AddRange((table.Column("measure") is { } names ? table.Rows.Select(row => row[names]) : table.Header)
            .Distinct().Select(MeasureCatalog.NoteOn).OfType<string>().Select(new Place(Path).Note));
        if (Values.Count == 0)
        {
            throw table.HeaderPlace.Error(
                "there are no values. The file needs the columns `measure` and `value`, "
                + "or columns such as `bias` and `mse`.");
        }
    }

    public string Path => table.FileName;

    public List<Dimension> Keys { get; } = [];

    public List<PublishedValue> Values { get; }

    public List<string> Notes { get; } = [];

    private static bool IsKnown(string name) => name.Length == 0
        || OwnColumns.Concat(SummaryOnly).Contains(name, StringComparer.OrdinalIgnoreCase)
        || name.StartsWith("failed_", StringComparison.Ordinal)
        || name is "prior" or "loss" or "interval"
        || Measure.Find(name.EndsWith("_mcse", StringComparison.Ordinal) ? name[..^"_mcse".Length] : name) is not null;

    private static double HalfUnit(string text)
    {
        GroupCollection parts = LastDigit().Match(Typography.Plain(text)).Groups;
        double exponent =
            parts["exponent"].Success ? double.Parse(parts["exponent"].Value, CultureInfo.InvariantCulture) : 0;
        return 0.5 * double.Exp10(exponent - parts["decimals"].Length);
    }

    private IEnumerable<PublishedValue> Long(int measure, int value)
    {
        int? error = table.Column("mcse");
        return from row in table.Rows
               where !TextTable.IsMissing(row[value])
               let known = Measure.Find(row[measure]) ?? throw table.PlaceOf(row).Error(Measure.Unknown(row[measure]))
               select ValueAt(row, known, value, error);
    }

    private IEnumerable<PublishedValue> FromMeasureColumns()
    {
        var columns = table.Header.Index()
            .Select(column =>
                (column.Index, Measure: Measure.Find(column.Item), Error: table.Column(column.Item + "_mcse")))
            .Where(column => column.Measure is not null && !keyColumns.Contains(column.Index)).ToList();
        return from row in table.Rows
               from column in columns
               where !TextTable.IsMissing(row[column.Index])
               select ValueAt(row, column.Measure!, column.Index, column.Error);
    }

    private PublishedValue ValueAt(TextRow row, Measure measure, int column, int? errorColumn)
    {
        Place place = table.PlaceOf(row);
        string text = measure.IsShare ? row[column].TrimEnd('%', ' ') : row[column];
        double value = table.Number(row, column, text);
        double unit = measure.IsShare && (value > 1 || text != row[column]) ? 0.01 : 1;
        double? error = errorColumn is { } errors ? table.Number(row, errors) : null;
        if (error < 0 || (measure.IsShare && value is < 0 or > 100))
        {
            throw place.Error(error < 0
                ? "a standard error cannot be negative."
                : $"{text.Quoted()} is no {(measure == Measure.Cp ? "coverage" : "share")}.");
        }

        string[] keys = [.. keyColumns.Select(key => row[key] is "NA" ? "" : CsvText.Restored(table.Label(row, key)))];
        return new PublishedValue(row.Line, keys, measure, row[column], unit * value, unit * HalfUnit(text))
        {
            Table = tableColumn is { } name ? row[name] : "",
            Mcse = unit * error,
            Replications = replicationsColumn is not { } count || TextTable.IsMissing(row[count]) ? null
                : NumberText.TryParseWhole(row[count], out decimal whole) && whole > 0 ? (double)whole
                : throw place.Error($"{row[count].Quoted()} is no number of replications."),
        };
    }

    [GeneratedRegex(@"(?:[.,](?<decimals>[0-9]*))?\s*(?:(?:[eEdD]|[x×*]\s*10\^)(?<exponent>[-+]?[0-9]+))?$")]
    private static partial Regex LastDigit();
}
