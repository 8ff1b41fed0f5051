using System.Globalization;
using SimFarm.Scenarios.Sections;
using SimFarm.SimRunner.Formatting;
using SimFarm.SimRunner.Measures;

namespace SimFarm.SimRunner.Reports.Comparison;

internal enum Role
{
    /// <summary>The family, the scheme, or a column of another program's file.</summary>
    Setting,
    Theta,
    Plan,

    /// <summary>A setting of the plan that is no single number, such as its removals.</summary>
    Pattern,
    Sweep,
    Cell,
    Target,
    Estimator,
    Measure,
}

/// <summary>One way in which the values of a study differ, such as n, the prior or the measure.</summary>
/// <param name="name">As in summary.csv.</param>
/// <param name="role">Decides its default place in a table.</param>
/// <param name="value">A number or a string; null where it does not apply.</param>
internal sealed class Dimension(string name, Role role, Func<SummaryRow, object?> value)
{
    public static Dimension OfMeasures { get; } = new("measure", Role.Measure, _ => null);

    public string Name => name;

    public Role Role => role;

    /// <summary>Whether it is the intervals' level, the one number among the labels of an estimator.</summary>
    public bool IsLevel { get; init; }

    public bool IsOfDesign => role < Role.Target;

    public string Heading => role switch
    {
        Role.Theta => Wording.Symbols(name[FormulaName.TruePrefix.Length..]),
        Role.Sweep => Wording.Symbols(name),
        Role.Measure => "",
        Role.Cell or Role.Target or Role.Estimator => Wording.Capitalized(name),
        _ => name is "scheme" or "family" or "missing" or "removals" or "censor" ? Wording.Capitalized(name) : name,
    };

    public object? Value(SummaryRow row) => value(row);

    public double? Number(SummaryRow row) => value(row) is int or long or double
        ? Convert.ToDouble(value(row), CultureInfo.InvariantCulture)
        : null;

    /// <summary>As the study file spells it.</summary>
    public string Plain(SummaryRow row) => Convert.ToString(value(row), CultureInfo.InvariantCulture) ?? "";

    /// <summary>As a paper would print it.</summary>
    public string Label(SummaryRow row) => (role, name) switch
    {
        _ when Number(row) is { } number => IsLevel ? Wording.Percent(number) : Wording.Number(number),
        (Role.Target, _) => Wording.Symbols(Plain(row)),
        (Role.Estimator, not "prior") => Terminology.Printed(Plain(row)),
        _ => Plain(row),
    };

    public bool VariesIn(IEnumerable<SummaryRow> rows) =>
        rows.Select(Plain).Where(text => text.Length > 0 || IsOfDesign).Distinct().Skip(1).Any();
}
