using SimFarm.Estimators.Families;
using SimFarm.Estimators.Formulas;

namespace SimFarm.Estimators.Models;

/// <summary>A model as it is written down: families, tied together by named formulas.</summary>
/// <param name="Family">Of every part that names none of its own.</param>
internal sealed record ModelDefinition(FamilyDefinition? Family)
{
    /// <summary>The model's own. A family's parameter that nothing binds joins them.</summary>
    public IReadOnlyList<Parameter> Parameters { get; init; } = [];

    public Part Let { get; init; } = new("let");

    /// <summary>Independent samples.</summary>
    public IReadOnlyList<Part> Groups { get; init; } = [];

    /// <summary>Independent latent lifetimes of each unit, of which the first is seen.</summary>
    public IReadOnlyList<Part> Causes { get; init; } = [];

    /// <summary>The stresses that each tested unit meets, one after the other.</summary>
    public IReadOnlyList<Part> Steps { get; init; } = [];

    /// <summary>Families' parameters that get one value for all parts, or one for each, whatever binds them.</summary>
    public IReadOnlyDictionary<string, Tie> Ties { get; init; } = new Dictionary<string, Tie>();

    /// <summary>The model's parameters of which each situation gets its own.</summary>
    public IReadOnlyList<string> Separated { get; init; } = [];

    /// <summary>The numbers that each row of the data brings along, in the order of a table's columns.</summary>
    public IReadOnlyList<Covariate> Covariates { get; init; } = [];

    public bool IsOneFamily => Parameters.Count + Let.Names.Count + Groups.Count + Causes.Count + Steps.Count == 0;

    public IEnumerable<Part> Parts => [.. Groups, .. Causes, .. Steps];

    /// <summary>Where no group is tested, the one sample has a group without a name.</summary>
    public IEnumerable<Part?> GroupsOrSample =>
        Groups.Any(group => group.IsTested) ? Groups : Groups.Prepend<Part?>(null);

    /// <summary>Every combination that has a law of one family. An untested group stays at one stress.</summary>
    public IEnumerable<Situation> Situations =>
        from @group in GroupsOrSample
        from cause in Causes.DefaultIfEmpty()
        from step in (@group is { IsTested: false } ? [] : Steps).DefaultIfEmpty()
        select new Situation(this, @group, cause, step);
}

internal enum Tie
{
    Shared,
    Separate,
}

/// <param name="Examples">Its values in some rows that stand for all. Every covariate has the same rows.</param>
internal sealed record Covariate(string Name, IReadOnlyList<double> Examples)
{
    public double Typical => Examples.Average();
}

/// <summary>A group, cause or step, or the model's `let`: names with their formulas.</summary>
internal sealed record Part(string Name)
{
    // No formula can spell these, so they take no name from the user.
    public const string TimeFactor = "time-factor", HazardFactor = "hazard-factor", End = "end of the step";

    public IReadOnlyDictionary<string, Formula> Names { get; init; } = new Dictionary<string, Formula>();

    public FamilyDefinition? Family { get; init; }

    public bool IsTested { get; init; } = true;
}
