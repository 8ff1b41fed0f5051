using System.Collections.Concurrent;
using SimFarm.Estimators.Families;
using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.Models;

/// <summary>
/// The law of a lifetime: all that follows from a family's one formula, or from other laws, as expressions in the time
/// and in a model's parameters. The logarithms hold inside the support only.
/// </summary>
internal sealed partial class Law
{
    private readonly ConcurrentBag<LawEvaluator> idlePlain = [], idleSafe = [];
    private readonly Lazy<LawLogs> safe;
    private readonly Lazy<bool> mayNeverFail;
    private readonly bool isGenerated;
    private Func<TableId, Law>? ofRows;

    /// <param name="arguments">What each of the family's parameters is, in terms of the model's.</param>
    public Law(string name, FamilyDefinition family, IReadOnlyDictionary<string, Expr> arguments)
    {
        (Name, Family, Arguments, Bindings) = (name, family, arguments, arguments);
        mayNeverFail = new(() => Cure.IsPossible(this));
        Reader = new(family, arguments);
        Expr? quantile =
            family.Quantile is { } text ? Reader.Read("quantile", text, ("p", 1 - Expr.Exp(-Hazard))) : null;
        (Lower, Upper) = Reader.ReadSupport();
        Lower = EndOfQuantile(family.Lower == "0", 0) ?? Lower;
        Upper = EndOfQuantile(family.Upper == "inf", double.PositiveInfinity) ?? Upper;
        Time = new Variable(Inputs.Time, new(Lower.Bounds.Lower, Upper.Bounds.Upper));

        Expr formula = family.Form == FamilyForm.Quantile
            ? quantile!
            : family.Generator is null ? Reader.Read(family.FormulaKey, family.Formula, ("x", Time))
            : Time;
        if (Baseline is not null && GeneratedLaw.Of(this, Baseline) is { } generated)
        {
            (LogDensity, LogSurvival, LogCdf) = generated.Plain;
            (IsGivenBySurvival, safe, TimeAtHazard) =
                (generated.IsGivenBySurvival, new(generated.Safe), quantile ?? generated.TimeAtHazard);
            (Given, isGenerated) = (LogGivenTail, true);
            return;
        }

        Given = formula;
        if (family.HasNumericTails)
        {
            LawLogs logs = new NumericLogs(Time, Lower, Upper).From(family.Form, formula, Hazard);
            (LogDensity, LogSurvival, LogCdf) = logs;
            (IsGivenBySurvival, safe) = (true, new(logs));
            TimeAtHazard = quantile ?? Inversion.Solve(LogSurvival, -Hazard, Time);
            return;
        }

        (Expr logTail, IsGivenBySurvival) = SimplerTail(family.Form, formula);
        (LogSurvival, LogCdf) = IsGivenBySurvival
            ? (logTail, Approach.OtherTail(logTail, Time, Lower))
            : (Approach.OtherTail(logTail, Time, Upper), logTail);
        LogDensity = logTail + Expr.Log((IsGivenBySurvival ? -1 : 1) * logTail.Derivative(Time));
        TimeAtHazard = quantile ?? Inversion.Solve(LogSurvival, -Hazard, Time);
        safe = new(() => LawLogs.Safe(
            this,
            family.Form == FamilyForm.CumulativeHazard ? Expr.Of(Op.Exp, -formula)
            : IsGivenBySurvival == (family.Form == FamilyForm.Survival) ? formula
            : 1 - formula));

        Expr? EndOfQuantile(bool isDefault, double hazard) =>
            isDefault && family.Form == FamilyForm.Quantile ? Approach.LimitOf(quantile!, Hazard, hazard) : null;
    }

