using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Models;

namespace SimFarm.Estimators.Design;

/// <summary>The plans to rank for a model: each option, with every choice that it leaves open.</summary>
internal sealed record ModelDesign(IReadOnlyList<DesignOption> Options, IReadOnlyList<Belief> Beliefs)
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

    public IReadOnlyList<Aim> Aims => Options[0].Aims;

    /// <summary>A cost may pass the budget by rounding error, as 3 * 0.1 does 0.3.</summary>
    public double Excess(double? cost) =>
        Budget is double budget ? Math.Max(cost!.Value - budget - (1e-12 * Math.Abs(budget)), 0) : 0;
}

/// <summary>How a plan for a model does under one belief.</summary>
/// <param name="Values">Of each criterion, or null with a <paramref name="Flaw"/>.</param>
/// <param name="Failures">The expected number of timed failures.</param>
internal sealed record ModelPlan(
    DesignOption Option, Plan Plan, IReadOnlyList<double?> Values, Flaw? Flaw, double Failures)
{
    /// <summary>Of the criterion that decides the ranking.</summary>
    public double? Value => Values[0];

    /// <summary>What sets it apart: n, the swept names, and the plan's own settings.</summary>
    public IEnumerable<(string Name, object Value)> Settings =>
    [
        ("n", Option.Units),
        .. Option.Sweep.Select(pair => (pair.Key, (object)pair.Value)),
        .. Plan.Columns.Where(column => column.Key != "n").Select(column => (column.Key, column.Value)),
    ];

    public double? Cost { get; init; }

    /// <summary>Over how many simulated samples its information is an average; 0 if it is an integral.</summary>
    public int Samples { get; init; }

    public bool IsSimulated => Samples > 0;

    /// <summary>The expected time at which the last group's test ends. It may be infinite.</summary>
    public required Lazy<double> Duration { get; init; }

    /// <summary>The names that a cost may use.</summary>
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
