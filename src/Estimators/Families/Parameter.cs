using System.Globalization;
using SimFarm.Estimators.Formulas;

namespace SimFarm.Estimators.Families;

internal enum Domain
{
    Positive,

    /// <summary>Zero is a valid value, so an estimate may lie there.</summary>
    NonNegative,
    Real,
    Unit,
}

internal sealed record Parameter(string Name, Domain Domain = Domain.Positive)
{
    /// <summary>A part of the domain to which it is confined, with the finite ends included.</summary>
    public Bounds? ClosedRange { get; private init; }

    public Bounds Bounds => ClosedRange ?? Domain switch
    {
        Domain.Real => Bounds.Real,
        Domain.Unit => Bounds.Unit,
        _ => Bounds.Positive,
    };

    /// <summary>Whether searches take derivatives in its logarithm.</summary>
    public bool IsOnLogScale => Domain != Domain.Real;

    /// <summary>Completes "It must be".</summary>
    public string Range => (ClosedRange, Domain) switch
    {
        ((var lower, double.PositiveInfinity), _) => $"{Text(lower)} or more",
        ((double.NegativeInfinity, var upper), _) => $"{Text(upper)} or less",
        (var (lower, upper), _) => $"from {Text(lower)} to {Text(upper)}",
        (_, Domain.Positive) => "positive",
        (_, Domain.NonNegative) => "0 or more",
        (_, Domain.Unit) => "between 0 and 1",
        _ => "finite",
    };

    /// <summary>The closed range as it is typed; null if there is none.</summary>
    public string? RangeText => ClosedRange is var (lower, upper) ? $"[{Text(lower)}, {Text(upper)}]" : null;

    public static Parameter Within(string name, double lower, double upper) =>
        new(name, lower >= 0 ? Domain.NonNegative : Domain.Real)
        {
            ClosedRange = new Bounds(lower + 0.0, upper + 0.0) is var range
                && range != Bounds.Positive && range != Bounds.Real ? range : null,
        };

    public bool Allows(double value) => (value > Bounds.Lower && value < Bounds.Upper) || IsOnEnd(value);

    /// <summary>Whether the value is an end that belongs to the range.</summary>
    public bool IsOnEnd(double value) => (ClosedRange is not null || Domain == Domain.NonNegative)
        && double.IsFinite(value) && (value == Bounds.Lower || value == Bounds.Upper);

    private static string Text(double end) =>
        double.IsFinite(end) ? end.ToString("R", CultureInfo.InvariantCulture) : end < 0 ? "-inf" : "inf";
}
