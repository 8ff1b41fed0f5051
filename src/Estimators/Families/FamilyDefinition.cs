using System.Collections.ObjectModel;
using SimFarm.Estimators.Formulas;

namespace SimFarm.Estimators.Families;

/// <summary>Which function of x a family's formula gives.</summary>
internal enum FamilyForm
{
    Cdf,
    Survival,
    CumulativeHazard,
    Hazard,
    Pdf,

    /// <summary>A function of p, and not of x.</summary>
    Quantile,
    Pmf,
}

/// <summary>A family as it is written down, by us or by the user.</summary>
internal sealed record FamilyDefinition(
    string Name, IReadOnlyList<Parameter> Parameters, FamilyForm Form, string Formula)
    : CatalogEntry(Name)
{
    /// <summary>In place of an end of the support: the baseline's.</summary>
    public const string Inherited = "";

    /// <summary>
    /// The family whose cdf and density its formulas call G and g. Its parameters are the first of this one's.
    /// </summary>
    public FamilyDefinition? Baseline { get; init; }

    /// <summary>What made it from its baseline, unless it was typed.</summary>
    public Generator? Generator { get; init; }

    /// <summary>Named parts of its formulas.</summary>
    public IReadOnlyDictionary<string, Formula> Let { get; init; } = ReadOnlyDictionary<string, Formula>.Empty;

    /// <summary>What its `let` and its baselines add to the key of stored work.</summary>
    public string PartsKey => string.Concat(Let.Select(pair => $";{pair.Key}={pair.Value.Text}"))
        + (Baseline is { } one
            ? $";{Generator?.Name}:{one.CountingKey}{one.Form}("
                + string.Join(',', one.Parameters.Select(parameter => parameter.Name))
                + $";{one.Formula};{one.Lower};{one.Upper};{one.Quantile}{one.PartsKey})"
            : "");

    /// <summary>The lower end of the support: a formula of the parameters, or -inf.</summary>
    public string Lower { get; init; } = "0";

    /// <summary>The upper end of the support: a formula of the parameters, or inf.</summary>
    public string Upper { get; init; } = "inf";

    /// <summary>
    /// A formula in p. It only saves time, where the family's formula cannot be inverted symbolically.
    /// </summary>
    public string? Quantile { get; init; }

    /// <summary>Checked against the derived density, and otherwise unused.</summary>
    public string? Pdf { get; init; }

    /// <summary>Whether the cdf has to be computed, as an integral or an inverse.</summary>
    public bool HasNumericTails => Form is FamilyForm.Hazard or FamilyForm.Pdf or FamilyForm.Quantile;

    public Counting Counting { get; init; }

    public bool IsDiscrete => Counting != Counting.None;

    /// <summary>What its counting adds to the key of stored work.</summary>
    public string CountingKey => IsDiscrete ? $"{Counting}" : "";

    public string FormulaKey => KeyOf(Form);

    /// <summary>The YAML key under which a formula of this form is given.</summary>
    public static string KeyOf(FamilyForm form) => form switch
    {
        FamilyForm.Cdf => "cdf",
        FamilyForm.Survival => "survival",
        FamilyForm.Pmf => "pmf",
        FamilyForm.Hazard => "hazard",
        FamilyForm.Pdf => "pdf",
        FamilyForm.Quantile => "quantile",
        _ => "cumulative-hazard",
    };
}
