namespace SimFarm.Estimators.Design;

/// <summary>
/// A model's plans within the budget under one belief, best first. Those without a criterion come last.
/// </summary>
/// <param name="IsExhaustive">Whether all plans were tried.</param>
internal sealed record ModelRanking(Belief Belief, IReadOnlyList<ModelPlan> Plans, int Aims, bool IsExhaustive)
{
    private readonly ModelPlan?[] bests = [.. Enumerable.Range(0, Aims)
        .Select(aim => Plans.Where(plan => plan.Values[aim] is not null).MinBy(plan => plan.Values[aim]))];

    /// <summary>By what share the best plan's average over the prior moves under a coarser rule.</summary>
    public double AveragingError { get; private init; }

    /// <summary>Of the plans that were tried, within the budget or not.</summary>
    public double? LowestCost { get; private init; }

    public ModelPlan? Best => Plans is [{ Value: not null } best, ..] ? best : null;

    /// <summary>By one of the criteria. The first of them decides <see cref="Best"/>.</summary>
    public ModelPlan? BestBy(int aim) => bests[aim];

    public double? Efficiency(ModelPlan plan, int aim = 0) => plan.Values[aim] is double value
        ? plan.Option.Aims[aim].Efficiency(value, bests[aim]!.Values[aim]!.Value, plan.Option.Model.Parameters.Count)
        : null;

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
                var search = new OptionSearch(design, option, assessor);
                plans.AddRange(search.Run());
                isExhaustive &= search.IsExhaustive;
            }
        }

        IEnumerable<ModelPlan> affordable = plans.Where(plan => design.Excess(plan.Cost) == 0);
        var ranking = new ModelRanking(
            belief,
            [.. affordable.OrderBy(plan => plan.Value ?? double.PositiveInfinity).ThenBy(plan => plan.Cost)],
            design.Aims.Count,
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
            .Assess(best.Option, best.Plan, best.Samples).Value;
        return ranking with { AveragingError = Math.Abs((rough / best.Value) - 1 ?? 1) };
    }
}
