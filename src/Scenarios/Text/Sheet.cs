namespace SimFarm.Scenarios.Text;

internal enum Separator
{
    None,
    Comma = ',',
    Semicolon = ';',
    Tab = '\t',
    Bar = '|',
    Space = ' ',
    Workbook = -1,
}

/// <summary>
/// The rows of a text file or a workbook that hold anything, before any of them is taken for a header.
/// </summary>
internal sealed class Sheet(string fileName, Separator separator)
{
    private readonly List<TextRow> rows = [];
    private long cellCount;

    public string FileName => fileName;

    public Separator Separator => separator;

    public IReadOnlyList<TextRow> Rows => rows;

    /// <summary>What the user should know about how the file was read.</summary>
    public List<string> Notes { get; } = [];

    /// <summary>The lines that were left out because they start with #, each as one cell.</summary>
    public List<TextRow> Comments { get; } = [];

    public static Sheet Read(string path) => Parse(InputFile.ReadBytes(path, Limits.TableBytes), path);

    /// <summary>The content decides the format, since extensions are often wrong.</summary>
    public static Sheet Parse(byte[] bytes, string fileName) => Workbook.Recognizes(bytes)
        ? Workbook.Read(bytes, fileName)
        : DelimitedText.Read(DecodedText.Decode(bytes, fileName).Text, fileName);

    public void Add(
        int line,
        string[] cells,
        bool startsWithQuote = false,
        IReadOnlyDictionary<int, SummaryFormula>? formulas = null)
    {
        int width = Array.FindLastIndex(cells, cell => cell.Length > 0) + 1;
        if (width == 0)
        {
            return;
        }

        long length = 0;
        foreach (string cell in cells)
        {
            length += cell.Length;
        }

        if (length > Limits.LineLength)
        {
            throw TooLong(new Place(fileName, line));
        }

        cellCount += width;
        if (rows.Count > Limits.TableRows + TextTable.HeaderSearchRows)
        {
            throw TooManyRows(line);
        }

        if (cellCount > Limits.TableCells)
        {
            throw new Place(fileName, line)
                .Error($"the table has more than the limit of {Limits.TableCells:N0} values.");
        }

        rows.Add(new TextRow(line, width == cells.Length ? cells : cells[..width])
        {
            WrittenWidth = cells.Length,
            StartsWithQuote = startsWithQuote,
            Formulas = formulas,
        });
    }

    public static InputException TooLong(Place line) =>
        line.Error($"the line is longer than the limit of {Limits.LineLength:N0} characters.");

    public InputException TooManyRows(int line) =>
        new Place(fileName, line).Error($"the file has more than the limit of {Limits.TableRows:N0} rows of data.");
}
