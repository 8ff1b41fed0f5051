using MathNet.Numerics;

namespace SimFarm.Estimators.Design;

/// <summary>
/// A model's plans within the budget under one belief, best first. Those without a criterion come last.
/// </summary>
/// <param name="Tried">How many valid plans were looked at, within the budget or not.</param>
/// <param name="IsExhaustive">Whether that was all of them.</param>
internal sealed record ModelRanking(Belief Belief, IReadOnlyList<ModelPlan> Plans, long Tried, bool IsExhaustive)
{
    /// <summary>Up to this many plans are all tried. Each option gets an equal share of the number.</summary>
    public const int MostEnumerated = 50_000;

    // A simulated plan costs about this many times as much as an integrated one.
    private const int CostOfSimulating = 200;

    // An average over a prior costs more for each of its points, but is also worth a longer wait.
    private const double PointsForFree = 16;

    /// <summary>By what share the best plan's average over the prior moves under a coarser rule.</summary>
    public double AveragingError { get; private init; }

    /// <summary>Of the plans that were tried, within the budget or not.</summary>
    public double? LowestCost { get; private init; }

    public ModelPlan? Best => Plans is [{ Value: not null } best, ..] ? best : null;

    public static ModelRanking Of(ModelDesign design, Belief belief)
    {
        List<ModelPlan> plans = [];
        bool isExhaustive = true;
        var rule = PriorRule.For(belief);
        foreach (IGrouping<Models.Model, DesignOption> options in design.Options.GroupBy(option => option.Model))
        {
            var assessor = new ModelAssessor(design, options.Key, belief, rule);
            foreach (DesignOption option in options)
            {
                var search = new AllocationSearch(design, option, assessor);
                plans.AddRange(search.Run());
                isExhaustive &= search.IsExhaustive;
            }
        }

        IEnumerable<ModelPlan> affordable = plans.Where(plan => design.Excess(plan.Cost) == 0);
        var ranking = new ModelRanking(
            belief,
            [.. affordable.OrderBy(plan => plan.Value ?? double.PositiveInfinity).ThenBy(plan => plan.Cost)],
            plans.Count,
            isExhaustive)
        {
            LowestCost = plans.Min(plan => plan.Cost),
        };
        if (belief.Theta is not null || ranking.Best is not { } best)
        {
            return ranking;
        }

        double? rough = new ModelAssessor(
                design with { Cost = null }, best.Option.Model, belief, PriorRule.For(belief, coarser: true))
            .Assess(best.Option, best.Plan).Value;
        return ranking with { AveragingError = Math.Abs((rough / best.Value) - 1 ?? 1) };
    }

    /// <summary>
    /// Tries every allocation of one option's units, if they are few. Otherwise it starts from equal groups and moves
    /// units from one group to another for as long as that helps, first many at a time and in the end singly.
    /// </summary>
    private sealed class AllocationSearch(ModelDesign design, DesignOption option, ModelAssessor assessor)
    {
        private readonly Dictionary<string, ModelPlan?> visited = [];
        private readonly int groups = option.Model.TestedGroups.Count;

        public bool IsExhaustive { get; private set; }

        public IEnumerable<ModelPlan> Run()
        {
            int spare = option.Units - (groups * design.Least);
            int[] sizes = option.EqualGroups;
            double each = option.PlanFor(sizes) is { } equal
                && ModelInformation.IntegralTests(option.Model, equal) is not null ? 1 : CostOfSimulating;
            each *= Math.Max(assessor.Points / (design.NeedsDuration ? 1 : PointsForFree), 1);
            double allocations = SpecialFunctions.Binomial(spare + groups - 1, groups - 1);
            IsExhaustive = groups == 1 || allocations * design.Options.Count * each <= MostEnumerated;
            if (IsExhaustive)
            {
                return RankableScheme.Shares(spare, groups)
                    .Select(shares => Visit([.. shares.Select(share => share + design.Least)]))
                    .OfType<ModelPlan>();
            }

            for (int move = Math.Max(spare / groups, 1); move > 0;)
            {
                int[] best = Neighbours(sizes, move).Prepend(sizes).MinBy(Merit)!;
                (sizes, move) = (best, best == sizes ? move / 2 : move);
            }

            return visited.Values.OfType<ModelPlan>();
        }

        private IEnumerable<int[]> Neighbours(int[] sizes, int move) =>
            from source in Enumerable.Range(0, groups)
            where sizes[source] - move >= design.Least
            from target in Enumerable.Range(0, groups)
            where target != source
            select sizes.Select((size, i) => size + (i == source ? -move : i == target ? move : 0)).ToArray();

        private (double OverBudget, double Value) Merit(int[] sizes) => Visit(sizes) is { } plan
            ? (design.Excess(plan.Cost), plan.Value ?? double.PositiveInfinity)
            : (double.PositiveInfinity, double.PositiveInfinity);

        private ModelPlan? Visit(int[] sizes) => visited.TryGetValue(string.Join(' ', sizes), out ModelPlan? known)
            ? known
            : visited[string.Join(' ', sizes)] = option.PlanFor(sizes) is { } plan
                ? assessor.Assess(option, plan)
                : null;
    }
}
