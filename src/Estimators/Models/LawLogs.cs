using SimFarm.Estimators.Formulas;

namespace SimFarm.Estimators.Models;

/// <summary>
/// Samples come from a law's plain forms, and all that is computed at an estimate from its safe ones.
/// </summary>
internal enum LawForms
{
    Plain,
    Safe,
}

/// <summary>A law's logarithms, as expressions in the time.</summary>
internal sealed record LawLogs(Expr LogDensity, Expr LogSurvival, Expr LogCdf)
{
    /// <summary>
    /// In forms that hold over the whole range of the parameters, with their derivatives. Estimates use these. Samples
    /// use the law's plain forms, whose bits must never change.
    /// </summary>
    /// <param name="tail">The probability whose logarithm the law was given by.</param>
    public static LawLogs Safe(Law law, Expr tail)
    {
        var forms = new LogForms(law.Time);

        // Pieces have densities of 0 outside themselves, whose logarithms would only add NaN.
        bool isSmooth = !tail.Contains(part => part is Function { Op: Op.IfNegative } && part.DependsOn(law.Time));
        Expr slope = tail.Derivative(law.Time);
        return law.IsGivenBySurvival
            ? new(Carried(-slope, law.LogDensity), Carried(tail, law.LogSurvival), Carried(1 - tail, law.LogCdf))
            : new(Carried(slope, law.LogDensity), Carried(1 - tail, law.LogSurvival), Carried(tail, law.LogCdf));

        Expr Carried(Expr value, Expr plainLog) => !forms.IsWide(plainLog)
            ? plainLog
            : forms.Merged((isSmooth ? forms.LogOf(value) : null) ?? forms.Carry(plainLog));
    }
}
