using SimFarm.Estimators;
using SimFarm.Estimators.Families;
using SimFarm.Scenarios.Yaml;

namespace SimFarm.Scenarios.Sections;

/// <summary>A family that names a `generator` in place of a formula.</summary>
internal static class GeneratorSection
{
    public const string Key = "generator";

    private static readonly string[] Companions = ["name", Key, "baseline", "parameters", "support"];

    /// <summary>The family with its baseline's support.</summary>
    public static FamilyDefinition Read(Fields typed, FamilyDefinition baseline)
    {
        Generator generator = typed[Key]!.AsScalar("'generator'").AsEntry(GeneratorCatalog.All, Key);
        bool truncates = generator.Kind == GeneratorKind.OfSupport;
        if (FamilySection.TypedKeys.Except(truncates ? Companions : Companions[..^1])
            .FirstOrDefault(key => typed[key] is not null) is { } extra)
        {
            throw typed[extra]!.Error($"the generator '{generator.Name}' takes no '{extra}'. "
                + "To build on it, make it the baseline of another family.");
        }

        FamilyDefinition family =
            generator.Apply(baseline, NamesOf(generator, truncates ? null : typed["parameters"], baseline));
        if (truncates)
        {
            typed.Require("support", "[0, 10]");
            Parameter[] ofEnds =
                typed["parameters"] is { } listed ? ParameterSection.Read(listed, "family") : [];
            family = family with { Parameters = [.. family.Parameters, .. ofEnds] };
        }

        // A built-in family of the same name has other parameters.
        return FamilyCatalog.All.Named(family.Name) is null
            ? family
            : family with { Name = $"{generator.Name}({baseline.Name})" };
    }

    private static string[] NamesOf(Generator generator, Node? given, FamilyDefinition baseline)
    {
        string[] usual = [.. generator.NamesBeside(baseline)];
        return given is null ? usual
            : given is not MapNode && given.AsItems("parameters") is var items && items.Count == usual.Length
                ? [.. items.Select(name => FormulaName.ReadName(name, "a parameter"))]
            : throw given.Error(usual.Length == 0
                ? $"the generator '{generator.Name}' has no parameters."
                : "beside a generator, 'parameters' lists new names for its own, "
                    + $"such as [{string.Join(", ", usual)}].");
    }
}
