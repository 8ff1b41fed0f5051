using SimFarm.Estimators.Censoring;

namespace SimFarm.Estimators.Design;

/// <summary>A local search among the progressive plans of one size, for when there are too many to try them all.</summary>
internal sealed class RemovalSearch(DesignProblem problem, Assessor assessor, int units, int failures)
{
    public const string Description =
        "It tries the even pattern and every plan that withdraws all its units at one failure. From the best three it moves one, "
        + "half or all of the units withdrawn at one failure to another, for as long as that helps. At the edge of the budget it "
        + "also tries such moves in pairs.";

    private const int Descents = 3;
    private const int PairsTried = 100;

    private readonly Dictionary<Candidate, Assessment> visited = [];

    /// <summary>Returns every plan that it tried.</summary>
    public IReadOnlyCollection<Assessment> Run()
    {
        // These include the shortest test, so if none is affordable, and time costs money, no other plan of this size is.
        int[] allAtFirst = [units - failures, .. new int[failures - 1]];
        IEnumerable<int[]> starts = RemovalPattern.All.Select(pattern => pattern.Spread(units, failures))
            .Concat(Enumerable.Range(0, failures).Select(to => new Move(0, to, units - failures).Apply(allAtFirst)));
        foreach (Assessment start in starts.Select(Visit).Distinct().Where(IsFeasible).OrderBy(plan => plan.Merit).Take(Descents).ToList())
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

    private bool IsFeasible(Assessment plan) => plan.Value is not null && problem.Affords(plan.Cost);

    private Assessment? Improve(Assessment current)
    {
        Assessment? Best(IEnumerable<Assessment> plans) =>
            plans.Where(plan => IsFeasible(plan) && plan.Merit.CompareTo(current.Merit) < 0).MinBy(plan => plan.Merit);

        int[] removals = current.Plan.Removals!;
        (Move Move, Assessment Result)[] singles = [.. Moves(removals).Select(move => (move, Visit(move.Apply(removals))))];
        return Best(singles.Select(single => single.Result)) ?? Best(Pairs(current, singles).Select(Visit));
    }

    /// <summary>
    /// Where every move that helps costs too much, a second one can pay for it. Taking the effects of two moves to add up,
    /// each gain gets the saving that does least harm.
    /// </summary>
    private IEnumerable<int[]> Pairs(Assessment current, (Move Move, Assessment Result)[] singles)
    {
        var savings = singles.Where(s => s.Result.Cost < current.Cost && s.Result.Value is not null).OrderBy(s => s.Result.Value).ToList();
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
        var plan = Candidate.Progressive(removals);
        return visited.TryGetValue(plan, out Assessment? known) ? known : visited[plan] = assessor.Assess(plan, evenIfTooDear: true);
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
