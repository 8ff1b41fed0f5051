using System.Globalization;
using SimFarm.Estimators.Families;
using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Numerics;
using static SimFarm.Estimators.Formulas.Expr;

namespace SimFarm.Estimators.Models;

/// <summary>
/// ln P(X = x), ln P(X &gt; x) and ln P(X ≤ x) of a law on the integers. The tails hold at every integer, and the mass
/// is as smooth between the integers as its formula, so that a long sum of it can be taken as an integral.
/// </summary>
internal static class DiscreteLogs
{
    // Up to this cdf, 1 − F loses only three digits. Beyond it the upper tail is summed for itself.
    private const double LogMostOfMass = -1e-3;

    // Stands for ln 0. Its cube is still a double, so x^a and three derivatives in a are 0 there, and not 0·∞.
    private const double LogOfZero = -1e100;

    private const int Trials = 8;

    // A tail that is 1 by its algebra misses by rounding only.
    private const double Rounding = 1e-14;

    /// <param name="mass">The pmf at a value.</param>
    public static LawLogs OfMass(Law law, Func<Expr, Expr> mass)
    {
        (double first, double last) = law.Values!;
        Expr logMass = LogByParts(mass(law.Time));
        if (first == 0 && logMass.Contains(part => part is Function { Op: Op.Log } log && !IsAboveZero(log.Argument)))
        {
            var logTime = new Variable(Inputs.Time, Bounds.Real);
            logMass = Before(1, law.Time, LogByParts(mass(Exp(logTime))).Substitute(logTime, LogOfZero), logMass);
        }

        Expr x = Of(Op.Floor, law.Time + 0.5);
        Expr below = Series.FromStart(law.Time, logMass, first, x).LogTotal;
        Expr isEarly = below - LogMostOfMass;

        // Both sides of a choice are computed, so the sum that is not needed is made empty.
        Expr above = Series.Tail(law.Time, logMass, IfNegative(isEarly, double.PositiveInfinity, x + 1), last).LogTotal;
        return Bounded(
            law, logMass, IfNegative(isEarly, Of(Op.Log1MExp, below), above),
            IfNegative(isEarly, below, Of(Op.Log1MExp, above)));

        bool IsAboveZero(Expr value) => !value.DependsOn(law.Time) || value.Bounds.Lower > 0;
    }

    /// <summary>From a formula that is also the cdf or the survival function of a continuous time.</summary>
    public static LawLogs OfCurve(Law law, LawForms forms)
    {
        (Law curve, int shift) = CurveOf(law);
        Expr tail = curve.IsGivenBySurvival ? curve.LogsIn(forms).LogSurvival : curve.LogsIn(forms).LogCdf;
        Expr other = curve.IsGivenBySurvival ? curve.LogsIn(forms).LogCdf : curve.LogsIn(forms).LogSurvival;
        return OfTail(law, curve.IsGivenBySurvival, x => tail.Substitute(curve.Time, x + shift),
            other.Substitute(curve.Time, law.Time + shift));
    }

    /// <summary>From a formula in the cdf of another discrete law.</summary>
    public static LawLogs OfBaseline(Law law, Law baseline)
    {
        LawLogs logs = new ChanceMap(law, baseline).Generate().Safe();
        Expr tail = -TailSize.Of(logs.LogSurvival, logs.LogCdf).Value;
        return OfTail(law, isSurvival: true, x => tail.Substitute(law.Time, x), logs.LogCdf);
    }

    /// <summary>The mass is a difference in the given tail, which keeps its digits at both ends.</summary>
    /// <param name="logTail">ln P(X &gt; x) or ln P(X ≤ x), from the first value to the last but one.</param>
    public static LawLogs OfTail(Law law, bool isSurvival, Func<Expr, Expr> logTail, Expr? logOtherTail = null)
    {
        (double first, double last) = law.Values!;
        (Expr x, Expr here, Expr before) = (law.Time, logTail(law.Time), logTail(law.Time - 1));
        Expr other = logOtherTail ?? Log1MExp(here);
        (Expr logSurvival, Expr logCdf) = isSurvival ? (here, other) : (other, here);
        Expr step = isSurvival ? before + Log1MExp(here - before) : here + Log1MExp(before - here);
        Expr logMass = Before(
            first + 1,
            x,
            logCdf.Substitute(law.Time, first),
            Before(last, x, step, logSurvival.Substitute(law.Time, last - 1)));
        return Bounded(law, logMass, logSurvival, logCdf);
    }

