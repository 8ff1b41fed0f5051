namespace SimFarm.Estimators.Design;

/// <summary>Gives plans their criterion, duration and cost under one belief. For one thread.</summary>
internal sealed class Assessor
{
    private readonly DesignProblem problem;
    private readonly CriterionEvaluator criterion;
    private readonly StoppingTime? clock;

    public Assessor(DesignProblem problem, Belief belief)
    {
        this.problem = problem;
        if (belief.Theta is { } theta)
        {
            criterion = new(problem, belief, ThetaGrid.At(theta));
            clock = problem.NeedsDuration ? new(problem.Model, theta) : null;
        }
        else
        {
            var prior = new UntiedPrior(belief.Prior!);
            criterion = new(problem, belief, ThetaGrid.Over(prior));
            clock = problem.NeedsDuration ? new(problem.Model, prior) : null;
        }
    }

    public string? Caution => criterion.Caution;

    /// <summary>Every progressive plan of one size that a local search tries.</summary>
    public List<Assessment> SearchRemovals(int units, int failures)
    {
        List<Assessment> tried = [];
        new RemovalSearch(units, failures, Judge, problem.Affords).Run();
        return tried;

        (double?, double?) Judge(int[] removals)
        {
            tried.Add(Assess(CandidatePlan.Progressive(removals), evenIfTooDear: true));
            return (tried[^1].Value, tried[^1].Cost);
        }
    }

    /// <summary>A plan over the budget gets a criterion only on request.</summary>
    public Assessment Assess(CandidatePlan plan, bool evenIfTooDear = false)
    {
        RankMixture ranks = plan.ToMixture();
        double? duration = clock?.Median(plan.Units, ranks);
        double? cost = problem.Cost?.Evaluate(DesignProblem.CostScope(problem.Scheme, plan, duration ?? 0));
        if (cost is double.NaN or double.NegativeInfinity)
        {
            string settings = problem.Scheme.Settings(plan);
            throw new DefinitionException($"the cost is not a number for the plan {{{settings}}}.") { Key = "cost" };
        }

        (double? value, Flaw? flaw) =
            evenIfTooDear || problem.Affords(cost) ? criterion.Evaluate(plan.Units, ranks) : default;
        return new(plan, value, flaw, cost, duration);
    }
}
