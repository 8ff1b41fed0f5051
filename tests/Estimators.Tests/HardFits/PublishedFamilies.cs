using SimFarm.Estimators.Families;
using SimFarm.Estimators.Models;

namespace SimFarm.Estimators.Tests.HardFits;

/// <summary>Families typed as their papers print them.</summary>
internal static class PublishedFamilies
{
    private static readonly Dictionary<string, Lazy<Model>> Defined = ReferenceFile.Rows("many-starts-families.csv")
        .Concat(ReferenceFile.Rows("whole-range-families.csv"))
        .Select(row => string.Join(',', row).Split(';'))
        .ToDictionary(
            fields => fields[0], fields => new Lazy<Model>(() => Model.Of(Typed(fields[1], fields[2], fields[3]))));

    public static Model Get(string name) => Defined[name].Value;

    /// <param name="parameters">Such as "a p:unit m:real".</param>
    public static FamilyDefinition Typed(string parameters, string form, string formula) => new(
        "typed",
        [.. parameters.Split(' ').Select(text => text.Split(':'))
            .Select(parts =>
                new Parameter(parts[0], parts is [_, var own] ? Enum.Parse<Domain>(own, true) : Domain.Positive))],
        Enum.Parse<FamilyForm>(form.Replace("-", ""), true),
        formula);
}
