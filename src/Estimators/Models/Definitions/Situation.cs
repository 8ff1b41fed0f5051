using SimFarm.Estimators.Families;

namespace SimFarm.Estimators.Models;

/// <summary>One cause, in one group, at the stress of one step. A model without such parts has null there.</summary>
internal sealed record Situation(ModelDefinition Model, Part? Group, Part? Cause, Part? Step)
{
    /// <summary>In the order in which a name is looked up.</summary>
    public IReadOnlyList<Part> Parts => [.. new[] { Step, Cause, Group }.OfType<Part>()];

    public bool IsTested => Parts.All(part => part.IsTested);

    public string Name => string.Join(", ", Parts.Reverse().Select(part => part.Name));

    public FamilyDefinition Family =>
        Parts.Select(part => part.Family).FirstOrDefault(family => family is not null) ?? Model.Family
        ?? throw new DefinitionException(Parts.Count == 0
            ? "the model needs a 'family', such as 'family: weibull'."
            : $"'{Name}' has no family. Give it one, or give the whole model one, such as 'family: weibull'.")
        {
            Subject = Parts.Count > 0 ? Parts[0] : null,
        };

    /// <summary>
    /// The parameter of the model that a tied parameter of the family is here; null if it is not tied.
    /// </summary>
    public string? TiedName(string parameter) =>
        Model.Ties.TryGetValue(parameter, out Tie tie) ? $"{parameter} ({(tie == Tie.Shared ? "all" : Name)})" : null;

    /// <summary>What a name from outside the model's formulas is called here.</summary>
    public string OwnName(string name) => Model.Separated.Contains(name) ? $"{name} ({Name})" : name;
}
