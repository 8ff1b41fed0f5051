using SimFarm.Estimators.Formulas;

namespace SimFarm.Estimators.Censoring;

/// <summary>A named way to share out the withdrawals of a progressive test among its failures.</summary>
internal sealed class RemovalPattern
{
    // 0.6 * 35 is 21 to the user, whatever its last bit.
    private const double WholeTolerance = 1e-9;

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

    /// <summary>Reads a call such as last(10) or even(floor(n / 2)).</summary>
    public static (RemovalPattern Pattern, int Failures) Parse(
        string text, int n, IReadOnlyDictionary<string, double> scope)
    {
        Call call = Call.Parse(text);
        RemovalPattern pattern = call.Choose(All, known => known.Name, "removal pattern");
        if (call.Arguments.Count == 0)
        {
            throw call.Error($"a pattern needs the number of failures, as in {pattern.Name}({(n + 1) / 2}).");
        }

        double given = call.Bind(["m"], scope)[0], failures = Math.Round(given);
        return Math.Abs(given - failures) > WholeTolerance
                ? throw call.Error(
                    $"the number of failures must be whole, but is {given:G10}. Round it with floor(...).")
            : failures < 1 || failures > n
                ? throw call.Error($"the number of failures must lie between 1 and n = {n}, but is {failures}.")
            : (pattern, (int)failures);
    }

    public int[] Spread(int n, int failures) =>
        [.. Enumerable.Range(0, failures)
            .Select(i => withdrawnBy(i + 1, failures, n - failures) - withdrawnBy(i, failures, n - failures))];
}
