using SimFarm.Estimators.Families;
using SimFarm.Estimators.Formulas;
using static SimFarm.Estimators.Formulas.Expr;

namespace SimFarm.Estimators.Models;

/// <summary>
/// The logarithms of a law whose formula is not a tail: its density or hazard is integrated, or its quantile inverted.
/// This is done on the whole line, onto which the support is spread, so that an end is never a limit that moves.
/// </summary>
internal sealed class NumericLogs
{
    private static readonly Variable Position = new(Inputs.Hazard, Bounds.Real);

    private readonly Variable time;
    private readonly Expr lower, upper;

    // The time at the position, in a form from which 1 − x keeps its digits.
    private readonly (Expr Time, Expr LogSlope) spread;

    public NumericLogs(Variable time, Expr lower, Expr upper)
    {
        (this.time, this.lower, this.upper) = (time, lower, upper);
        spread = new Coordinate(HasLower, HasUpper).Express(Position, lower, upper);
        if (HasLower && HasUpper)
        {
            Expr width = upper - lower;
            spread = (lower + (width * Exp(-Of(Op.Softplus, -Position))), Log(width) + spread.LogSlope);
        }
    }

    private bool HasLower => lower is not Constant { Value: double.NegativeInfinity };

    private bool HasUpper => upper is not Constant { Value: double.PositiveInfinity };

    /// <param name="formula">In the time, or for a quantile in <paramref name="hazard"/>.</param>
    public LawLogs From(FamilyForm form, Expr formula, Variable hazard) => form switch
    {
        FamilyForm.Pdf => FromDensity(formula),
        FamilyForm.Hazard => FromHazard(formula),
        _ => FromQuantile(formula.Substitute(hazard, Exp(Position))),
    };

    /// <summary>
    /// The integral of a density over the whole support, as the sum of its two sides of the time. Any time will do.
    /// </summary>
    public Expr Mass(Expr density)
    {
        Expr[] terms = LogTerms(density);
        Expr[] mirrored = [.. terms.Select(term => term.Substitute(Position, -Position))];
        return Exp(TailIntegral.Below(new(terms, Position, IsPiecewise(density)), PositionOf(time)))
            + Exp(TailIntegral.Below(new(mirrored, Position, IsPiecewise(density)), -PositionOf(time)));
    }

    /// <summary>Factors of a known sign get logarithms of their own, so that they cannot underflow.</summary>
    private static Expr SafeLog(Expr value, Variable variable)
    {
        var forms = new LogForms(variable);
        return forms.Merged(forms.LogOf(value) ?? forms.Carry(Log(value)));
    }

    private static Expr[] TermsOf(Expr value) =>
        value is Sum sum ? [.. SumForms.TermsOf(sum).Select(term => Sum.Of([term]))] : [value];

    private LawLogs FromDensity(Expr density)
    {
        (Expr logCdf, Expr logSurvival) =
            TailIntegral.OfDensity(new(LogTerms(density), Position, IsPiecewise(density)), PositionOf(time));
        return new(SafeLog(density, time), logSurvival, logCdf);
    }

    private LawLogs FromHazard(Expr rate)
    {
        // A power of the time is an exponential on the line, and its integral is itself over its growth.
        (Expr Value, Expr Growth)[] powers = [.. TermsOf(rate)
            .Select(term => (Value: term, Growth: OnLine(term, Log).Derivative(Position)))
            .Where(term => HasLower && !HasUpper && !IsPiecewise(term.Value) && !term.Growth.DependsOn(Position))];
        Expr rest = powers.Aggregate(rate, (left, power) => left - power.Value);
        if (rest is not (Constant { Value: 0 } or { Bounds.IsPositive: true }))
        {
            // The rest is integrated by its logarithm, and only the whole rate is known to have one.
            (powers, rest) = ([], rate);
        }

        Expr cumulative = powers.Aggregate(
            Integrated(rest), (total, power) => total + (power.Value * (time - lower) / power.Growth));
        return new(SafeLog(rate, time) - cumulative, -cumulative, new LogForms(time).Carry(Log1MExp(-cumulative)));
    }

    private Expr Integrated(Expr rate) => rate is Constant { Value: 0 }
        ? rate
        : Exp(TailIntegral.Below(new([LogOnLine(rate)], Position, IsPiecewise(rate)), PositionOf(time)));

    /// <param name="quantile">In <see cref="Position"/>, which here is ln H.</param>
    private LawLogs FromQuantile(Expr quantile)
    {
        Expr increasing = HasLower ? SafeLog(quantile - lower, Position) : new LogForms(Position).Carry(quantile);
        Expr logHazard = Root.Of(increasing, Position, HasLower ? Log(time - lower) : time);
        Expr logSlope = SafeLog(quantile.Derivative(Position), Position);
        return new(
            (Position - Exp(Position) - logSlope).Substitute(Position, logHazard),
            -Exp(logHazard),
            Of(Op.LogCdfOfLogHazard, logHazard, Exp(logHazard)));
    }

    /// <summary>A mixture is integrated part by part, so that no peak is missed beyond a deep valley.</summary>
    private Expr[] LogTerms(Expr density) =>
        [.. (TermsOf(density) is var terms && terms.All(term => term.Bounds.IsPositive) ? terms : [density])
            .Select(LogOnLine)];

    private Expr LogOnLine(Expr rate) => OnLine(rate, value => SafeLog(value, Position));

    private Expr OnLine(Expr rate, Func<Expr, Expr> log) => log(rate.Substitute(time, spread.Time)) + spread.LogSlope;

    private Expr PositionOf(Expr x) => HasLower || HasUpper
        ? (HasLower ? Log(x - lower) : 0) - (HasUpper ? Log(upper - x) : 0)
        : x;

    private bool IsPiecewise(Expr formula) =>
        formula.Contains(part => part is Function { Op: Op.IfNegative or Op.Floor } f && f.Argument.DependsOn(time));
}
