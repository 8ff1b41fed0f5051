using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Models;
using static SimFarm.Estimators.Formulas.Expr;

namespace SimFarm.Estimators.Targets;

/// <summary>The moments and entropies of a law on the integers, as sums. One that does not exist is infinite.</summary>
internal sealed class DiscreteProperties(Law law, LawLogs logs)
{
    public Expr Entropy => -law.Expected(logs, logs.LogDensity);

    public Expr Moment(double power) => law.Expected(logs, Product.Of([new(law.Time, power)]));

    public Expr Central(int power) => law.Expected(logs, Product.Of([new(law.Time - Moment(1), power)]));

    public Expr Standardised(int power) => IfNegative(
        Central(power) - double.MaxValue, Central(power) * Pow(Central(2), -0.5 * power), double.PositiveInfinity);

    public Expr MeanResidualLife(double time) =>
        Series.Tail(law.Time, logs.LogDensity, Math.Floor(time) + 1, law.Upper, law.Time - time).Mean;

    /// <summary>ln Σ p^order.</summary>
    public Expr LogSumOfPower(double order) =>
        Of(Op.Log, law.Expected(logs, Of(Op.Exp, (order - 1) * logs.LogDensity)));
}
