using System.Globalization;
using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Targets;

namespace SimFarm.Estimators.Design;

/// <summary>Gives a model's plans their criterion and cost under one belief. For one thread.</summary>
internal sealed class ModelAssessor
{
    private readonly ModelDesign design;
    private readonly IReadOnlyList<double> theta;
    private readonly ModelInformation information;
    private readonly Covariance covariance;
    private readonly Dictionary<string, double[]> weights = [];

    public ModelAssessor(ModelDesign design, Model model, Belief belief)
    {
        (this.design, Model, theta) = (design, model, belief.Theta!);
        information = new(model, theta, design.Options.Max(option => option.Units));
        covariance =
            new([.. theta.Select((_, i) => design.IsBayesian ? 1 / belief.Prior!.Marginals[i].Variance ?? 0 : 0)]);
    }

    public Model Model { get; }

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

    public bool IsIntegral(Plan plan) => information.IsIntegral(plan);

    public ModelPlan Assess(DesignOption option, Plan plan)
    {
        Information known = information.Of(plan);
        for (int entry = 0; entry < known.Matrix.Length; entry++)
        {
            covariance.Matrix[entry / theta.Count, entry % theta.Count] = known.Matrix[entry];
        }

        bool isSingular = covariance.Invert()[0];
        double value = design.Criterion == Criterion.DOptimal
            ? covariance.Determinant[0]
            : WeightsOf(option).Select((weight, entry) =>
                weight * covariance.Matrix[entry / theta.Count, entry % theta.Count][0]).Sum();
        Flaw? flaw = !Array.TrueForAll(known.Matrix, double.IsFinite) ? Flaw.Overflow
            : isSingular ? Flaw.Singular
            : double.IsNormal(value) && value > 0 ? null : Flaw.Overflow;
        var assessed = new ModelPlan(option, plan, flaw is null ? Rounded(value) : null, flaw, Rounded(known.Failures))
        {
            IsSimulated = !IsIntegral(plan),
        };
        return design.Cost?.Evaluate(assessed.Scope) switch
        {
            double.NaN or double.NegativeInfinity =>
                throw new DefinitionException($"the cost is not a number for the plan {plan}.") { Key = "cost" },
            var cost => assessed with { Cost = cost },
        };
    }

    /// <summary>To the accuracy of the integrals, so that plans which are equally good tie.</summary>
    private static double Rounded(double value) =>
        double.Parse(value.ToString("G9", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    /// <summary>The criterion is the sum of the covariance's entries with these weights.</summary>
    private double[] WeightsOf(DesignOption option)
    {
        string key = option.Target?.Key ?? "";
        return weights.GetValueOrDefault(key) ?? (weights[key] = option.Target is { } target ? OuterGradient(target)
            : design.Criterion == Criterion.AOptimal ? Identity()
            : MeanQuantileMoments());
    }

    private double[] Identity() => [.. theta.SelectMany((_, i) => theta.Select((_, j) => i == j ? 1.0 : 0))];

    private double[] MeanQuantileMoments()
    {
        double[][] each = [.. LawsOfInterest(Model).Select(information.QuantileMoments)];
        return [.. each[0].Select((_, entry) => each.Average(moments => moments[entry]))];
    }

    private double[] OuterGradient(Estimand target)
    {
        var kernel = new EstimandKernel(target, order: 1);
        kernel.At([.. theta.Select(value => (Lanes)value)]);
        double[] gradient = [.. theta.Select((_, i) => kernel.Derivative(i)[0])];
        return [.. gradient.SelectMany(a => gradient.Select(b => a * b))];
    }
}
