using System.Globalization;
using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Models;

namespace SimFarm.Estimators.Design;

/// <summary>Gives a model's plans their criterion, duration and cost under one belief. For one thread.</summary>
internal sealed class ModelAssessor
{
    private readonly ModelDesign design;
    private readonly Belief belief;
    private readonly PriorRule rule;
    private readonly PointCriterion[] points;
    private readonly ExpectedDuration[] clocks;

    public ModelAssessor(ModelDesign design, Model model, Belief belief, PriorRule rule)
    {
        (this.design, this.belief, this.rule, Model) = (design, belief, rule, model);
        Centre = PriorRule.Centre(belief);
        int units = design.Options.Max(option => option.Units);
        var covariance = new Covariance(model.Parameters.Count, design.IsBayesian ? belief.Moments!.Precision : null);
        points = [.. rule.Points.Select((theta, i) => new PointCriterion(
            new(model, theta, units, rule.Weights.ElementAtOrDefault(i), i), covariance))];
        clocks = [.. rule.Points.Select(theta => new ExpectedDuration(model, theta, units, rule.Points.Count == 1))];
    }

    public Model Model { get; }

    /// <summary>The θ of which a plan's times are quantiles.</summary>
    public IReadOnlyList<double> Centre { get; }

    /// <summary>The number of values of θ at which each plan is judged.</summary>
    public int Points => points.Length;

    /// <summary>
    /// Those whose quantiles a test is for: the untested groups or steps, if there are any; else each tested group, at
    /// the stress of the first step.
    /// </summary>
    public static IReadOnlyList<Law> LawsOfInterest(Model model)
    {
        if (model.Groups.Count > model.TestedGroups.Count)
        {
            return [.. model.Groups.Where(group => !group.IsTested).Select(group => group.Unit)];
        }

        IReadOnlyList<Part> steps = model.Definition.Steps;
        IEnumerable<Part?> stresses = steps.Any(step => !step.IsTested)
            ? steps.Where(step => !step.IsTested)
            : steps.Take(1).DefaultIfEmpty();
        return [.. from tested in model.TestedGroups
                   from step in stresses
                   select model.Find(new(tested.Name.Length > 0 ? tested.Name : null, null, step?.Name))!];
    }

    /// <param name="samples">If the plan must be simulated.</param>
    public ModelPlan Assess(DesignOption option, Plan plan, int samples)
    {
        LifeTestPlan[]? tests = ModelInformation.IntegralTests(Model, plan);
        Information[] known = Array.ConvertAll(points, point => point.Information.Of(plan, samples));
        (double? Value, Flaw? Flaw)[] judged = [.. option.Aims.Select(aim => Judge(aim, known))];
        Flaw? flaw = judged.Select(one => one.Flaw).FirstOrDefault(one => one is not null);
        double failures = rule.Mean([.. known.Select(own => own.Failures)]);
        var assessed = new ModelPlan(option, plan, Array.ConvertAll(judged, one => one.Value), flaw, Rounded(failures))
        {
            Samples = tests is null ? samples : 0,
            Duration = tests is null
                ? new(MeanDuration(rule, [.. known.Select(own => own.Duration)]))
                : Integrated(rule, clocks, tests),
        };
        return design.Cost?.Evaluate(assessed.Scope(design.NeedsDuration)) switch
        {
            double.NaN or double.NegativeInfinity =>
                throw new DefinitionException($"the cost is not a number for the plan {plan}.") { Key = "cost" },
            var cost => assessed with { Cost = cost },
        };
    }

    /// <summary>Static, so that a plan does not keep the tables of information alive.</summary>
    private static Lazy<double> Integrated(PriorRule rule, ExpectedDuration[] clocks, LifeTestPlan[] tests) =>
        new(() => MeanDuration(rule, Array.ConvertAll(clocks, clock => clock.Of(tests))));

    /// <summary>
    /// To the accuracy of its integral, so that a test which the clock ends is within a budget of that time.
    /// </summary>
    private static double MeanDuration(PriorRule rule, double[] durations) =>
        rule.Mean(durations) is var mean && double.IsFinite(mean) && rule.Divergence(durations) is null
            && !durations.Contains(double.PositiveInfinity)
            ? Rounded(mean, "G7")
            : double.PositiveInfinity;

    /// <summary>To the accuracy of the integrals, so that plans which are equally good tie.</summary>
    private static double Rounded(double value, string format = "G9") =>
        double.Parse(value.ToString(format, CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    private (double? Value, Flaw? Flaw) Judge(Aim aim, Information[] known)
    {
        (double Value, Flaw? Flaw)[] each = [.. points.Zip(known, (point, own) => point.Of(aim, own))];
        double[] values = Array.ConvertAll(each, one => one.Value);
        double value = rule.Mean(values);
        Flaw? flaw = rule.Divergence(values) is { } tail
                ? Flaw.Divergent(Model, belief.Prior!, tail.Parameter, tail.Side)
            : double.IsNaN(value)
                ? each.Zip(rule.Weights).Where(one => one.First.Flaw is not null).MaxBy(one => one.Second).First.Flaw
            : double.IsNormal(value) ? null : Flaw.Overflow;
        return (flaw is null ? Rounded(value) : null, flaw);
    }
}
