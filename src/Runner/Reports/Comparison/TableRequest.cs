namespace SimFarm.SimRunner.Reports.Comparison;

/// <summary>What the user asks of a table. Whatever is not named here takes its usual place.</summary>
internal sealed record TableRequest
{
    public IReadOnlyList<string> Rows { get; init; } = [];

    public IReadOnlyList<string> Columns { get; init; } = [];

    /// <summary>Each value of these gets a table of its own.</summary>
    public IReadOnlyList<string> Split { get; init; } = [];

    public IReadOnlyList<string> Where { get; init; } = [];

    public IReadOnlyList<Measure> Measures { get; init; } = [Measure.Bias, Measure.Mse, Measure.Ail, Measure.Cp];

    /// <summary>The measures whose best value is marked.</summary>
    public IReadOnlyList<Measure> Ranked { get; init; } = [.. Measure.All.Where(measure => measure.IsSize)];

    /// <summary>Whether a table of medians follows, where a few replications make an MSE or a length.</summary>
    public bool AddsMedians { get; init; }

    /// <summary>The measures stand under one another in one cell, the last in brackets.</summary>
    public bool IsStacked { get; init; }

    public bool ShowErrors { get; init; }

    public int? Decimals { get; init; }

    /// <summary>One table without symbols, tuples or a caption, for a spreadsheet.</summary>
    public bool Flat { get; init; }

    public static TableRequest UsualFor(Findings findings) =>
        findings.Wanted is { } wanted ? new() { Measures = wanted } : new() { AddsMedians = true };
}
