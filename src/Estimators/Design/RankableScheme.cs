using MathNet.Numerics;

namespace SimFarm.Estimators.Design;

/// <summary>A scheme whose plans can be ranked, with all its plans for n units and m recorded failures.</summary>
/// <param name="Ranks">A plan's ranks under the names that the scheme gives them in a study file.</param>
internal sealed record RankableScheme(
    string Name,
    Func<int, int, double> Count,
    Func<int, int, IEnumerable<CandidatePlan>> Plans,
    IReadOnlyList<(string Name, Func<CandidatePlan, int> Value)> Ranks)
{
    public static RankableScheme Doubly { get; } = new(
        "doubly",
        (n, m) => n - m + 1,
        (n, m) => Enumerable.Range(1, n - m + 1).Select(r => new CandidatePlan(n, r, m)),
        [("r", plan => plan.First), ("s", plan => plan.Last)]);

    public static RankableScheme TypeTwo { get; } =
        new("type-2", (_, _) => 1, (n, m) => [new(n, 1, m)], [("r", plan => plan.Last)]);

    public static RankableScheme Progressive { get; } = new(
        "progressive",
        (n, m) => SpecialFunctions.Binomial(n - 1, m - 1),
        (n, m) => Shares(n - m, m).Select(CandidatePlan.Progressive),
        []);

    public static IReadOnlyList<RankableScheme> All => [Doubly, TypeTwo, Progressive];

    /// <summary>The plan's settings as a study file takes them: n: 20, r: 9, s: 20.</summary>
    public string Settings(CandidatePlan plan) => string.Join(", ", [
        $"n: {plan.Units}",
        .. Ranks.Select(rank => $"{rank.Name}: {rank.Value(plan)}"),
        .. plan.RemovalsText is { } removals ? [$"removals: {removals}"] : (string[])[]]);

    /// <summary>Every way to share units among places, from all in the last to all in the first.</summary>
    public static IEnumerable<int[]> Shares(int units, int places)
    {
        int[] shares = new int[places];
        shares[^1] = units;
        while (true)
        {
            yield return [.. shares];
            int latest = Array.FindLastIndex(shares, count => count > 0);
            if (latest <= 0)
            {
                yield break;
            }

            int rest = shares[latest] - 1;
            shares[latest] = 0;
            shares[latest - 1]++;
            shares[^1] = rest;
        }
    }
}
