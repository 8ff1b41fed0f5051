namespace SimFarm.Estimators.Models;

/// <summary>Refuses the ways of putting laws together that have no meaning on the integers.</summary>
internal static class DiscreteModels
{
    public static void Check(ModelDefinition definition)
    {
        Situation[] all = [.. definition.Situations];
        if (Array.Find(all, one => one.Family.IsDiscrete)?.Family is not { } discrete)
        {
            return;
        }

        string? obstacle = Array.Find(all, one => !one.Family.IsDiscrete) is { } other
            ? $"the continuous family '{other.Family.Name}' in one model"
            : definition.Causes.Count > 0 ? "'causes', since two causes could strike at the same time"
            : definition.Steps.Count > 0 ? "'steps', since cumulative exposure needs a continuous age"
            : definition.Parts.Any(part => part.Names.ContainsKey(Part.TimeFactor))
                ? $"a '{Part.TimeFactor}', which would move it off the whole numbers; use '{Part.HazardFactor}'"
            : null;
        if (obstacle is not null)
        {
            throw new DefinitionException($"the discrete family '{discrete.Name}' cannot go with {obstacle}.");
        }
    }
}
