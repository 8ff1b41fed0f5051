namespace SimFarm.Estimators.Censoring;

/// <summary>A named way to share out the withdrawals of a progressive test among its failures.</summary>
internal sealed class RemovalPattern
{
    private readonly WithdrawnBy withdrawnBy;

    private RemovalPattern(string name, WithdrawnBy withdrawnBy)
    {
        Name = name;
        this.withdrawnBy = withdrawnBy;
    }

    /// <summary>How many of the spare units have left once <paramref name="seen"/> of the failures have come.</summary>
    private delegate int WithdrawnBy(int seen, int failures, int spare);

    public static IReadOnlyList<RemovalPattern> All { get; } =
    [
        new("first", (seen, _, spare) => seen >= 1 ? spare : 0),
        new("last", (seen, failures, spare) => seen == failures ? spare : 0),
        new("middle", (seen, failures, spare) => 2 * seen >= failures ? spare : 0),
        new("even", (seen, failures, spare) => (int)((long)seen * spare / failures)),
    ];

    public string Name { get; }

    public int[] Spread(int n, int failures) =>
        [.. Enumerable.Range(0, failures)
            .Select(i => withdrawnBy(i + 1, failures, n - failures) - withdrawnBy(i, failures, n - failures))];
}
