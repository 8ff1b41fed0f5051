using System.Globalization;
using System.Text.RegularExpressions;

namespace SimFarm.Scenarios.Text;

/// <summary>
/// A table with named columns, from CSV, TSV or xlsx as people save them. Every row is as wide as the header.
/// </summary>
internal sealed partial class TextTable
{
    /// <summary>How far down the header may stand, below titles and export details.</summary>
    public const int HeaderSearchRows = 100;

    private static readonly HashSet<string> Missing = new(
        ["", "NA", "N/A", "#N/A", "NaN", "NULL", "None", ".", "-", "--", "–", "—"], StringComparer.OrdinalIgnoreCase);

    private readonly Separator separator;
    private readonly NumberColumn?[] numbers;
    private readonly Dictionary<string, string>?[] labels;
    private readonly Dictionary<(int Column, string Gist), string> spellings = [];
    private readonly List<string> notes;

    public TextTable(Sheet sheet, int headerRow)
    {
        FileName = sheet.FileName;
        notes = [.. sheet.Notes];
        separator = sheet.Separator;
        TextRow header = MendRemarks(sheet.Rows[headerRow]);
        UnitRows = [.. sheet.Rows.Skip(headerRow + 1).TakeWhile(UnitLabel.IsRow)];
        TextRow[] body = [.. sheet.Rows.Skip(headerRow + 1 + UnitRows.Count)];
        HeaderPlace = new Place(FileName, header.Line);
        HeaderMayBeWords = separator == Separator.Space && !header.StartsWithQuote;
        Captions = [.. sheet.Rows.Take(headerRow), .. sheet.Comments];
        Header = header.Cells;
        CheckAbove(sheet.Rows.Take(headerRow));
        HasRowNames = RowNames.AreIn(header, body, separator);
        if (HasRowNames)
        {
            Header = ["", .. header.Cells];
            UnitRows = [.. UnitRows.Select(row => row with { Cells = ["", .. row.Cells] })];
            if (!header.StartsWithQuote && !RowNames.Count(body, 0))
            {
                notes.Add(HeaderPlace.Note(
                    "each row has one value more than this line has names, so its first is read as R's row name."));
            }
        }

        if (body.Length > Limits.TableRows)
        {
            throw sheet.TooManyRows(body[Limits.TableRows].Line);
        }

        if (Header.Count > Limits.TableColumns || (long)Header.Count * body.Length > Limits.TableCells)
        {
            throw HeaderPlace.Error(
                $"the table is past the limit of {Limits.TableColumns:N0} columns or {Limits.TableCells:N0} values.");
        }

        Rows = [.. body.Select(FitToHeader)];
        numbers = new NumberColumn?[Header.Count];
        labels = new Dictionary<string, string>?[Header.Count];
    }

    public string FileName { get; }

    public Place HeaderPlace { get; }

    public IReadOnlyList<string> Header { get; }

    /// <summary>Whether the first column is one that R wrote without a name.</summary>
    public bool HasRowNames { get; }

    /// <summary>Whether only spaces separate the names, which may then be the words of a title.</summary>
    public bool HeaderMayBeWords { get; }

    /// <summary>The rows of units between the header and the data.</summary>
    public IReadOnlyList<TextRow> UnitRows { get; }

    /// <summary>The titles above the header, and the comments.</summary>
    public IReadOnlyList<TextRow> Captions { get; }

    public IReadOnlyList<TextRow> Rows { get; private set; }

    /// <summary>Complete once the labels have been read.</summary>
    public IReadOnlyList<string> Notes => notes;

    public static TextTable Read(string path) => From(Sheet.Read(path));

    public static TextTable From(Sheet sheet) => new(sheet, RequireHeader(sheet));

    public static int RequireHeader(Sheet sheet) => FindHeader(sheet) ?? throw new Place(sheet.FileName).Error(
        sheet.Rows.Count == 0 ? "the file is empty." : "the table needs a first row that names its columns.");

    /// <summary>The fullest of the rows without a number that stand above the data.</summary>
    public static int? FindHeader(Sheet sheet)
    {
        int? best = null;
        int mostNames = 0;
        for (int i = 0; i < Math.Min(sheet.Rows.Count, HeaderSearchRows); i++)
        {
            string[] filled = [.. sheet.Rows[i].Cells.Where(cell => cell.Length > 0)];
            int numeric = filled.Count(cell => NumberText.TryParse(cell.Trim(',', '+', '<', '>'), out _));
            if (numeric == filled.Length || (numeric > 0 && filled.Length > 2 && filled.Length >= mostNames))
            {
                break;
            }

            if (numeric == 0 && filled.Length > mostNames)
            {
                (best, mostNames) = (i, filled.Length);
            }
        }

        return best;
    }

    public static bool IsMissing(string cell) => cell is not [>= '0' and <= '9', ..] && Missing.Contains(cell);

    /// <summary>Leaves out the rows that a search for summaries, such as Total, does not keep.</summary>
    public void Keep(IReadOnlyList<TextRow> rows) => Rows = rows;

