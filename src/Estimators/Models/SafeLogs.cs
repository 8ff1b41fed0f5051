using SimFarm.Estimators.Formulas;

namespace SimFarm.Estimators.Models;

/// <summary>
/// A law's logarithms in forms that hold over the whole range of its parameters, with their derivatives. Estimates use
/// these. Samples use the law's plain forms, whose bits must never change.
/// </summary>
internal sealed record SafeLogs(Expr LogDensity, Expr LogSurvival, Expr LogCdf)
{
    /// <param name="tail">The probability whose logarithm the law was given by.</param>
    public static SafeLogs Of(Law law, Expr tail)
    {
        var forms = new LogForms(law.Time);

        // Pieces have densities of 0 outside themselves, whose logarithms would only add NaN.
        bool isSmooth = !tail.Contains(part => part is Function { Op: Op.IfNegative } && part.DependsOn(law.Time));
        Expr slope = tail.Derivative(law.Time);
        return law.IsGivenBySurvival
            ? new(Safe(-slope, law.LogDensity), Safe(tail, law.LogSurvival), Safe(1 - tail, law.LogCdf))
            : new(Safe(slope, law.LogDensity), Safe(1 - tail, law.LogSurvival), Safe(tail, law.LogCdf));

        Expr Safe(Expr value, Expr plainLog) =>
            !forms.IsWide(plainLog) ? plainLog : (isSmooth ? forms.LogOf(value) : null) ?? forms.Carry(plainLog);
    }
}
