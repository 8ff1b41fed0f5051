namespace SimFarm.Scenarios.Studies;

/// <summary>
/// What the user chose for a table, in a study file or on the command line. Null leaves a choice open.
/// </summary>
internal sealed record TableChoices
{
    public const int LeastWidth = 20, MostDigits = 15;
    public const string FailureRate = "failure_rate";
    public const string LabelRule = "may hold only the letters a to z, digits and : . _ -, such as tab:mse.";

    /// <summary>Names its files and its default label.</summary>
    public string Name { get; init; } = "";

    public Place? Place { get; init; }

    public IReadOnlyList<string>? Formats { get; init; }

    public IReadOnlyList<string>? Measures { get; init; }

    public string? Reference { get; init; }

    public bool? Ranks { get; init; }

    public IReadOnlyList<string>? Rows { get; init; }

    public IReadOnlyList<string>? Columns { get; init; }

    public IReadOnlyList<string>? Split { get; init; }

    public IReadOnlyList<string>? Where { get; init; }

    public IReadOnlyList<string>? Best { get; init; }

    public bool? Stack { get; init; }

    public bool? Mcse { get; init; }

    public int? Digits { get; init; }

    public string? Caption { get; init; }

    public string? Label { get; init; }

    /// <summary>The user's word for each name. Of two for one name, the later counts.</summary>
    public IReadOnlyList<KeyValuePair<string, string>> Headings { get; init; } = [];

    public int? Width { get; init; }

    public bool? Landscape { get; init; }

    public bool? Longtable { get; init; }

    /// <summary>The first choice made that a table of ranks has no use for.</summary>
    public string? NotForRanks => Rows is not null ? "rows" : Columns is not null ? "columns"
        : Best is not null ? "best" : Mcse == true ? "mcse" : Stack == true ? "stack"
        : Reference is not null ? "reference" : null;

    public static bool IsLabel(string text) =>
        text.Length > 0 && text.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is ':' or '.' or '_' or '-');

    /// <summary>The one measure of tables that is no column of the summary.</summary>
    public static bool IsFailureRate(string name) =>
        Text.Keys.IndexOf(name, [FailureRate, "failures", "failed"]) is not null;

    /// <summary>These choices, and those of <paramref name="other"/> where these leave them open.</summary>
    public TableChoices Over(TableChoices other)
    {
        TableChoices layout = Ranks == true ? new() : other;
        return this with
        {
            Place = Place ?? other.Place,
            Formats = Formats ?? other.Formats,
            Measures = Measures ?? other.Measures,
            Reference = Reference ?? layout.Reference,
            Ranks = Ranks ?? other.Ranks,
            Rows = Rows ?? layout.Rows,
            Columns = Columns ?? layout.Columns,
            Split = Split ?? other.Split,
            Where = Where is null ? other.Where : [.. other.Where ?? [], .. Where],
            Best = Best ?? layout.Best,
            Stack = Stack ?? layout.Stack,
            Mcse = Mcse ?? layout.Mcse,
            Digits = Digits ?? other.Digits,
            Caption = Caption ?? other.Caption,
            Label = Label ?? other.Label,
            Headings = [.. other.Headings, .. Headings],
            Width = Width ?? other.Width,
            Landscape = Landscape ?? other.Landscape,
            Longtable = Longtable ?? other.Longtable,
        };
    }
}
