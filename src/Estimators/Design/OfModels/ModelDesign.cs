using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Targets;

namespace SimFarm.Estimators.Design;

/// <summary>
/// The plans to rank for a model: each option, with every allocation of its units to the tested groups.
/// </summary>
/// <param name="Criterion">Null for the variance of each option's target.</param>
internal sealed record ModelDesign(
    IReadOnlyList<DesignOption> Options, Criterion? Criterion, IReadOnlyList<Belief> Beliefs)
{
    public const string Observed = "observed";

    /// <summary>The fewest units that a group may get.</summary>
    public int Least { get; init; } = 1;

    /// <summary>A formula of the names in <see cref="ModelPlan.Scope"/>.</summary>
    public Formula? Cost { get; init; }

    public double? Budget { get; init; }

    /// <summary>Whether the prior's precision is added to the plan's information.</summary>
    public bool IsBayesian { get; init; }

    /// <summary>A swept name that is called the same comes first.</summary>
    public bool SweepsDuration => Options[0].Sweep.Any(pair => pair.Key == DesignProblem.Duration);

    public bool NeedsDuration => Cost?.Variables.Contains(DesignProblem.Duration) == true && !SweepsDuration;

    public Model Model => Options[0].Model;

    /// <summary>A cost may pass the budget by rounding error, as 3 * 0.1 does 0.3.</summary>
    public double Excess(double? cost) =>
        Budget is double budget ? Math.Max(cost!.Value - budget - (1e-12 * Math.Abs(budget)), 0) : 0;

    /// <summary>On the scale of a variance, as for a family alone.</summary>
    public double Efficiency(double value, double best) =>
        Criterion?.Efficiency(value, best, Model.Parameters.Count) ?? best / value;
}

/// <summary>One value of each swept name, of n and of the scheme's settings.</summary>
/// <param name="PlanFor">From each tested group's units; null where those make no valid plan.</param>
internal sealed record DesignOption(
    Model Model, IReadOnlyList<KeyValuePair<string, double>> Sweep, int Units, Func<IReadOnlyList<int>, Plan?> PlanFor)
{
    public Estimand? Target { get; init; }

    /// <summary>As nearly equal as the units allow.</summary>
    public int[] EqualGroups =>
        [.. Model.TestedGroups.Select((_, i) => (Units + Model.TestedGroups.Count - 1 - i) / Model.TestedGroups.Count)];
}

/// <summary>How a plan for a model does under one belief.</summary>
/// <param name="Value">The criterion, or null with a <paramref name="Flaw"/>.</param>
/// <param name="Failures">The expected number of timed failures.</param>
internal sealed record ModelPlan(DesignOption Option, Plan Plan, double? Value, Flaw? Flaw, double Failures)
{
    public double? Cost { get; init; }

    /// <summary>Whether its information is an average over simulated samples, and not an integral.</summary>
    public bool IsSimulated { get; init; }

    /// <summary>The expected time at which the last group's test ends. It may be infinite.</summary>
    public required Lazy<double> Duration { get; init; }

    /// <summary>The names that a cost may use. n is the number of all the units.</summary>
    public Dictionary<string, double> Scope(bool withDuration)
    {
        var scope = new Dictionary<string, double>(Option.Sweep.Concat(Plan.Scope).DistinctBy(pair => pair.Key))
        {
            ["n"] = Option.Units,
            [ModelDesign.Observed] = Failures,
        };
        scope.TryAdd(DesignProblem.Duration, withDuration ? Duration.Value : double.NaN);
        return scope;
    }
}
