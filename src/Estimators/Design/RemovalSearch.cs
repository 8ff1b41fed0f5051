using SimFarm.Estimators.Censoring;

namespace SimFarm.Estimators.Design;

/// <summary>A local search among the progressive plans of one size, for when there are too many to try them all.</summary>
internal sealed class RemovalSearch(DesignProblem problem, Assessor assessor, int units, int failures)
{
    public const string Description =
        "It tries the even pattern and every plan that withdraws all its units at one failure. From the best three it moves one, "
        + "half or all of the units withdrawn at one failure to another, taking the best move for as long as one helps.";

    private const int Descents = 3;

    private readonly Dictionary<Candidate, Assessment> visited = [];

    /// <summary>Returns every plan that it tried.</summary>
    public IReadOnlyCollection<Assessment> Run()
    {
        int[] allAtFirst = [units - failures, .. new int[failures - 1]];
        IEnumerable<int[]> starts = RemovalPattern.All.Select(pattern => pattern.Spread(units, failures))
            .Concat(Enumerable.Range(0, failures).Select(to => Move(allAtFirst, 0, to, units - failures)));
        foreach (Assessment start in starts.Select(Visit).Distinct().OrderBy(Standing).Take(Descents).ToList())
        {
            Assessment current = start;
            while (Neighbours(current.Plan.Removals!).Select(Visit).Prepend(current).MinBy(Standing) is { } next && next != current)
            {
                current = next;
            }
        }

        return visited.Values;
    }

    private static IEnumerable<int[]> Neighbours(int[] removals) =>
        from source in Enumerable.Range(0, removals.Length)
        where removals[source] > 0
        from count in ((int[])[1, (removals[source] + 1) / 2, removals[source]]).Distinct()
        from target in Enumerable.Range(0, removals.Length)
        where target != source
        select Move(removals, source, target, count);

    private static int[] Move(int[] removals, int from, int to, int count)
    {
        int[] moved = [.. removals];
        moved[from] -= count;
        moved[to] += count;
        return moved;
    }

    /// <summary>Plans over the budget come last, the cheapest first, which leads the search back within it.</summary>
    private (bool, (double, double)) Standing(Assessment plan) => (!problem.Affords(plan.Cost), plan.Merit);

    private Assessment Visit(int[] removals)
    {
        var plan = Candidate.Progressive(removals);
        return visited.TryGetValue(plan, out Assessment? known) ? known : visited[plan] = assessor.Assess(plan);
    }
}
