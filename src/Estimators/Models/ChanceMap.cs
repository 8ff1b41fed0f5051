using SimFarm.Estimators.Families;
using SimFarm.Estimators.Formulas;
using static SimFarm.Estimators.Formulas.Expr;

namespace SimFarm.Estimators.Models;

/// <summary>
/// A family whose formula needs the time only through G. It is first worked out over an extreme-value baseline, whose
/// time is the logarithm of a cumulative hazard, and the real baseline's is then put in. So the rewrites for the tails
/// meet one generator at a time, however complex the baseline is.
/// </summary>
internal sealed class ChanceMap
{
    // Within this chance of an end that moves, the formula is taken as it stands.
    private const double NearEnd = 0.01;

    private static readonly FamilyDefinition Uniform = Standard(FamilyForm.Cdf, "x") with { Lower = "0", Upper = "1" };
    private static readonly FamilyDefinition Smallest = Standard(FamilyForm.Survival, "exp(-exp(x))");
    private static readonly FamilyDefinition Largest = Standard(FamilyForm.Cdf, "exp(-exp(-x))");
    private static readonly FamilyDefinition Logistic = Standard(FamilyForm.Survival, "1 / (1 + exp(x))");

    private readonly Law law, baseline, standard;
    private readonly FamilyDefinition rule;
    private readonly IReadOnlyDictionary<string, Expr> arguments;

    public ChanceMap(Law law, Law baseline)
    {
        (this.law, this.baseline, rule, arguments) = (law, baseline, law.Family, law.Arguments);
        if (rule.Generator is { } generator)
        {
            arguments = generator.Parameters.Zip(rule.Parameters.Skip(baseline.Family.Parameters.Count))
                .ToDictionary(pair => pair.First.Name, pair => law.Arguments[pair.Second.Name]);
            rule = new(generator.Name, generator.Parameters, generator.Form, generator.Formula);
        }

        standard = Over(baseline.IsGivenBySurvival ? Smallest : Largest);
    }

    private int Direction => baseline.IsGivenBySurvival ? 1 : -1;

    public static bool AppliesTo(FamilyDefinition family) =>
        family is { HasNumericTails: false, Lower: FamilyDefinition.Inherited, Upper: FamilyDefinition.Inherited }
        && (family.Generator is not null || FamilyNames.NeedsOnlyChance(family));

    public GeneratedLaw Generate()
    {
        LawLogs? smooth = law.Family.Generator?.Smooth is { } forms ? LogsOf(forms) : null;
        LawLogs plain = smooth is null ? standard.Plain : smooth with
        {
            LogSurvival = Of(Op.Log1MExp, -TailSize.Of(smooth.LogCdf, smooth.LogSurvival).Value),
        };

        // The other tail holds the given one in the form that keeps its digits. That form has a seam, which a search
        // would take for a kink, so only the other tail of the result gets it.
        Expr given = baseline.LogGivenTail;
        Expr sharp = Tails(baseline.Plain).Other is Function { Op: Op.Log1MExp } other ? other.Argument : given;
        LawLogs rough = Compose(plain, new(-given, Log(-given)), baseline.LogDensity);
        LawLogs fine = Compose(plain, new(-sharp, Log(-sharp)), baseline.LogDensity);
        return new(
            standard.IsGivenBySurvival
                ? fine with { LogSurvival = rough.LogSurvival }
                : fine with { LogCdf = rough.LogCdf },
            standard.IsGivenBySurvival,
            () => smooth is null ? UpToMovingEnds(Safe(standard.Safe)) : Safe(smooth),
            BaselineHazard() is { } hazard ? baseline.TimeAt(hazard) : null);
    }

    private static FamilyDefinition Standard(FamilyForm form, string formula) =>
        new("standard", [], form, formula) { Lower = "-inf" };

    private Law Over(FamilyDefinition other) => new(
        law.Name, rule with { Baseline = other, Lower = other.Lower, Upper = other.Upper, Quantile = null }, arguments);

