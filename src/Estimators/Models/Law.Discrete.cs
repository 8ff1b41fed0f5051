using SimFarm.Estimators.Families;
using SimFarm.Estimators.Formulas;

namespace SimFarm.Estimators.Models;

internal sealed partial class Law
{
    /// <summary>A law on the integers.</summary>
    /// <param name="logsOf">Is given the law as soon as its time stands.</param>
    private Law(
        string name,
        FamilyDefinition family,
        IReadOnlyDictionary<string, Expr> arguments,
        Func<Law, LawForms, LawLogs> logsOf)
    {
        (Name, Family, Arguments, Bindings, IsGivenBySurvival) = (name, family, arguments, arguments, true);
        Reader = new(family, arguments);
        (Expr first, Expr last) = Reader.ReadSupport();
        Values = Baseline?.Values ?? DiscreteSupport.Of(family, first, last);
        (Lower, Upper) = (Values.First - 1, Values.Last);
        Time = new Variable(Inputs.Time, new(Values.First, Values.Last));
        (LogDensity, LogSurvival, LogCdf) = logsOf(this, LawForms.Plain);
        safe = new(() => logsOf(this, LawForms.Safe));
        (Given, mayNeverFail) = (LogDensity, new(false));
    }

    /// <summary>
    /// Set if the lifetimes are whole numbers. <see cref="LogDensity"/> is then ln P(X = x), <see cref="LogSurvival"/>
    /// is ln P(X &gt; x), and <see cref="Lower"/> is one less than the first value.
    /// </summary>
    public DiscreteSupport? Values { get; }

    public bool IsDiscrete => Values is not null;

    /// <param name="arguments">What each of the family's parameters is, in terms of the model's.</param>
    /// <param name="bindings">See <see cref="Bindings"/>.</param>
    public static Law Of(
        string name,
        FamilyDefinition family,
        IReadOnlyDictionary<string, Expr> arguments,
        string key = "",
        IReadOnlyDictionary<string, Expr>? bindings = null) =>
        family.IsDiscrete
            ? new(name, family, arguments, LogsOnIntegers) { Key = key, Bindings = bindings ?? arguments }
            : new(name, family, arguments) { Key = key, Bindings = bindings ?? arguments };

    /// <summary>The discrete law whose survival function is a power of this one's.</summary>
    public Law RaisedTo(Expr power) =>
        new(Name, Family, Arguments, (law, forms) => DiscreteLogs.OfTail(
            law, isSurvival: true, x => power * LogsIn(forms).LogSurvival.Substitute(Time, x)))
        {
            Key = Key,
        };

    /// <summary>The mean of an expression in <see cref="Time"/>, under a discrete law.</summary>
    public Expr Expected(LawLogs logs, Expr value) =>
        Series.FromStart(Time, logs.LogDensity, Values!.First, Values.Last, value).Mean;

    public LawLogs LogsIn(LawForms forms) => forms == LawForms.Safe ? Safe : Plain;

    private static LawLogs LogsOnIntegers(Law law, LawForms forms) => law.Family.Form == FamilyForm.Pmf
        ? DiscreteLogs.OfMass(law, x => law.Reader.Read(law.Family.FormulaKey, law.Family.Formula, ("x", x)))
        : law.Baseline is { IsDiscrete: true } baseline ? DiscreteLogs.OfBaseline(law, baseline)
        : DiscreteLogs.OfCurve(law, forms);
}
