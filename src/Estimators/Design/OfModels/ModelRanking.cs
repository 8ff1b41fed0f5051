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

    public ModelPlan? Best => Plans is [{ Value: not null } best, ..] ? best : null;

    public static ModelRanking Of(ModelDesign design, Belief belief)
    {
        List<ModelPlan> plans = [];
        bool isExhaustive = true;
        foreach (IGrouping<Models.Model, DesignOption> options in design.Options.GroupBy(option => option.Model))
        {
            var assessor = new ModelAssessor(design, options.Key, belief);
            foreach (DesignOption option in options)
            {
                var search = new AllocationSearch(design, option, assessor);
                plans.AddRange(search.Run());
                isExhaustive &= search.IsExhaustive;
            }
        }

        IEnumerable<ModelPlan> affordable = plans.Where(plan => design.Excess(plan.Cost) == 0);
        return new(
            belief,
            [.. affordable.OrderBy(plan => plan.Value ?? double.PositiveInfinity).ThenBy(plan => plan.Cost)],
            plans.Count,
            isExhaustive);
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
            double each = option.PlanFor(sizes) is { } equal && assessor.IsIntegral(equal) ? 1 : CostOfSimulating;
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
