using SimFarm.Estimators.Formulas;

namespace SimFarm.Estimators.Families;

/// <summary>The names that a family's formulas use, followed through its `let` and its baselines.</summary>
internal static class FamilyNames
{
    public const string Time = "x", Chance = "p", BaselineCdf = "G", BaselineDensity = "g";

    /// <summary>Those beside its own, which must come from a sweep or a model.</summary>
    public static IEnumerable<string> Outside(FamilyDefinition family)
    {
        string[] own =
        [
            Time, "e", "inf", .. family.Parameters.Select(parameter => parameter.Name), .. family.Let.Keys,
            .. family.Baseline is null ? [] : (string[])[BaselineCdf, BaselineDensity],
        ];
        string? formula = family.Form == FamilyForm.Quantile || family.Generator is not null ? null : family.Formula;
        return Reached(family, formula, family.Lower, family.Upper, family.Pdf)
            .Concat(Reached(family, family.Quantile).Except([Chance])).Except(own)
            .Union(family.Baseline is { } baseline ? Outside(baseline).Except(own) : []);
    }

    /// <summary>Whether its formula needs the time only as G or G(x).</summary>
    public static bool NeedsOnlyChance(FamilyDefinition family)
    {
        return Reached(family, family.Formula).Select(family.Let.GetValueOrDefault).OfType<Formula>()
            .Append(Formula.Parse(family.Formula)).All(formula => IsFree(formula.Syntax));

        static bool IsFree(Syntax syntax) => syntax switch
        {
            Syntax.Name name => name.Text is not (Time or BaselineDensity),
            Syntax.Application { Function: BaselineCdf, Arguments: [Syntax.Name { Text: Time }] } => true,
            Syntax.Application call =>
                call.Function is not (BaselineCdf or BaselineDensity) && call.Arguments.All(IsFree),
            _ => true,
        };
    }

    /// <summary>A name of `let` that no formula needs. It is most likely misspelt.</summary>
    public static string? Unused(FamilyDefinition family) => family.Let.Keys
        .Except(Reached(family, family.Formula, family.Lower, family.Upper, family.Pdf, family.Quantile))
        .FirstOrDefault();

    /// <summary>
    /// Some names of `let` of which each needs the next and the last is the first; null if there are none.
    /// </summary>
    public static IReadOnlyList<string>? Circle(FamilyDefinition family)
    {
        List<string> path = [];
        HashSet<string> seen = [];
        return family.Let.Keys.Any(Closes) ? path[path.IndexOf(path[^1])..] : null;

        bool Closes(string name)
        {
            path.Add(name);
            if (path.IndexOf(name) < path.Count - 1
                || (seen.Add(name) && family.Let[name].Variables.Where(family.Let.ContainsKey).Any(Closes)))
            {
                return true;
            }

            path.RemoveAt(path.Count - 1);
            return false;
        }
    }

    private static List<string> Reached(FamilyDefinition family, params string?[] texts)
    {
        List<string> names = [.. texts.SelectMany(NamesIn).Distinct()];
        for (int i = 0; i < names.Count; i++)
        {
            names.AddRange([.. family.Let.GetValueOrDefault(names[i])?.Variables.Except(names) ?? []]);
        }

        return names;
    }

    private static IEnumerable<string> NamesIn(string? text)
    {
        try
        {
            return text is null or FamilyDefinition.Inherited ? [] : Formula.Parse(text).Variables;
        }
        catch (DefinitionException)
        {
            // The law reads the formula again, and then knows which key to blame.
            return [];
        }
    }
}
