using SimFarm.Estimators.Censoring;

namespace SimFarm.Estimators.Design;

/// <summary>
/// A local search among the progressive plans of one size, for when there are too many to try them all.
/// </summary>
/// <param name="judge">Is asked once about each plan that is tried. The caller keeps what it needs of them.</param>
internal sealed class RemovalSearch(
    int units, int failures, Func<int[], (double? Value, double? Cost)> judge, Func<double?, bool> affords)
{
    public const string Description =
        "It starts from the even pattern, every plan that withdraws at just one failure and, "
        + "where time is limited, every plan "
        + "that withdraws at one failure and the last. "
        + "From the best three it moves one, half or all of the units withdrawn at "
        + "one failure to another, singly or in pairs, for as long as that helps.";

    private const int Descents = 3;
    private const int PairsTried = 100;

    private readonly Dictionary<CandidatePlan, Tried> visited = [];

    public void Run()
    {
        int spare = units - failures;
        int[] allAtLast = [.. new int[failures - 1], spare];
        IEnumerable<int[]> Early(int count) =>
            Enumerable.Range(0, failures).Select(to => new Move(failures - 1, to, count).Apply(allAtLast));

        // These include the shortest and the longest test, so they show whether the budget allows all plans,
        // some or none.
        List<Tried> starts = [.. RemovalPattern.All.Select(pattern => pattern.Spread(units, failures))
            .Concat(Early(spare)).Select(Visit)];
        if (starts.DistinctBy(one => affords(one.Cost)).Count() > 1)
        {
            starts.AddRange(Enumerable.Range(1, spare).SelectMany(Early).Select(Visit));
        }

        foreach (Tried start in starts.Distinct().Where(IsFeasible).OrderBy(one => one.Merit).Take(Descents))
        {
            for (Tried? current = start; current is not null;)
            {
                current = Improve(current);
            }
        }
    }

    private static IEnumerable<Move> Moves(int[] removals) =>
        from source in Enumerable.Range(0, removals.Length)
        where removals[source] > 0
        from count in ((int[])[1, (removals[source] + 1) / 2, removals[source]]).Distinct()
        from target in Enumerable.Range(0, removals.Length)
        where target != source
        select new Move(source, target, count);

    private bool IsFeasible(Tried one) => one.Value is not null && affords(one.Cost);

    private Tried? Improve(Tried current)
    {
        Tried? Best(IEnumerable<Tried> plans) =>
            plans.Where(one => IsFeasible(one) && one.Merit.CompareTo(current.Merit) < 0).MinBy(one => one.Merit);

        int[] removals = current.Removals;
        (Move Move, Tried Result)[] singles =
            [.. Moves(removals).Select(move => (move, Visit(move.Apply(removals))))];
        return Best(singles.Select(single => single.Result)) ?? Best(Pairs(current, singles).Select(Visit));
    }

    /// <summary>
    /// Where every move that helps costs too much, a second one can pay for it. Taking the effects of two moves to add
    /// up, each gain gets the saving that does least harm.
    /// </summary>
    private IEnumerable<int[]> Pairs(Tried current, (Move Move, Tried Result)[] singles)
    {
        var savings = singles.Where(s => s.Result.Cost < current.Cost && s.Result.Value is not null)
            .OrderBy(s => s.Result.Value).ToList();
        var pairs =
            from gain in singles
            where gain.Result.Value < current.Value
            from saving in savings.Where(s => gain.Result.Removals[s.Move.From] >= s.Move.Count
                && affords(gain.Result.Cost + s.Result.Cost - current.Cost)).Take(2)
            orderby gain.Result.Value + saving.Result.Value
            select saving.Move.Apply(gain.Result.Removals);
        return pairs.Take(PairsTried);
    }

    private Tried Visit(int[] removals)
    {
        var plan = CandidatePlan.Progressive(removals);
        if (!visited.TryGetValue(plan, out Tried? known))
        {
            (double? value, double? cost) = judge(removals);
            visited[plan] = known = new(removals, value, cost);
        }

        return known;
    }

    private sealed record Tried(int[] Removals, double? Value, double? Cost)
    {
        public (double, double) Merit => (Value ?? double.PositiveInfinity, Cost ?? 0);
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