    /// <summary>The continuous law whose tails at x + Shift are those of the discrete one at x.</summary>
    public static (Law Curve, int Shift) CurveOf(Law law)
    {
        FamilyDefinition curve = law.Family with { Counting = Counting.None };
        (double first, double last) = law.Values!;
        if (law.Family.Counting == Counting.WholePart)
        {
            return (Read(curve, law.Arguments), 1);
        }

        FamilyDefinition later = Between(first - 1, last);
        return IncludesX(later) ? (Read(Between(first, last + 1), law.Arguments), 1) : (Read(later, law.Arguments), 0);

        FamilyDefinition Between(double lower, double upper) => curve with { Lower = Text(lower), Upper = Text(upper) };

        // Papers print both P(X > x) and P(X ≥ x). Only the second is 1 at the first value, whatever the parameters.
        bool IncludesX(FamilyDefinition family)
        {
            IReadOnlyList<string> inSupport =
                law.Family.Lower is FamilyDefinition.Inherited ? [] : Formula.Parse(law.Family.Lower).Variables;
            return Enumerable.Range(1, Trials).All(trial =>
            {
                Dictionary<string, Expr> values = law.Arguments.Index().ToDictionary(
                    pair => pair.Item.Key,
                    pair => inSupport.Contains(pair.Item.Key) ? pair.Item.Value : Ordinary(
                        family.Parameters.FirstOrDefault(own => own.Name == pair.Item.Key)?.Bounds
                            ?? pair.Item.Value.Bounds,
                        Scattering.InCube(trial, pair.Index % Model.MaxParameters)));
                return !(Math.Abs(Read(family, values).Cdf(first, [])) > Rounding);
            });
        }

        // A message must name the family that the user typed.
        Law Read(FamilyDefinition family, IReadOnlyDictionary<string, Expr> arguments)
        {
            try
            {
                return new(law.Name, family, arguments);
            }
            catch (DefinitionException fault) when (ReferenceEquals(fault.Subject, family))
            {
                throw new DefinitionException(fault.Message)
                {
                    Key = fault.Key,
                    Subject = law.Family,
                    Position = fault.Position,
                };
            }
        }
    }

    /// <summary>In a mixture or a zero-inflated law, λ^x and x! overflow long before their ratio does.</summary>
    private static Expr LogByParts(Expr value) => value switch
    {
        Constant { Value: 0 } => LogOfZero,
        Function { Op: Op.IfNegative, Arguments: [var test, var then, var otherwise] } =>
            Of(Op.IfNegative, test, LogByParts(then), LogByParts(otherwise)),
        Product product when product.Factors.All(factor => factor.Base.Bounds.IsPositive) =>
            Sum.Of(product.Factors.Select(factor => new Term(factor.Exponent, LogByParts(factor.Base)))),
        Sum { Offset: 0 } sum when sum.Terms.All(term => term.Coefficient > 0 && term.Value.Bounds.IsPositive)
            && sum.Contains(part => part is Function { Op: Op.Exp }) =>
            sum.Terms.Select(term => Portable.Log(term.Coefficient) + LogByParts(term.Value))
                .Aggregate((a, b) => Of(Op.LogAddExp, a, b)),
        _ => Log(value),
    };

    private static double Ordinary(Bounds range, double spread) =>
        range.Lower == range.Upper ? range.Lower : new Coordinate(range).Value(spread)[0];

    private static string Text(double end) =>
        double.IsFinite(end) ? end.ToString("R", CultureInfo.InvariantCulture) : "inf";

    private static LawLogs Bounded(Law law, Expr logMass, Expr logSurvival, Expr logCdf)
    {
        (double first, double last) = law.Values!;
        return new(
            logMass,
            Before(first, law.Time, 0, Before(last, law.Time, logSurvival, double.NegativeInfinity)),
            Before(first, law.Time, double.NegativeInfinity, Before(last, law.Time, logCdf, 0)));
    }

    /// <summary>Rounding also hides the time's bounds, from which the algebra would drop the test.</summary>
    private static Expr Before(double value, Expr x, Expr then, Expr otherwise) =>
        double.IsFinite(value) ? IfNegative(Of(Op.Floor, x + 0.5) - value, then, otherwise) : then;
}
