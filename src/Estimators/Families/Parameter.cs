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
    public Bounds Bounds => Domain switch
    {
        Domain.Real => Bounds.Real,
        Domain.Unit => Bounds.Unit,
        _ => Bounds.Positive,
    };

    /// <summary>Whether searches take derivatives in its logarithm.</summary>
    public bool IsOnLogScale => Domain != Domain.Real;

    /// <summary>Completes "It must be".</summary>
    public string Range => Domain switch
    {
        Domain.Positive => "positive",
        Domain.NonNegative => "0 or more",
        Domain.Unit => "between 0 and 1",
        _ => "finite",
    };

    public bool Allows(double value) =>
        (value > Bounds.Lower && value < Bounds.Upper) || (value == 0 && Domain == Domain.NonNegative);
}
