using SimFarm.Scenarios;
using SimFarm.SimRunner.Measures;

namespace SimFarm.SimRunner.Reports.Comparison;

/// <summary>One replication's estimate, or the limits of its interval. The value is NaN where it failed.</summary>
internal readonly record struct Replicate(double Value, double Upper, double Truth)
{
    public bool IsUsable => !double.IsNaN(Value);
}

/// <summary>What tables and plots are made from: a study's results, or another program's.</summary>
internal sealed record Findings(IReadOnlyList<SummaryRow> Rows)
{
    /// <summary>The nominal coverage of the intervals whose rows have none of their own.</summary>
    public double? Level { get; init; }

    /// <summary>The measures that the study asks to see, if it names any.</summary>
    public IReadOnlyList<Measure>? Wanted { get; init; }

    /// <summary>The name of the estimator that the rows' efficiencies are relative to, if they have any.</summary>
    public string? Reference { get; init; }

    /// <summary>
    /// A row's replications, in an order that all rows of its cell share. Null where they are not at hand.
    /// </summary>
    public Func<SummaryRow, IEnumerable<Replicate>>? Replicates { get; init; }

    public double? LevelOf(SummaryRow row) => row.Level ?? Level;

    public void CheckStored(IEnumerable<Measure> measures)
    {
        if (measures.FirstOrDefault(measure => measure.IsAbsentFrom(Rows)) is { } lacking)
        {
            throw new InputException(lacking.HowToAdd);
        }
    }
}