    /// <summary>A law that is made from others.</summary>
    public Law(string name, IReadOnlyList<Law> parts, Expr lower, Expr upper, Func<LawInputs, LawFormulas> express)
    {
        (Name, Family, Arguments, Bindings) = (name, parts[0].Family, parts[0].Arguments, parts[0].Bindings);
        (Lower, Upper, IsGivenBySurvival) = (lower, upper, true);
        Time = new Variable(Inputs.Time, new(Lower.Bounds.Lower, Upper.Bounds.Upper));
        (LogSurvival, LogDensity, TimeAtHazard) = express(new(Time, Hazard, part => part.Plain));
        (LogCdf, Given) = (Expr.Log1MExp(LogSurvival), parts[0].Given);
        Reader = parts[0].Reader;
        Changes = [.. parts.SelectMany(part => part.Changes).Distinct().Order()];
        safe = new(() =>
        {
            LawFormulas logs = express(new(Time, Hazard, part => part.Safe));
            return new(logs.LogDensity, logs.LogSurvival, Expr.Log1MExp(logs.LogSurvival));
        });
        mayNeverFail = new(() => parts.Any(part => part.MayNeverFail));
    }

    public string Name { get; }

    /// <summary>What tells it from the model's other laws. Empty in the model of one family.</summary>
    public string Key { get; init; } = "";

    /// <summary>Of its first part, if it is made from others.</summary>
    public FamilyDefinition Family { get; }

    /// <summary>
    /// The family's one formula, in <see cref="Time"/>, or in <see cref="Hazard"/> if it is a quantile.
    /// </summary>
    public Expr Given { get; }

    public FamilyReader Reader { get; }

    /// <summary>The law of its family's baseline, if that has one.</summary>
    public Law? Baseline => Reader.Baseline;

    public IReadOnlyDictionary<string, Expr> Arguments { get; }

    /// <summary>The arguments as they were bound, with a value outside the family's range too.</summary>
    public IReadOnlyDictionary<string, Expr> Bindings { get; init; }

    /// <summary>The times at which the stress changes, and the density jumps.</summary>
    public IReadOnlyList<double> Changes { get; init; } = [];

    /// <summary>Whether the cdf ends below 1 for some θ.</summary>
    public bool MayNeverFail => mayNeverFail.Value;

    /// <summary>Whether each row of the data has a law of its own. This one is then an average unit's.</summary>
    public bool VariesByRow => ofRows is not null;

    public Variable Time { get; }

    /// <summary>The cumulative hazard, −ln S, as an argument.</summary>
    public Variable Hazard { get; } = new(Inputs.Hazard, Bounds.Positive);

    public Expr Lower { get; }

    public Expr Upper { get; }

    public bool HasMovingSupport => Lower is not Constant || Upper is not Constant;

    public Expr LogDensity { get; }

    public Expr LogCdf { get; }

    public Expr LogSurvival { get; }

    /// <summary>
    /// Whether <see cref="LogSurvival"/> is the original and <see cref="LogCdf"/> follows from it, or the reverse.
    /// </summary>
    public bool IsGivenBySurvival { get; }

    public Expr LogGivenTail => IsGivenBySurvival ? LogSurvival : LogCdf;

    /// <summary>The quantile in terms of <see cref="Hazard"/>; null if it has to be found numerically.</summary>
    public Expr? TimeAtHazard { get; }

    /// <summary>Where ln F is derived, it holds the form of ln S that keeps the digits of a small hazard.</summary>
    public Expr SharpLogSurvival =>
        IsGivenBySurvival && LogCdf is Function { Op: Op.Log1MExp } f ? f.Argument : LogSurvival;

    /// <summary>The inverse of a formula that loses the digits of a small hazard loses them too.</summary>
    public bool HasAccurateInverse => TimeAtHazard is not null
        && (isGenerated || Family.Quantile is not null || SharpLogSurvival.Equals(LogSurvival));

    /// <summary>The quantile by way of its logarithm, where it has one and a term of it may underflow.</summary>
    public Expr? SafeTimeAtHazard =>
        TimeAtHazard is { } time && new LogForms(Hazard) is var forms && forms.IsWide(time)
            && forms.LogOf(time) is { } log
            ? Expr.Of(Op.Exp, log)
            : TimeAtHazard;

    public LawLogs Safe => safe.Value;

