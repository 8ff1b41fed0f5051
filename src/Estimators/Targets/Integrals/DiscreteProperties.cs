using SimFarm.Estimators.Families;
using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Models;
using static SimFarm.Estimators.Formulas.Expr;

namespace SimFarm.Estimators.Targets;

/// <summary>The moments and entropies of a law on the integers, as sums.</summary>
/// <param name="conditions">Gains an expression for each sum, which is positive where that is finite.</param>
internal sealed class DiscreteProperties(Law law, LawLogs logs, List<Expr> conditions)
{
    // As in a sum from the start: with this mass found, no large part of a mixture is missing.
    private const double NearlyAll = 0.999;

    public Expr Entropy => Expected(-logs.LogDensity);

    private DiscreteSupport Values => law.Values!;

    /// <summary>
    /// A far mass that is a difference of two tails has lost digits, so such a law's tails are summed.
    /// </summary>
    private bool SumsTails => law.Family.Form != FamilyForm.Pmf;

    public Expr Moment(double power) => double.IsInteger(power) && power > 0
        ? Around(0, (int)power, Values.First)
        : Expected(Power(law.Time, power));

    public Expr Central(int power) => Around(Moment(1), power, Values.First);

    public Expr Standardised(int power) => Central(power) * Pow(Central(2), -0.5 * power);

    public Expr MeanResidualLife(double time) =>
        time >= Values.Last ? 0 : Around(time, 1, Math.Max(Math.Floor(time) + 1, Values.First));

    /// <summary>ln Σ p^order.</summary>
    public Expr LogSumOfPower(double order) => Of(Op.Log, Expected(Of(Op.Exp, (order - 1) * logs.LogDensity)));

    /// <summary>
    /// E[(X − centre)^power], for a search. A pmf that has lost its digits never shows all its mass, so that is sought
    /// only up to the reach and along the tail from there. Without it there is no value.
    /// </summary>
    public Expr Near(Expr centre, int power, Expr reach)
    {
        if (SumsTails)
        {
            return Around(centre, power, Values.First);
        }

        Expr cut = IfNegative(reach - Values.Last, Of(Op.Floor, reach), Values.Last);
        Expr weight = Power(law.Time - centre, power);
        SeriesValues head = Series.FromStart(law.Time, logs.LogDensity, Values.First, cut, weight);
        SeriesValues tail = Series.Tail(law.Time, logs.LogDensity, cut + 1, Values.Last, weight);
        (Expr early, Expr late) = (Of(Op.Exp, head.LogTotal), Of(Op.Exp, tail.LogTotal));
        return IfNegative(
            NearlyAll - early - late, ((early * head.Mean) + (late * tail.Mean)) / (early + late), double.NaN);
    }

    private static Expr Power(Expr value, double power) => Product.Of([new(value, power)]);

    /// <summary>E[(X − centre)^power given X ≥ first].</summary>
    private Expr Around(Expr centre, int power, double first)
    {
        Expr z = law.Time - centre;
        if (!SumsTails)
        {
            return first == Values.First
                ? Expected(Power(z, power))
                : Finite(Series.Tail(law.Time, logs.LogDensity, first, Values.Last, Power(z, power)).Mean);
        }

        // (z + 1)^power − z^power, in a form that does not cancel.
        Expr step = Sum.Of(
            Enumerable.Range(0, power).Select(j => new Term(1, Power(z + 1, j) * Power(z, power - 1 - j))));
        SeriesValues tails = Series.Tail(law.Time, logs.LogSurvival, first, Values.Last - 1, step);
        Expr logReached = first > Values.First ? logs.LogSurvival.Substitute(law.Time, first - 1) : 0;
        return Power(first - centre, power)
            + (first < Values.Last
                ? Finite(Of(Op.Exp, tails.LogTotal - logReached)) * (power > 1 ? Finite(tails.Mean) : 1)
                : 0);
    }

    private Expr Expected(Expr value) => Finite(law.Expected(logs, value));

    private Expr Finite(Expr sum)
    {
        conditions.Add(Of(Op.IfNegative, double.MaxValue - IfNegative(sum, -sum, sum), -1, 1));
        return sum;
    }
}
