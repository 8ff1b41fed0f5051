using SimFarm.Estimators.Formulas;

namespace SimFarm.Estimators.Models;

/// <summary>
/// Picks one of a model's laws. Without a cause it is the unit's, and without a step the whole test's.
/// </summary>
internal readonly record struct Selection(string? Group, string? Cause, string? Step);

/// <summary>What a model's parameters are for.</summary>
/// <param name="Key">All that decides the model's numbers.</param>
/// <param name="Seen">The laws that rows of data stand under.</param>
internal sealed record ModelLaws(
    string Key, ModelDefinition Definition, IReadOnlyList<Group> Groups, IReadOnlyList<Law> Seen)
{
    public required IReadOnlyDictionary<Selection, Law> Named { get; init; }

    /// <summary>The laws that are a family's, from which all the others are made.</summary>
    public required IReadOnlyList<Law> Situations { get; init; }

    /// <summary>The names of `let` that a target may use.</summary>
    public IReadOnlyDictionary<string, Expr> Derived { get; init; } = new Dictionary<string, Expr>();

    public IReadOnlyList<Link> Links { get; init; } = [];

    public static ModelLaws Of(string key, Law only) =>
        new(key, new(only.Family), [new("", IsTested: true, only, [], 0)], [only])
        {
            Named = new Dictionary<Selection, Law> { [default] = only },
            Situations = [only],
        };
}
