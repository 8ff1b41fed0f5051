namespace SimFarm.Estimators.Design;

/// <summary>The plans within the budget under one belief, best first. Those without a criterion come last.</summary>
/// <param name="Tried">How many plans were looked at, within the budget or not.</param>
/// <param name="IsExhaustive">Whether that was all of them.</param>
/// <param name="Cheapest">The plan of lowest cost, within the budget or not.</param>
internal sealed record PlanRanking(
    Belief Belief, IReadOnlyList<Assessment> Plans, long Tried, bool IsExhaustive, Assessment Cheapest, string? Caution)
{
    /// <summary>
    /// Up to this many progressive plans are all tried. Beyond it, each size gets an equal share of the number.
    /// </summary>
    public const int MostEnumerated = 100_000;

    /// <summary>Of the plans that a search tries at one size.</summary>
    public const int KeptFromSearch = 100;

    public Assessment? Best => Plans is [{ Value: not null } best, ..] ? best : null;

    public static PlanRanking Of(DesignProblem problem, Belief belief)
    {
        var assessor = new Assessor(problem, belief);
        bool isSmall = problem.Scheme != RankableScheme.Progressive
            || problem.Sizes.Sum(size => problem.Scheme.Count(size.Units, size.Observed)) <= MostEnumerated;
        List<Assessment> feasible = [], cheapest = [];
        (long tried, bool isExhaustive) = (0, true);
        foreach ((int n, int m) in problem.Sizes)
        {
            bool triesAll = isSmall || problem.Scheme.Count(n, m) * problem.Sizes.Count <= MostEnumerated;
            List<Assessment> plans = triesAll
                ? [.. problem.Scheme.Plans(n, m).Select(plan => assessor.Assess(plan))]
                : assessor.SearchRemovals(n, m);
            IEnumerable<Assessment> affordable = plans.Where(one => problem.Affords(one.Cost));
            feasible.AddRange(triesAll ? affordable : affordable.OrderBy(one => one.Merit).Take(KeptFromSearch));
            cheapest.Add(plans.MinBy(one => one.Cost ?? 0)!);
            (tried, isExhaustive) = (tried + plans.Count, isExhaustive && triesAll);
        }

        return new(
            belief,
            [.. feasible.OrderBy(one => one.Merit)],
            tried,
            isExhaustive,
            cheapest.MinBy(one => one.Cost ?? 0)!,
            assessor.Caution);
    }

    /// <summary>How plans do under this belief, whether or not they are in the ranking.</summary>
    public IReadOnlyList<Assessment> Assess(DesignProblem problem, IEnumerable<CandidatePlan> plans)
    {
        var assessor = new Lazy<Assessor>(() => new(problem, Belief));
        return [.. plans.Select(plan =>
            Plans.FirstOrDefault(known => known.Plan == plan) ?? assessor.Value.Assess(plan, evenIfTooDear: true))];
    }
}
