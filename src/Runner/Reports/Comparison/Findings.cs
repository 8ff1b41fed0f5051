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
    /// <summary>The intervals' nominal coverage.</summary>
    public double? Level { get; init; }

    /// <summary>
    /// A row's replications, in an order that all rows of its cell share. Null where they are not at hand.
    /// </summary>
    public Func<SummaryRow, IEnumerable<Replicate>>? Replicates { get; init; }
}
