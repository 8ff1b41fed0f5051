using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using static SimFarm.Estimators.Formulas.Expr;

namespace SimFarm.Estimators.Targets;

/// <summary>
/// The chance that at least <paramref name="Needed"/> of <paramref name="Strengths"/> independent strengths exceed one
/// common stress (Bhattacharyya and Johnson, 1974). With one strength it is P(stress &lt; strength).
/// </summary>
internal sealed record Comparison(Law Stress, Law Strength, int Needed, int Strengths)
{
    public const int MostStrengths = 100;

    // exp underflows below this, and the derivatives of such a term may have overflowed.
    private const double LeastLogDensity = -700;

    /// <summary>The start of the range that both supports hold.</summary>
    public Expr Lower { get; } = SupportEnds.Later(Stress.Lower, Strength.Lower);

    public Expr Upper { get; } = SupportEnds.Earlier(Stress.Upper, Strength.Upper);

    /// <summary>A new map from the whole line onto the common range, whose finite ends are still to be set.</summary>
    public Coordinate RangeCoordinate() => new(!SupportEnds.IsInfinite(Lower), !SupportEnds.IsInfinite(Upper));

    /// <summary>
    /// Where one tail is a power of the other. The strength that decides is an order statistic, whose tail has a beta
    /// law, and the answer is a moment of that law.
    /// </summary>
    public Expr? ClosedForm()
    {
        if (Stress.MayNeverFail || Strength.MayNeverFail)
        {
            return null;
        }

        return Proportionality.OfHazards(Stress, Strength) is { } power ? -Of(Op.ExpM1, LogMoment(power, Needed))
            : Proportionality.OfReversedHazards(Stress, Strength) is { } reversed
                ? Exp(LogMoment(reversed, Strengths - Needed + 1))
            : null;

        Expr LogMoment(Expr logPower, int first) => Sum.Of(Enumerable.Range(first, Strengths - first + 1)
            .Select(j => new Term(-1, Of(Op.Softplus, logPower - Portable.Log(j)))));
    }

    /// <summary>
    /// The stress's chance to lie below the common range, plus ∫ f_stress·P(the system holds) over that range.
    /// </summary>
    /// <param name="logsOf">Chooses the forms of a law's logarithms.</param>
    public Expr AsIntegral(int rule, Func<Law, LawLogs> logsOf)
    {
        Expr below = Lower.Equals(Stress.Lower) ? 0 : Stress.Extend(Exp(logsOf(Stress).LogCdf), Lower, 0, 1);

        // Between two ends the map's slope is given for a range of width 1.
        Expr logWidth = RangeCoordinate() is { HasLower: true, HasUpper: true } ? Of(Op.Log, Upper - Lower) : 0;
        Expr total = below + Integral.Of(Integral.TableOf(rule), position =>
        {
            (Expr time, Expr logSlope) = RangeCoordinate().Express(position, Lower, Upper);
            Expr logDensity = logsOf(Stress).LogDensity.Substitute(Stress.Time, time) + logSlope + logWidth;
            Expr logSurvival = logsOf(Strength).LogSurvival.Substitute(Strength.Time, time);
            return IfNegative(LeastLogDensity - logDensity - logSurvival, Exp(logDensity) * Holds(logSurvival), 0);
        });

        // The rule's error must not carry a chance past 1.
        return IfNegative(1 - total, 1, total);
    }

    /// <summary>For discrete laws. A strength that ties with the stress does not exceed it.</summary>
    public Expr AsSum(Func<Law, LawLogs> logsOf) => Stress.Expected(
        logsOf(Stress), Holds(logsOf(Strength).LogSurvival.Substitute(Strength.Time, Stress.Time)));

    private Expr Holds(Expr logSurvival)
    {
        Expr failing = -Of(Op.ExpM1, logSurvival);
        List<Term> terms = [];
        double ways = 1;
        for (int failed = 0; failed <= Strengths - Needed; ways *= (Strengths - failed) / (failed + 1.0), failed++)
        {
            terms.Add(new(ways, Product.Of([new(Of(Op.Exp, logSurvival), Strengths - failed), new(failing, failed)])));
        }

        return Sum.Of(terms);
    }
}
