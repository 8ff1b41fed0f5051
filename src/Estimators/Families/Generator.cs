using System.Text.RegularExpressions;

namespace SimFarm.Estimators.Families;

/// <summary>What a generator changes in its baseline.</summary>
internal enum GeneratorKind
{
    /// <summary>The new tail is a function of the baseline's cdf.</summary>
    OfChance,
    OfTime,
    OfSupport,
}

/// <summary>A rule that makes a new family from any baseline, as one formula in the baseline's cdf G.</summary>
internal sealed partial record Generator(
    string Name, IReadOnlyList<Parameter> Parameters, FamilyForm Form, string Formula)
    : CatalogEntry(Name)
{
    public GeneratorKind Kind { get; init; }

    /// <summary>G / (1 − G) as a formula in p, where the formula has an inverse that algebra does not find.</summary>
    public string? Odds { get; init; }

    /// <summary>The same law, where the formula as printed is 0/0 for some parameters.</summary>
    public SmoothForms? Smooth { get; init; }

    /// <summary>The names of its parameters beside a baseline's. One that is taken gets a number: a2, a3.</summary>
    public IEnumerable<string> NamesBeside(FamilyDefinition baseline) => Parameters.Select(own =>
        Enumerable.Range(2, baseline.Parameters.Count).Select(number => $"{own.Name}{number}").Prepend(own.Name)
            .First(name => baseline.Parameters.All(taken => taken.Name != name)));

    /// <param name="names">For its own parameters, in their order.</param>
    public FamilyDefinition Apply(FamilyDefinition baseline, IReadOnlyList<string> names)
    {
        Dictionary<string, string> renamed = Parameters.Zip(names).ToDictionary(p => p.First.Name, p => p.Second);
        return new(
            $"{Name}-{baseline.Name}",
            [.. baseline.Parameters, .. Parameters.Select(own => own with { Name = renamed[own.Name] })],
            Form,
            Word().Replace(Formula, word => renamed.GetValueOrDefault(word.Value, word.Value)))
        {
            Baseline = baseline,
            Generator = this,
            Lower = FamilyDefinition.Inherited,
            Upper = FamilyDefinition.Inherited,
            Label = $"{Label} {baseline.Label}",
            Citation = Citation,
        };
    }

    [GeneratedRegex(@"\w+")]
    private static partial Regex Word();
}

/// <summary>Formulas in G that may use exprel(z) = (eᶻ − 1) / z.</summary>
/// <param name="Slope">The derivative of the cdf in G.</param>
internal sealed record SmoothForms(string Cdf, string Survival, string Slope);
