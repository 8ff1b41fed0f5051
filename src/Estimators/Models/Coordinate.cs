using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Models;

/// <summary>
/// An increasing map from the whole line onto a range, whose finite ends may differ by lane. Searches, chains and grids
/// work on the line, where they cannot leave the range and a change of scale is only a shift.
/// </summary>
internal sealed class Coordinate(bool hasLower, bool hasUpper)
{
    // About a thousandth of the range, or of the unit, from the end.
    private const double LittleInside = 7;

    public Coordinate(Bounds bounds)
        : this(double.IsFinite(bounds.Lower), double.IsFinite(bounds.Upper))
    {
        (Lower, Upper) = (bounds.Lower, bounds.Upper);
    }

    public bool HasLower => hasLower;

    public bool HasUpper => hasUpper;

    /// <summary>The identity, whose unit is the value's own.</summary>
    public bool IsFree => !hasLower && !hasUpper;

    public Lanes Lower { get; set; } = double.NegativeInfinity;

    public Lanes Upper { get; set; } = double.PositiveInfinity;

    /// <summary>The value where it is inside the range, and elsewhere the point at the given coordinate.</summary>
    public Lanes InsideOr(in Lanes value, in Lanes u) => Lanes.Select(value > Lower & value < Upper, value, Value(u));

    public Lanes Value(in Lanes u) => Value(u, out _);

    public Lanes Value(in Lanes u, out Lanes slope)
    {
        if (hasLower && hasUpper)
        {
            return Between(u, out slope);
        }

        slope = IsFree ? 1 : Elementary.Exp(hasLower ? u : -u);
        return IsFree ? u : hasLower ? Lower + slope : Upper - slope;
    }

    /// <summary>The second derivative of <see cref="Value(in Lanes)"/> over the first.</summary>
    public Lanes Bend(in Lanes u) =>
        hasLower && hasUpper ? (2 / (1 + Elementary.Exp(u))) - 1 : IsFree ? 0 : hasLower ? 1 : -1;

    public Lanes Inverse(in Lanes value) =>
        IsFree ? value
        : !hasUpper ? Elementary.Log(value - Lower)
        : !hasLower ? -Elementary.Log(Upper - value)
        : Elementary.Log((value - Lower) / (Upper - value));

    /// <summary>
    /// As <see cref="Inverse(in Lanes)"/>, but a value on an end, or beyond it, is moved a little inside.
    /// </summary>
    public Lanes InverseInside(in Lanes value)
    {
        Lanes u = Inverse(Lanes.Clamp(value, Lower, Upper));
        return Lanes.Select(Lanes.IsFinite(u), u, Lanes.Clamp(u, -LittleInside, LittleInside));
    }

    public void Inverse(ReadOnlySpan<Lanes> values, Span<Lanes> into)
    {
        // The usual case, whose logarithms are quicker in a loop of their own.
        bool isLogarithm = hasLower && !hasUpper;
        for (int i = 0; i < values.Length; i++)
        {
            into[i] = isLogarithm ? values[i] - Lower : Inverse(values[i]);
        }

        if (isLogarithm)
        {
            Elementary.Log(into, into);
        }
    }

    /// <summary>The same map and the logarithm of its slope, as expressions.</summary>
    public (Expr Value, Expr LogSlope) Express(Expr u, Expr lower, Expr upper) => (hasLower, hasUpper) switch
    {
        (false, false) => (u, 0),
        (true, false) => (lower + Expr.Exp(u), u),
        (false, true) => (upper - Expr.Exp(-u), -u),
        _ => (lower + ((upper - lower) * Expr.Of(Op.Logistic, u)), u - (2 * Expr.Of(Op.Softplus, u))),
    };

    /// <summary>
    /// There and back again, so that a value outside the range becomes NaN and the algebra knows the ends.
    /// </summary>
    public Expr Confine(Expr value)
    {
        Expr u = (hasLower ? Expr.Of(Op.Log, value - Lower[0]) : 0)
            - (hasUpper ? Expr.Of(Op.Log, Upper[0] - value) : 0);
        return hasLower && hasUpper ? Express(u, Lower[0], Upper[0]).Value
            : hasLower ? Lower[0] + Expr.Of(Op.Exp, u)
            : Upper[0] - Expr.Of(Op.Exp, -u);
    }

    private Lanes Between(in Lanes u, out Lanes slope)
    {
        Lanes odds = Elementary.Exp(-Lanes.Abs(u));
        Lanes gap = (Upper - Lower) * odds / (1 + odds);
        slope = gap / (1 + odds);
        return Lanes.Select(u < 0, Lower + gap, Upper - gap);
    }
}
