using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Targets;

namespace SimFarm.Estimators.Design;

/// <summary>What a ranking may still choose in an option.</summary>
internal enum Freedom
{
    None,

    /// <summary>Each tested group's units.</summary>
    Allocation,

    /// <summary>The survivors withdrawn at each failure.</summary>
    Removals,
}

/// <param name="theta">Of which the plan's times may be quantiles.</param>
/// <param name="counts">What the option's <see cref="Freedom"/> leaves open.</param>
/// <returns>Null where that is no valid plan.</returns>
internal delegate Plan? PlanMaker(IReadOnlyList<double> theta, IReadOnlyList<int> counts);

/// <summary>What to make small: a named criterion, or else the variance of a target's estimate.</summary>
internal sealed record Aim(Criterion? Named, Estimand? Target = null)
{
    public string Name => Named?.Name ?? Target!.Text;

    public string Description => Named is null ? $"the variance of {Name}" : $"{Name}, {Named.Description}";

    /// <summary>On the scale of a variance, as for a family alone.</summary>
    public double Efficiency(double value, double best, int parameters) =>
        Named?.Efficiency(value, best, parameters) ?? best / value;
}

/// <summary>One value of each swept name, of n and of the scheme's settings.</summary>
/// <param name="Aims">The first decides the ranking.</param>
internal sealed record DesignOption(
    Model Model,
    IReadOnlyList<KeyValuePair<string, double>> Sweep,
    IReadOnlyList<Aim> Aims,
    int Units,
    Freedom Freedom,
    PlanMaker PlanFor)
{
    /// <summary>The planned number, if the removals are open.</summary>
    public int Failures { get; init; }

    /// <summary>Counts to begin with: groups as nearly equal as the units allow, or all removals at the end.</summary>
    public int[] Start => Freedom switch
    {
        Freedom.Allocation => [.. Model.TestedGroups.Select(
            (_, i) => (Units + Model.TestedGroups.Count - 1 - i) / Model.TestedGroups.Count)],
        Freedom.Removals => [.. new int[Failures - 1], Units - Failures],
        _ => [],
    };
}
