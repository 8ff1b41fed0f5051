using SimFarm.Estimators;
using SimFarm.Estimators.Families;
using SimFarm.Estimators.Models;
using SimFarm.Scenarios.Text;
using SimFarm.Scenarios.Yaml;

namespace SimFarm.Scenarios.Sections;

/// <summary>The keys that put a family on the whole numbers.</summary>
internal static class DiscreteKeys
{
    public const string Discretize = "discretize";

    public static IReadOnlyList<string> All { get; } = ["pmf", "discrete", Discretize];

    public static Counting ReadCounting(Fields typed, FamilyForm form)
    {
        bool isDiscrete = typed["discrete"]?.AsTruth("'discrete'") ?? form == FamilyForm.Pmf;
        if (typed["pmf"] is { } pmf && (form != FamilyForm.Pmf || !isDiscrete))
        {
            throw pmf.Error("a 'pmf' makes a family discrete, and is its only formula.");
        }

        return !isDiscrete ? Counting.None
            : (typed["pdf"] ?? typed["hazard"] ?? typed["quantile"]) is { } other
                ? throw other.Error(
                    "a discrete family is given by its 'pmf', 'survival', 'cdf' or 'cumulative-hazard'. "
                        + $"For the whole part of a continuous time, put that family under '{Discretize}'.")
            : Counting.Integers;
    }

    /// <summary>A formula in G gives the cdf at each of the baseline's values.</summary>
    public static FamilyDefinition OnDiscreteBaseline(FamilyDefinition family) =>
        ChanceMap.AppliesTo(family) && family is { Form: not FamilyForm.Pmf, Quantile: null, Pdf: null }
            && family.Generator is null or { Kind: GeneratorKind.OfChance }
            ? family with { Counting = Counting.Integers }
            : throw new DefinitionException("on a discrete baseline, a family is a cdf or a survival function in G "
                + "alone, with the baseline's support.");

    public static FamilyDefinition WholePartOf(FamilyDefinition continuous, Fields typed)
    {
        if (FamilySection.TypedKeys.Except(["name", Discretize])
            .FirstOrDefault(key => typed[key] is not null) is { } extra)
        {
            throw typed[extra]!.Error($"'{extra}' belongs inside the family under '{Discretize}'.");
        }

        return continuous.IsDiscrete
            ? throw typed[Discretize]!.Error($"{continuous.Name.Quoted()} is already discrete.")
            : continuous with
            {
                Name = typed["name"]?.AsLabel("the family's name") ?? $"discretized-{continuous.Name}",
                Label = $"discretized {continuous.Label}",
                Counting = Counting.WholePart,
                Citation = null,
            };
    }
}
