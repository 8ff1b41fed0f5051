using SimFarm.Estimators.Families;
using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Models;
using static SimFarm.Estimators.Formulas.Expr;

namespace SimFarm.Estimators.Targets;

/// <summary>The moments and entropies of a law on the integers, as sums.</summary>
/// <param name="conditions">Gains an expression for each sum, which is positive where that is finite.</param>
internal sealed class DiscreteProperties(Law law, LawLogs logs, List<Expr> conditions)
{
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
