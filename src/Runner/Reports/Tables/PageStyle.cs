namespace SimFarm.SimRunner.Reports.Tables;

/// <summary>How tables are set on the page. Each format takes what applies to it.</summary>
internal sealed record PageStyle
{
    /// <summary>In characters. A wider table is continued below; null is the format's own limit.</summary>
    public int? Width { get; init; }

    public bool IsLandscape { get; init; }

    /// <summary>In LaTeX, a longtable in place of floats.</summary>
    public bool IsLong { get; init; }

    public Formulas Formulas { get; init; } = new();
}
