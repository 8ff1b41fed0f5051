using MathNet.Numerics;
using SimFarm.Estimators.Censoring;

namespace SimFarm.Estimators.Design;

/// <summary>
/// Finds the plans of one option: all of them if they are few, and else the best that a search meets.
/// </summary>
internal sealed class OptionSearch(ModelDesign design, DesignOption option, ModelAssessor assessor)
{
    /// <summary>Up to this many plans are all tried. Each option gets an equal share of the number.</summary>
    public const int MostEnumerated = 50_000;

    // Against a plan whose groups' integrals were made for earlier allocations.
    private const int CostOfSimulating = 200, CostOfRemovals = 10;

    // An average over a prior costs more for each of its points, but is also worth a longer wait.
    private const double PointsForFree = 16;

    // Of a search among removals, by each criterion. The simulated ones are then judged again from more samples.
    private const int Kept = 100, KeptIfSimulated = 10;

    private readonly Dictionary<string, ModelPlan?> visited = [];
    private readonly int groups = option.Model.TestedGroups.Count;

    public bool IsExhaustive { get; private set; } = true;

    public IEnumerable<ModelPlan> Run() => option.Freedom switch
    {
        Freedom.Allocation => Allocations(),
        _ when option.PlanFor(assessor.Centre, option.Start) is not { } => [],
        Freedom.Removals => Removals(),
        _ => [assessor.Assess(option, option.PlanFor(assessor.Centre, [])!, ModelInformation.FinalSamples)],
    };

    private bool CanTryAll(double plans, int costIfIntegrated)
    {
        bool isIntegrated = option.PlanFor(assessor.Centre, option.Start) is Plan plan
            && ModelInformation.IntegralTests(option.Model, plan) is not null;
        double each = (isIntegrated ? costIfIntegrated : CostOfSimulating)
            * Math.Max(assessor.Points / (design.NeedsDuration ? 1 : PointsForFree), 1);
        return IsExhaustive = plans == 1 || plans * design.Options.Count * each <= MostEnumerated;
    }

    /// <summary>
    /// The search starts from equal groups and moves units from one group to another for as long as that helps, first
    /// many at a time and in the end singly.
    /// </summary>
    private IEnumerable<ModelPlan> Allocations()
    {
        int spare = option.Units - (groups * design.Least);
        if (CanTryAll(SpecialFunctions.Binomial(spare + groups - 1, groups - 1), costIfIntegrated: 1))
        {
            return RankableScheme.Shares(spare, groups)
                .Select(shares => Visit([.. shares.Select(share => share + design.Least)]))
                .OfType<ModelPlan>();
        }

        int[] sizes = option.Start;
        for (int move = Math.Max(spare / groups, 1); move > 0;)
        {
            int[] best = Neighbours(sizes, move).Prepend(sizes).MinBy(each => Merit(Visit(each), aim: 0))!;
            (sizes, move) = (best, best == sizes ? move / 2 : move);
        }

        return visited.Values.OfType<ModelPlan>();
    }

    private IEnumerable<ModelPlan> Removals()
    {
        (int n, int m) = (option.Units, option.Failures);
        IEnumerable<int> aims = Enumerable.Range(0, option.Aims.Count);
        if (CanTryAll(SpecialFunctions.Binomial(n - 1, m - 1), CostOfRemovals))
        {
            RankableScheme.Shares(n - m, m).ToList().ForEach(removals => Visit(removals));
        }
        else
        {
            foreach (int aim in aims)
            {
                new RemovalSearch(n, m, removals => Judge(removals, aim), cost => design.Excess(cost) == 0).Run();
            }
        }

        ModelPlan[] tried = [.. visited.Values.OfType<ModelPlan>()];
        bool isSimulated = tried[0].IsSimulated;
        return aims.SelectMany(aim => tried.OrderBy(plan => Merit(plan, aim)).ThenBy(plan => plan.Cost)
                .Take(isSimulated ? KeptIfSimulated : Kept))
            .DistinctBy(plan => plan.Plan.Key)
            .Select(plan => isSimulated ? assessor.Assess(option, plan.Plan, ModelInformation.FinalSamples) : plan);
    }

    private (double? Value, double? Cost) Judge(int[] removals, int aim) =>
        Visit(removals) is { } plan ? (plan.Values[aim], plan.Cost) : default;

    private IEnumerable<int[]> Neighbours(int[] sizes, int move) =>
        from source in Enumerable.Range(0, groups)
        where sizes[source] - move >= design.Least
        from target in Enumerable.Range(0, groups)
        where target != source
        select sizes.Select((size, i) => size + (i == source ? -move : i == target ? move : 0)).ToArray();

    private (double OverBudget, double Value) Merit(ModelPlan? plan, int aim) => plan is null
        ? (double.PositiveInfinity, double.PositiveInfinity)
        : (design.Excess(plan.Cost), plan.Values[aim] ?? double.PositiveInfinity);

    private ModelPlan? Visit(int[] counts) => visited.TryGetValue(string.Join(' ', counts), out ModelPlan? known)
        ? known
        : visited[string.Join(' ', counts)] = option.PlanFor(assessor.Centre, counts) is { } plan
            ? assessor.Assess(option, plan, ModelInformation.Samples)
            : null;
}
