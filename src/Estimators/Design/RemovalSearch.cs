using SimFarm.Estimators.Censoring;

namespace SimFarm.Estimators.Design;

/// <summary>
/// A local search among the progressive plans of one size, for when there are too many to try them all.
/// </summary>
internal sealed class RemovalSearch(DesignProblem problem, Assessor assessor, int units, int failures)
{
    public const string Description =
        "It starts from the even pattern, every plan that withdraws at just one failure and, "
        + "where time is limited, every plan "
        + "that withdraws at one failure and the last. "
        + "From the best three it moves one, half or all of the units withdrawn at "
        + "one failure to another, singly or in pairs, for as long as that helps.";

    private const int Descents = 3;
    private const int PairsTried = 100;

    private readonly Dictionary<CandidatePlan, Assessment> visited = [];

    /// <summary>Returns every plan that it tried.</summary>
    public IReadOnlyCollection<Assessment> Run()
    {
        int spare = units - failures;
        int[] allAtLast = [.. new int[failures - 1], spare];
        IEnumerable<int[]> Early(int count) =>
            Enumerable.Range(0, failures).Select(to => new Move(failures - 1, to, count).Apply(allAtLast));

        // These include the shortest and the longest test, so they show whether the budget allows all plans,
        // some or none.
        List<Assessment> starts = [.. RemovalPattern.All.Select(pattern => pattern.Spread(units, failures))
            .Concat(Early(spare)).Select(Visit)];
        if (starts.DistinctBy(one => problem.Affords(one.Cost)).Count() > 1)
        {
            starts.AddRange(Enumerable.Range(1, spare).SelectMany(Early).Select(Visit));
        }

        foreach (Assessment start in starts.Distinct().Where(IsFeasible).OrderBy(one => one.Merit).Take(Descents))
        {
            for (Assessment? current = start; current is not null;)
            {
                current = Improve(current);
            }
        }

        return visited.Values;
    }

    private static IEnumerable<Move> Moves(int[] removals) =>
        from source in Enumerable.Range(0, removals.Length)
        where removals[source] > 0
        from count in ((int[])[1, (removals[source] + 1) / 2, removals[source]]).Distinct()
        from target in Enumerable.Range(0, removals.Length)
        where target != source
        select new Move(source, target, count);

    private bool IsFeasible(Assessment one) => one.Value is not null && problem.Affords(one.Cost);

    private Assessment? Improve(Assessment current)
    {
        Assessment? Best(IEnumerable<Assessment> plans) =>
            plans.Where(one => IsFeasible(one) && one.Merit.CompareTo(current.Merit) < 0).MinBy(one => one.Merit);

        int[] removals = current.Plan.Removals!;
        (Move Move, Assessment Result)[] singles =
            [.. Moves(removals).Select(move => (move, Visit(move.Apply(removals))))];
        return Best(singles.Select(single => single.Result)) ?? Best(Pairs(current, singles).Select(Visit));
    }

    /// <summary>
    /// Where every move that helps costs too much, a second one can pay for it. Taking the effects of two moves to add
    /// up, each gain gets the saving that does least harm.
    /// </summary>
    private IEnumerable<int[]> Pairs(Assessment current, (Move Move, Assessment Result)[] singles)
    {
        var savings = singles.Where(s => s.Result.Cost < current.Cost && s.Result.Value is not null)
            .OrderBy(s => s.Result.Value).ToList();
        var pairs =
            from gain in singles
            where gain.Result.Value < current.Value
            from saving in savings.Where(s => gain.Result.Plan.Removals![s.Move.From] >= s.Move.Count
                && problem.Affords(gain.Result.Cost + s.Result.Cost - current.Cost)).Take(2)
            orderby gain.Result.Value + saving.Result.Value
            select saving.Move.Apply(gain.Result.Plan.Removals!);
        return pairs.Take(PairsTried);
    }

    private Assessment Visit(int[] removals)
    {
        var plan = CandidatePlan.Progressive(removals);
        return visited.TryGetValue(plan, out Assessment? known)
            ? known
            : visited[plan] = assessor.Assess(plan, evenIfTooDear: true);
    }

    private readonly record struct Move(int From, int To, int Count)
    {
        public int[] Apply(int[] removals)
        {
            int[] moved = [.. removals];
            moved[From] -= Count;
            moved[To] += Count;
            return moved;
        }
    }
}