    private (Expr Given, Expr Other) Tails(LawLogs logs) =>
        baseline.IsGivenBySurvival ? (logs.LogSurvival, logs.LogCdf) : (logs.LogCdf, logs.LogSurvival);

    /// <param name="logs">Over the standard baseline.</param>
    /// <param name="size">Of the real baseline's given tail.</param>
    private LawLogs Compose(LawLogs logs, TailSize size, Expr logDensity)
    {
        var put = new Substitution(standard.Time, Direction * size.Log)
            .With(Exp(Direction * standard.Time), size.Value);
        return new(
            put.Of(logs.LogDensity - standard.Baseline!.LogDensity) + logDensity,
            put.Of(logs.LogSurvival),
            put.Of(logs.LogCdf));
    }

    private LawLogs Safe(LawLogs logs) =>
        Compose(logs, TailSize.Of(Tails(baseline.Safe).Given, Tails(baseline.Safe).Other), baseline.Safe.LogDensity);

    /// <summary>
    /// An estimate may put an end of the support on a failure. There ln G or ln(1 − G) is infinite, and has no
    /// derivatives even where the law's density has.
    /// </summary>
    private LawLogs UpToMovingEnds(LawLogs logs)
    {
        if (!baseline.HasMovingSupport)
        {
            return logs;
        }

        Law direct = Over(Uniform);
        Expr cdf = rule.Form switch
        {
            FamilyForm.Cdf => direct.Given,
            FamilyForm.Survival => 1 - direct.Given,
            _ => 1 - Exp(-direct.Given),
        };
        Expr slope = cdf.Derivative(direct.Time);
        if (baseline.Lower is not Constant)
        {
            Expr chance = 1 - Exp(baseline.Safe.LogSurvival), distance = chance - NearEnd;
            logs = new(
                IfNegative(distance, LogAt(slope, chance) + baseline.Safe.LogDensity, logs.LogDensity),
                IfNegative(distance, LogAt(1 - cdf, chance), logs.LogSurvival),
                logs.LogCdf);
        }

        if (baseline.Upper is not Constant)
        {
            Expr chance = Exp(baseline.Safe.LogCdf), distance = 1 - chance - NearEnd;
            logs = new(
                IfNegative(distance, LogAt(slope, chance) + baseline.Safe.LogDensity, logs.LogDensity),
                logs.LogSurvival,
                IfNegative(distance, LogAt(cdf, chance), logs.LogCdf));
        }

        return logs;

        Expr LogAt(Expr value, Expr chance) => Log(value.Substitute(direct.Time, chance));
    }

    private LawLogs LogsOf(SmoothForms smooth)
    {
        var forms = new LogForms(standard.Time);
        Expr chance = FamilyFunctions.Inside(standard.Baseline!, standard.Time).Cdf;
        return new(LogOf(smooth.Slope) + standard.Baseline!.LogDensity, LogOf(smooth.Survival), LogOf(smooth.Cdf));

        Expr LogOf(string text) => forms.LogOf(Read(text, FamilyNames.BaselineCdf, chance))!;
    }

    /// <summary>
    /// The baseline's cumulative hazard in terms of the law's; null if it has no accurate closed form.
    /// </summary>
    private Expr? BaselineHazard()
    {
        if (law.Family.Generator?.Odds is { } odds)
        {
            return Log(1 + Read(odds, FamilyNames.Chance, 1 - Exp(-law.Hazard)));
        }

        if (standard.TimeAt(law.Hazard) is { } position)
        {
            return baseline.IsGivenBySurvival ? Exp(position) : -Log1MExp(-Exp(-position));
        }

        return Over(Logistic).TimeAt(law.Hazard) is { } logOdds ? Of(Op.Softplus, logOdds) : null;
    }

    private Expr Read(string text, string name, Expr value)
    {
        var scope = new Dictionary<string, Expr>(arguments) { [name] = value };
        return Formula.Parse(text).ToExpr(scope, new Dictionary<string, Func<Syntax.Application, Expr>>
        {
            ["exprel"] = call => Exp(Of(Op.LogRelativeExp, Formula.ToExpr(call.Arguments[0], scope, null))),
        });
    }
}
