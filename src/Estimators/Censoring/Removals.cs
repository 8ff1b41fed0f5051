using System.Globalization;
using SimFarm.Estimators.Formulas;

namespace SimFarm.Estimators.Censoring;

/// <summary>The withdrawals of a progressive plan: a count for each failure, or else their law.</summary>
/// <param name="Text">As results show it.</param>
/// <param name="Content">All that decides the samples.</param>
internal sealed record Removals(
    int Failures, IReadOnlyList<int> Counts, RandomRemovals? Law, string Text, string Content)
{
    // 0.6 * 35 is 21 to the user, whatever its last bit.
    private const double WholeTolerance = 1e-9;

    public static IReadOnlyList<string> PatternNames { get; } =
    [
        .. RemovalPattern.All.Select(pattern => pattern.Name), RandomRemovals.BinomialName, RandomRemovals.UniformName,
    ];

    public static Removals Of(IReadOnlyList<int> counts, string? text = null)
    {
        string list = PlanSetting.Abbreviate(counts);
        return new(counts.Count, counts, null, text ?? list, list);
    }

    /// <summary>Reads a call such as last(10), even(floor(n / 2)) or binomial(10, 0.2).</summary>
    /// <param name="planned">The plan's own m, if it has one. The call may then leave it out.</param>
    public static Removals Parse(string text, int n, int? planned, IReadOnlyDictionary<string, double> scope)
    {
        Call call = Call.Parse(text);
        string name = call.Choose(PatternNames, known => known, "removal pattern");
        string[] names = name == RandomRemovals.BinomialName ? ["m", "p"] : ["m"];
        bool lacksM = call.Arguments.Count < names.Length;
        if (lacksM && planned is null)
        {
            throw call.Error(
                $"a pattern needs the number of failures, as in {name}({(n + 1) / 2}{(names is [_] ? "" : ", 0.2")}).");
        }

        double[] values = lacksM ? [planned!.Value, .. call.Bind(names[1..], scope)] : call.Bind(names, scope);
        int m = WholeFailures(call, values[0], n);
        return name switch
        {
            RandomRemovals.UniformName => new(m, [], new RandomRemovals.Uniform(), $"{name}({m})", $"{name}({m})"),
            RandomRemovals.BinomialName => values[1] is >= 0 and <= 1
                ? new(m, [], new RandomRemovals.Binomial(values[1]), WithChance("G10"), WithChance("R"))
                : throw call.Error($"p is a probability, so it must lie between 0 and 1, but is {values[1]}."),
            _ => Of(RemovalPattern.All.First(pattern => pattern.Name == name).Spread(n, m), $"{name}({m})"),
        };

        string WithChance(string format) => $"{name}({m}, {values[1].ToString(format, CultureInfo.InvariantCulture)})";
    }

    private static int WholeFailures(Call call, double given, int n)
    {
        double failures = Math.Round(given);
        return Math.Abs(given - failures) > WholeTolerance
                ? throw call.Error(
                    $"the number of failures must be whole, but is {given:G10}. Round it with floor(...).")
            : failures < 1 || failures > n
                ? throw call.Error($"the number of failures must lie between 1 and n = {n}, but is {failures}.")
            : (int)failures;
    }
}