    /// <summary>From the safe form of the given tail.</summary>
    public Expr SafeCdf => IsGivenBySurvival ? 1 - Expr.Exp(Safe.LogSurvival) : Expr.Exp(Safe.LogCdf);

    /// <summary>The forms from which samples and keys come.</summary>
    public LawLogs Plain => new(LogDensity, LogSurvival, LogCdf);

    public CodeCache Compiled { get; } = new();

    /// <summary>The time at a cumulative hazard; null unless it has an accurate closed form.</summary>
    public Expr? TimeAt(Expr hazard) => HasAccurateInverse ? TimeAtHazard!.Substitute(Hazard, hazard) : null;

    /// <summary>The law of each row of a table, in terms of the table's covariates.</summary>
    public Law OfRows(TableId table) => ofRows?.Invoke(table) ?? this;

    /// <summary>Is called once, before the model is shared.</summary>
    public Law WithRows(Func<TableId, Law> laws)
    {
        ofRows = laws;
        return this;
    }

    /// <summary>The share of the units that never fail.</summary>
    public double CuredShare(IReadOnlyList<double> theta) =>
        WithEvaluator(theta, LawForms.Plain, law => Elementary.Exp(-law.TotalHazard))[0];

    public double Cdf(double x, IReadOnlyList<double> theta) =>
        WithEvaluator(theta, LawForms.Safe, law => -Elementary.ExpM1(-law.CumulativeHazardAt(x)))[0];

    public double Survival(double x, IReadOnlyList<double> theta) =>
        WithEvaluator(theta, LawForms.Safe, law => Elementary.Exp(-law.CumulativeHazardAt(x)))[0];

    public double Density(double x, IReadOnlyList<double> theta) =>
        WithEvaluator(theta, LawForms.Safe, law => Elementary.Exp(law.LogDensityAt(x)))[0];

    public double Quantile(double p, IReadOnlyList<double> theta) =>
        WithEvaluator(theta, LawForms.Safe, law => law.TimeAt(-Elementary.Log1P(-p)))[0];

    /// <summary>A new map from the whole line onto the support, whose finite ends are still to be set.</summary>
    public Coordinate SupportCoordinate() => new(
        Lower is not Constant { Value: double.NegativeInfinity },
        Upper is not Constant { Value: double.PositiveInfinity });

    /// <summary>Lends out an evaluator, for work that is not worth having one's own.</summary>
    public T WithEvaluator<T>(IReadOnlyList<double> theta, LawForms forms, Func<LawEvaluator, T> use)
    {
        ConcurrentBag<LawEvaluator> idleEvaluators = forms == LawForms.Safe ? idleSafe : idlePlain;
        LawEvaluator evaluator = idleEvaluators.TryTake(out LawEvaluator? idle) ? idle : new(this, forms);
        evaluator.Set(theta);
        T result = use(evaluator);
        idleEvaluators.Add(evaluator);
        return result;
    }

    /// <summary>
    /// An expression in <see cref="Time"/> at a point that may lie outside the support, where it takes the given
    /// values.
    /// </summary>
    public Expr Extend(Expr inside, Expr x, Expr below, Expr above)
    {
        x = IsDiscrete ? DiscreteSupport.WholePart(x) : x;
        Expr value = inside.Substitute(Time, x);
        value = Upper is Constant { Value: double.PositiveInfinity } ? value : Expr.IfNegative(x - Upper, value, above);
        return Lower is Constant { Value: double.NegativeInfinity } ? value : Expr.IfNegative(Lower - x, value, below);
    }

    /// <summary>1 − u has lost the digits that u has, so start from the tail that is not written that way.</summary>
    private static (Expr Log, bool IsSurvival) SimplerTail(FamilyForm form, Expr formula) =>
        form == FamilyForm.CumulativeHazard ? (-formula, true)
        : formula is Sum { Offset: 1 } ? (Expr.Log(1 - formula), form == FamilyForm.Cdf)
        : (Expr.Log(formula), form == FamilyForm.Survival);
}
