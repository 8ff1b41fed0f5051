using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Models;

namespace SimFarm.Estimators.Targets;

/// <summary>
/// Reads P(a &lt; b) and P(a &lt; b, s, k). A further name, such as the group of two causes, holds for both.
/// </summary>
internal static class ComparisonSyntax
{
    public static Comparison Read(Model model, Syntax.Application syntax, IReadOnlyDictionary<string, double> numbers)
    {
        if (syntax.Arguments
            is not [Syntax.Application { Function: "<" or ">", Arguments: [var left, var right] } sign, ..])
        {
            throw syntax.Error(
                "P compares two groups or causes, as in P(stress < strength) or P(stress < strength, 2, 4).");
        }

        Syntax[] rest = [.. syntax.Arguments.Skip(1)];
        int counts = rest is [var first, ..] && (first is Syntax.Number || !LawChoice.IsName(model, first)) ? 2 : 0;
        counts = rest.Length == 1 && LawChoice.IsName(model, rest[0]) ? 0 : counts;
        var call = new Call("P", [.. rest.Take(counts)], syntax.Position);
        Law[] laws = [.. ((Syntax[])(sign.Function == "<" ? [left, right] : [right, left]))
            .Select(name => LawChoice.Resolve(model, LawChoice.Read(model, [name, .. rest.Skip(counts)]), call).Law)];
        if (laws[0] == laws[1])
        {
            throw sign.Error("P needs two different groups or causes.");
        }

        double[] system = counts == 0 ? [1, 1] : call.Bind(["s", "k"], numbers);
        return system is [>= 1 and var s, <= Comparison.MostStrengths and var k] && s <= k
            && system.All(double.IsInteger)
            ? new(laws[0], laws[1], (int)s, (int)k)
            : throw call.Error(
                $"in P(a < b, s, k), s and k must be whole numbers with 1 ≤ s ≤ k ≤ {Comparison.MostStrengths}.");
    }
}
