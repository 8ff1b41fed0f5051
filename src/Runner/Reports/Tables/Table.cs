namespace SimFarm.SimRunner.Reports.Tables;

/// <summary>A finished table in no particular format. All text is literal; each writer escapes it.</summary>
/// <param name="Caption">A sentence.</param>
/// <param name="Side">The headings of the label columns on the left.</param>
/// <param name="Columns">The columns of entries.</param>
/// <param name="Rows">Each has one label per side heading and one entry per column.</param>
internal sealed record Table(
    string Caption, IReadOnlyList<string> Side, IReadOnlyList<Column> Columns, IReadOnlyList<Row> Rows)
{
    /// <summary>Sentences set under the table, before the footnotes of its entries.</summary>
    public IReadOnlyList<string> Remarks { get; init; } = [];

    /// <summary>For references to it in LaTeX.</summary>
    public string? Label { get; init; }

    /// <summary>Its columns make sense only side by side, however wide that is.</summary>
    public bool StaysWhole { get; init; }

    /// <summary>For the key to <see cref="Mark.Best"/>.</summary>
    public string BestMeans { get; init; } = "the best";

    public string TiedMeans { get; init; } = "not beaten by it on the paired replications, at the 5% level";

    /// <summary>The distinct footnotes of the entries, in reading order.</summary>
    public List<string> Footnotes() =>
        [.. Rows.SelectMany(row => row.Entries).SelectMany(entry => entry.Notes).Distinct()];
}

/// <summary>
/// Headings from the outermost group inwards, the same number in every column. Equal neighbours are joined.
/// </summary>
internal sealed record Column(params IReadOnlyList<string> Headings)
{
    public Content Content { get; init; } = Content.Numbers;

    /// <summary>The headings on one line.</summary>
    public string Name => string.Join(' ', Headings.Where(heading => heading.Length > 0));
}

internal enum Content
{
    /// <summary>Aligned on the decimal point.</summary>
    Numbers,

    Words,
}

internal sealed record Row(IReadOnlyList<string> Labels, IReadOnlyList<Entry> Entries)
{
    public Break Above { get; init; }

    /// <summary>How many leading labels only repeat the row above, and are left blank in print.</summary>
    public int Repeated { get; init; }

    /// <summary>Whether its entries are the lower lines of the cells above.</summary>
    public bool IsStacked { get; init; }

    public IEnumerable<string> PrintedLabels => Labels.Select((label, index) => index < Repeated ? "" : label);
}

internal enum Break
{
    None,

    /// <summary>A little space; a page may end here.</summary>
    Block,

    /// <summary>A rule.</summary>
    Part,
}

internal sealed record Entry(string Text)
{
    /// <summary>Stands for a value that was asked for but does not exist.</summary>
    public const string Absent = "–";

    public static Entry Blank { get; } = new("");

    /// <summary>Shown in brackets: a standard error or, in a table of ranks, a rank or its range.</summary>
    public string? Error { get; init; }

    public Mark Mark { get; init; }

    public IReadOnlyList<string> Notes { get; init; } = [];
}

internal enum Mark
{
    None,
    Best,

    /// <summary>The best does not beat this one beyond Monte Carlo error.</summary>
    Tied,
}
