using SimFarm.Estimators.Design;
using SimFarm.Scenarios.Designs;
using SimFarm.SimRunner.Formatting;

namespace SimFarm.SimRunner.Designing;

/// <summary>The rankings of a plan file, and what must be said about them.</summary>
internal sealed class DesignAdvice
{
    // An average over three parameters holds a few hundred megabytes while it runs.
    private const int MostRankingsAtOnce = 3;

    private DesignAdvice(DesignFile file, PlanRanking[] rankings)
    {
        (File, Rankings) = (file, rankings);
        Winners = [.. rankings.Select(ranking => ranking.Best?.Plan).OfType<CandidatePlan>().Distinct()];
        Sensitivity = rankings.Length > 1 ? ForEach(file, rankings, ranking => ranking.Assess(Problem, Winners)) : [];
        Remarks = [.. OnConstraints().Concat(OnSearch()).Concat(OnRankings())];
    }

    public DesignFile File { get; }

    public DesignProblem Problem => File.Problem;

    /// <summary>One for each belief.</summary>
    public IReadOnlyList<PlanRanking> Rankings { get; }

    /// <summary>The plans that are best under some belief.</summary>
    public IReadOnlyList<CandidatePlan> Winners { get; }

    /// <summary>For each ranking, how all the winners do in it. Empty if there is only one ranking.</summary>
    public IReadOnlyList<IReadOnlyList<Assessment>> Sensitivity { get; }

    public IReadOnlyList<string> Remarks { get; }

    private bool CompleteSampleWins => Winners is [var only] && only.Observed == Problem.MostUnits;

    public static DesignAdvice On(DesignFile file)
    {
        PlanRanking[] rankings = ForEach(file, file.Problem.Beliefs, belief => PlanRanking.Of(file.Problem, belief));
        return rankings.Any(ranking => ranking.Plans.Count > 0)
            ? new(file, rankings)
            : throw file.Design["budget"]!.Error(
                "no plan is within the budget. "
                + $"{Cheapest(file.Problem, rankings.MinBy(ranking => ranking.Cheapest.Cost)!)}");
    }

    public double? Efficiency(PlanRanking ranking, Assessment plan) =>
        (plan.Value, ranking.Best?.Value) is (double value, double best)
        ? Problem.Criterion.Efficiency(value, best, Problem.Model.Parameters.Count)
        : null;

    private static TResult[] ForEach<T, TResult>(DesignFile file, IEnumerable<T> items, Func<T, TResult> work) =>
        [.. items.AsParallel().AsOrdered()
            .WithDegreeOfParallelism(Math.Min(MostRankingsAtOnce, Environment.ProcessorCount))
            .Select(item => file.Interpret(() => work(item)))];

    private static string Cheapest(DesignProblem problem, PlanRanking ranking) =>
        $"The cheapest, {{{problem.Scheme.Settings(ranking.Cheapest.Plan)}}}, costs {ranking.Cheapest.Cost:G6}.";

    private IEnumerable<string> OnConstraints()
    {
        const string Reason =
            "Every further unit or recorded failure adds information, so the criterion can only fall.";
        int most = Problem.MostUnits;
        if (Problem.Budget is null && File.Design["observed"] is null)
        {
            yield return "There is no constraint, so no plan can beat the complete sample of "
                + $"{Wording.Count(most, "unit")}. "
                + $"{Reason} Limit the recorded failures with 'observed', or set a 'cost' and a 'budget', "
                + "to make it a real choice.";
        }
        else if (CompleteSampleWins && Problem.Sizes.Count > 1)
        {
            yield return $"The limits allow the complete sample of {Wording.Count(most, "unit")}, so it wins. {Reason}";
        }
    }

    private IEnumerable<string> OnSearch()
    {
        if (Rankings.Any(ranking => !ranking.IsExhaustive))
        {
            string doubt = CompleteSampleWins ? "" : ", and a better one may exist";
            double all = Problem.Sizes.Sum(size => Problem.Scheme.Count(size.Units, size.Observed));
            string count = all < 1e12 ? Wording.Count((long)all) : $"{all:0.0e0}";
            string tried = Wording.Range(
                Rankings.Min(ranking => ranking.Tried), Rankings.Max(ranking => ranking.Tried));
            yield return $"There are {count} plans, too many to try, "
                + $"so these come from a local search of {tried}{doubt}. "
                + RemovalSearch.Description;
        }
    }

    /// <summary>A remark that holds under several beliefs is made once.</summary>
    private IEnumerable<string> OnRankings() =>
        from ranking in Rankings
        from remark in On(ranking)
        group ranking.Belief.Label by remark into labels
        select Rankings.Count > 1 ? $"Under {Wording.List(labels)}: {labels.Key}" : labels.Key;

    private IEnumerable<string> On(PlanRanking ranking)
    {
        if (ranking.Plans.Count == 0)
        {
            yield return $"No plan is within the budget. {Cheapest(Problem, ranking)}";
        }

        foreach ((Flaw flaw, int count) in ranking.Plans.Select(plan => plan.Flaw).OfType<Flaw>().CountBy(flaw => flaw))
        {
            string subject = count == ranking.Plans.Count ? "No plan can" : $"{Wording.Count(count, "plan")} cannot";
            yield return $"{subject} be ranked. {flaw.Explanation}";
        }

        if (ranking.Best is { } best && ranking.Plans.Count(plan => plan.Value == best.Value) is > 1 and var ties)
        {
            yield return $"The best {Wording.Count(ties)} plans are equally good"
                + $"{(Problem.Cost is null ? "" : "; the cheapest is first")}.";
        }

        if (ranking is { Best: not null, Caution: { } caution })
        {
            yield return caution;
        }
    }
}