    /// <summary>Letter case, spaces and underscores do not matter. Two columns of one name are an error.</summary>
    public int? Column(string name)
    {
        int[] exact = [.. Enumerable.Range(0, Header.Count).Where(i => Header[i] == name)];
        string folded = Keys.Fold(name);
        int[] found = exact.Length > 0
            ? exact
            : [.. Enumerable.Range(0, Header.Count).Where(i => Keys.Fold(Header[i]) == folded)];
        return found switch
        {
            [] => null,
            [int only] => only,
            _ => throw HeaderPlace.Error($"{found.Length} columns are named {name.Quoted()}."),
        };
    }

    /// <summary>Null for an empty cell or NA.</summary>
    public double? Number(TextRow row, int column) => IsMissing(row[column]) ? null : Number(row, column, row[column]);

    /// <summary>Reads a part of a cell, such as the 12 of 12+, by the column's decimal mark.</summary>
    public double Number(TextRow row, int column, string text)
    {
        NumberColumn reader = numbers[column] ??= ReaderOf(column);
        return reader.Read(text, PlaceOf(row))
            ?? throw PlaceOf(row)
                .Error($"{row[column].Quoted()} in column {Header[column].Quoted()} is not a finite number.");
    }

    /// <summary>
    /// A cell that names a group, such as a method or an n. A number in it comes back with a decimal point.
    /// </summary>
    public string Label(TextRow row, int column)
    {
        Dictionary<string, string> known = labels[column] ??= [];
        return known.TryGetValue(row[column], out string? label) ? label : known[row[column]] = ReadLabel(row, column);
    }

    public Place PlaceOf(TextRow row) => new(FileName, row.Line);

    /// <summary>Without quotes, the comma in "status (1=dead, 0=alive)" cuts the name in two.</summary>
    private static TextRow MendRemarks(TextRow header)
    {
        List<string> names = [];
        foreach (string cell in header.Cells)
        {
            bool isOpen = names is [.., string last] && last.AsSpan().Count('(') > last.AsSpan().Count(')');
            if (isOpen && names[^1].Length < Limits.NameLength)
            {
                names[^1] += $", {cell}";
            }
            else
            {
                names.Add(cell);
            }
        }

        bool isClosed = names[^1].AsSpan().Count('(') == names[^1].AsSpan().Count(')');
        int width = header.WrittenWidth - (header.Cells.Count - names.Count);
        return isClosed ? header with { Cells = names, WrittenWidth = width } : header;
    }

    /// <summary>Sorting a sheet with its header, or joining two files, leaves rows of data above the header.</summary>
    private void CheckAbove(IEnumerable<TextRow> rows)
    {
        static bool IsNumber(string cell) => NumberText.TryParse(cell.Trim('+', '<', '>'), out _);
        TextRow[] numeric = [.. rows.Where(row => row.Cells.Any(IsNumber))];
        if (Array.Find(numeric, row => row.Cells.Count == Header.Count && row.Cells.All(IsNumber)) is { } data)
        {
            throw PlaceOf(data).Error(
                $"this row stands above line {HeaderPlace.Line}, which names the columns. Move that line to the top.");
        }

        if (Array.Find(numeric, row => row.Cells.Count == Header.Count) is { } doubtful)
        {
            notes.Add(PlaceOf(doubtful).Note($"what stands above the header on line {HeaderPlace.Line} is not used."));
        }
    }

    private NumberColumn ReaderOf(int column) => new(
        Rows.Select(row => row[column].Trim('+', '<', '>', '=', ' ')), Rows.SelectMany(row => row.Cells), separator);

    private string ReadLabel(TextRow row, int column)
    {
        string label = Typography.Plain(row[column]);
        if (label.Contains(DecodedText.Unreadable))
        {
            throw PlaceOf(row).Error(DecodedText.UnreadableCause);
        }

        if (NumberText.TryParse(label, out _))
        {
            return label.Contains(',') ? Number(row, column, label).ToString(CultureInfo.InvariantCulture) : label;
        }

        string gist = AccentedLetter().Replace(Keys.Fold(MinusSign().Replace(label, "minus")), "?").TrimEnd('.');
        if (!spellings.TryAdd((column, gist), label) && spellings[(column, gist)] is var first && first != label)
        {
            notes.Add(PlaceOf(row).Note(
                $"{label.Quoted()} and {first.Quoted()} count as two values of {Header[column].Quoted()}."));
        }

        return label;
    }

    private TextRow FitToHeader(TextRow row)
    {
        if (row.Cells.Count > Header.Count)
        {
            string advice = separator == Separator.Comma
                ? " If its numbers hold commas, write them with decimal points, "
                    + "or separate the columns with semicolons."
                : "";
            throw PlaceOf(row).Error(
                $"this row has {row.Cells.Count} values, "
                + $"but line {HeaderPlace.Line} names {Header.Count} columns.{advice}");
        }

        return row.Cells.Count == Header.Count
            ? row
            : row with { Cells = [.. Enumerable.Range(0, Header.Count).Select(i => row[i])] };
    }

    // Unlike a hyphen, it makes another value: linex(-0.5) is no slip for linex(0.5).
    [GeneratedRegex(@"(?<!\w)-(?=[0-9.])")]
    private static partial Regex MinusSign();

    // Unicode has two ways to write é, which look the same.
    [GeneratedRegex(@"\p{L}\p{M}+|[\u00C0-\u024F]")]
    private static partial Regex AccentedLetter();
}
