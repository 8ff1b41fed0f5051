using SimFarm.Estimators.Families;
using SimFarm.Estimators.Formulas;

namespace SimFarm.Estimators.Models;

/// <summary>The whole numbers from one to another. The last may be infinite.</summary>
internal sealed record DiscreteSupport(double First, double Last)
{
    /// <summary>From here on, a double no longer holds every whole number.</summary>
    public const double Largest = 1L << 53;

    public static DiscreteSupport Of(FamilyDefinition family, Expr lower, Expr upper)
    {
        if ((lower, upper) is not (Constant { Value: var first }, Constant { Value: var last }))
        {
            throw Fault("the support of a discrete family cannot depend on a parameter that is estimated. "
                + "Give that parameter under 'fixed'.");
        }

        (first, last) = family.Counting == Counting.WholePart
            ? (Math.Floor(first), Math.Ceiling(last) - 1)
            : (first, last);
        return !double.IsFinite(first) ? throw Fault("a discrete family needs a first value, such as 0 or 1.")
            : !double.IsInteger(first) || Math.Floor(last) != last
                ? throw Fault($"the support of a discrete family needs whole numbers, but is [{first}, {last}].")
            : first >= last
                ? throw Fault($"a discrete family needs two values or more, but this runs from {first} to {last}.")
            : new(first, last);

        DefinitionException Fault(string cause) => new(cause) { Key = "support", Subject = family };
    }

    /// <summary>The largest whole number that is not above x.</summary>
    public static Expr WholePart(Expr x) => x is Constant constant ? Math.Floor(constant.Value) : Expr.Of(Op.Floor, x);

    public bool Holds(double x) => double.IsInteger(x) && x >= First && x <= Last;

    /// <summary>As in "0, 1, 2, ...".</summary>
    public override string ToString() =>
        double.IsFinite(Last) ? $"{First} to {Last}" : $"{First}, {First + 1}, {First + 2}, ...";
}
