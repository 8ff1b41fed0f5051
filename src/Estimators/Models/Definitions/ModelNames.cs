using SimFarm.Estimators.Families;
using SimFarm.Estimators.Formulas;

namespace SimFarm.Estimators.Models;

/// <summary>What a definition's names are, as far as that is known before any of them has a value.</summary>
internal sealed class ModelNames
{
    private readonly ModelDefinition definition;
    private readonly HashSet<Formula> used = [];

    public ModelNames(ModelDefinition definition)
    {
        this.definition = definition;
        List<Parameter> implied = ImpliedParameters(definition);
        string[] parameters = [.. implied.Concat(definition.Parameters).Select(parameter => parameter.Name)];
        HashSet<string> needed = [];
        foreach (Situation situation in definition.Situations)
        {
            NameLookup lookup = Walk(situation);
            used.UnionWith(lookup.Used);
            needed.UnionWith(situation.IsTested ? lookup.UsedOutside : []);
            Open.UnionWith(lookup.UsedOutside.Except([.. parameters, "e"]));
        }

        // A tie takes the place of formulas, and so of the parameters that only those used.
        Parameters = [.. implied.Concat(definition.Parameters)
            .Where(parameter => definition.Ties.Count == 0 || needed.Contains(parameter.Name))];
        Idle = Parameters.FirstOrDefault(parameter => !needed.Contains(parameter.Name));
        Parameters = [.. Parameters.SelectMany(parameter => definition.Separated.Contains(parameter.Name)
            ? UsersOf(parameter.Name).Select(situation => parameter with { Name = situation.OwnName(parameter.Name) })
            : [parameter])];
    }

    /// <summary>The families' parameters that nothing binds, then the model's own.</summary>
    public IReadOnlyList<Parameter> Parameters { get; }

    /// <summary>A parameter that no tested unit's law names.</summary>
    public Parameter? Idle { get; }

    /// <summary>The names that must come from a sweep or from the data.</summary>
    public SortedSet<string> Open { get; } = new(StringComparer.Ordinal);

    /// <summary>Those of <see cref="Open"/> that the tested units of one group need.</summary>
    public IEnumerable<string> OpenIn(Part? group) => definition.Situations
        .Where(situation => situation.IsTested && ReferenceEquals(situation.Group, group))
        .SelectMany(situation => Walk(situation).UsedOutside).Where(Open.Contains).Distinct();

    /// <summary>The tested situations whose law needs a parameter.</summary>
    public IEnumerable<Situation> UsersOf(string parameter) => definition.Situations
        .Where(situation => situation.IsTested && Walk(situation).UsedOutside.Contains(parameter));

    /// <summary>A name whose formula no law needs, nor any of the given names. It is most likely misspelt.</summary>
    public (string Name, Formula Formula)? FindUnused(IEnumerable<string> namedElsewhere)
    {
        var lookup = new NameLookup([], definition.Let, _ => 1, []);
        foreach (string name in namedElsewhere)
        {
            lookup.Find(name);
        }

        HashSet<Formula> needed = [.. used, .. lookup.Used];
        foreach (string name in definition.Let.Names.Keys)
        {
            // A circle that nothing uses is better reported as a circle.
            lookup.Find(name);
        }

        return definition.Parts.Prepend(definition.Let).SelectMany(part => part.Names)
            .Where(pair => !needed.Contains(pair.Value)).Select(pair => ((string, Formula)?)(pair.Key, pair.Value))
            .FirstOrDefault();
    }

    private static List<Parameter> ImpliedParameters(ModelDefinition definition)
    {
        List<Parameter> implied = [];
        foreach (Situation situation in definition.Situations)
        {
            var lookup = new NameLookup(situation.Parts, definition.Let, _ => null, []);
            foreach (Parameter own in situation.Family.Parameters)
            {
                string? name = situation.TiedName(own.Name) ?? (lookup.Binds(own.Name) ? null : own.Name);
                if (name is null || definition.Parameters.Any(parameter => parameter.Name == name))
                {
                    continue;
                }

                Parameter? earlier = implied.Find(parameter => parameter.Name == name);
                if (earlier is null)
                {
                    implied.Add(own with { Name = name });
                }
                else if (earlier != own with { Name = name })
                {
                    throw new DefinitionException($"two families share '{name}', but give it different ranges. "
                        + "List it under 'parameters' with its range, or bind it to another name in one of them.")
                    {
                        Subject = situation.Family,
                    };
                }
            }
        }

        return implied;
    }

    private NameLookup Walk(Situation situation)
    {
        var lookup = new NameLookup(situation.Parts, definition.Let, _ => 1, []);
        FamilyDefinition family = situation.Family;
        string[] names =
        [
            .. family.Parameters.Select(parameter => situation.TiedName(parameter.Name) ?? parameter.Name),
            .. FamilyNames.Outside(family),
        ];
        Array.ForEach(names, name => lookup.Find(name));
        _ = ((string[])[Part.TimeFactor, Part.HazardFactor, Part.End]).SelectMany(lookup.FindEach).ToList();
        return lookup;
    }
}
