using SimFarm.Estimators.Families;
using SimFarm.Estimators.Models;
using SimFarm.SimRunner.Formatting;

namespace SimFarm.SimRunner.Reports.Comparison;

/// <summary>A model in the words of a manuscript.</summary>
internal static class ModelWording
{
    /// <summary>
    /// Follows "the", as in "the Weibull distribution with S(x) = ..., in the groups a (scale = b1) and ...".
    /// </summary>
    public static string Describe(Model model)
    {
        ModelDefinition definition = model.Definition;
        FamilyDefinition[] families = [.. definition.Situations.Select(situation => situation.Family).Distinct()];
        string?[] clauses =
        [
            string.Join(" and the ", families.Select(Describe)),
            definition.Let.Names.Count > 0 ? $"where {Wording.List(Bindings(definition.Let))}" : null,
            Parts("in the groups", definition.Groups),
            Parts("with the independent competing causes", definition.Causes),
            Parts("under cumulative exposure (Nelson, 1980) to the steps", definition.Steps),
        ];
        return string.Join(", ", clauses.OfType<string>());
    }

    private static string Describe(FamilyDefinition family)
    {
        string function = family.Form switch
        {
            FamilyForm.Cdf => "F(x)",
            FamilyForm.Pmf => "P(X = x)",
            FamilyForm.Survival => "S(x)",
            FamilyForm.Hazard => "hazard h(x)",
            FamilyForm.Pdf => "density f(x)",
            FamilyForm.Quantile => "quantile function Q(p)",
            _ => "cumulative hazard H(x)",
        };
        string source = family.Citation is { } citation ? $" ({citation})" : "";
        string[] parts =
        [
            .. family.Let.Select(pair => $"{Wording.Symbols(pair.Key)} = {Terminology.Formula(pair.Value.Text)}"),
            .. family.Generator?.Kind == GeneratorKind.OfSupport
                ? [$"lower = {Terminology.Formula(family.Lower)}", $"upper = {Terminology.Formula(family.Upper)}"]
                : (string[])[],
            .. family.Baseline is { } baseline
                ? [$"G is the cdf {(family.Generator is null ? "and g the density " : "")}of the {Describe(baseline)}"]
                : (string[])[],
        ];
        return $"{(family.Generator is null ? Terminology.Family(family.Name) : family.Label)} distribution{source} "
            + $"with {function} = {Terminology.Formula(family.Formula)}"
            + (family.Counting == Counting.WholePart ? " for the time whose whole part is taken" : "")
            + (parts.Length > 0 ? $", where {Wording.List(parts)}" : "");
    }

    private static string? Parts(string opening, IReadOnlyList<Part> parts) =>
        parts.Count == 0 ? null : $"{opening} {Wording.List(parts.Select(Describe))}";

    private static string Describe(Part part) =>
        Details(part) is [_, ..] details ? $"{part.Name} ({string.Join(", ", details)})" : part.Name;

    private static string[] Details(Part part) => [.. Bindings(part)
        .Prepend(part.Family is { } own ? Terminology.Family(own.Name) : null)
        .Append(part.IsTested ? null : "not tested")
        .OfType<string>()];

    private static IEnumerable<string> Bindings(Part part) => part.Names.Select(pair => pair.Key switch
    {
        Part.End => "until ",
        Part.TimeFactor => "time faster by the factor ",
        Part.HazardFactor => "hazard higher by the factor ",
        var name => $"{Wording.Symbols(name)} = ",
    } + Terminology.Formula(pair.Value.Text));
}
