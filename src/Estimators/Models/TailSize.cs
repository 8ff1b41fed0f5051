using SimFarm.Estimators.Formulas;

namespace SimFarm.Estimators.Models;

/// <summary>Minus the logarithm of a tail, such as the cumulative hazard, and the logarithm of that.</summary>
internal sealed record TailSize(Expr Value, Expr Log)
{
    /// <summary>Where the tail is near 1, the digits come from the other, and hold even if that underflows.</summary>
    public static TailSize Of(Expr logTail, Expr logOther)
    {
        if (logOther is Function { Op: Op.LogCdfOfLogHazard, Arguments: [var log, var known] })
        {
            return new(known, log);
        }

        Expr value = logTail is Function { Op: Op.LogCdfOfLogHazard } || Expr.Log1MExp(logOther).Equals(logTail)
            ? -logTail
            : Expr.IfNegative(logOther + 1, -Expr.Of(Op.Log1MExp, logOther), -logTail);
        return new(value, logTail is Function { Op: Op.LogCdfOfLogHazard } tail
            ? Expr.Of(Op.ReversedLogHazard, [.. tail.Arguments])
            : Expr.IfNegative(logOther - LogForms.Negligible, logOther, Expr.Of(Op.Log, value)));
    }
}
