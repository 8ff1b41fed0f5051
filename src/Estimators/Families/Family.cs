using System.Collections.Concurrent;
using System.Globalization;
using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Families;

/// <summary>
/// A lifetime family with everything derived from its one formula. In its expressions the free parameters are the first
/// variables, followed by <see cref="Time"/> and <see cref="Hazard"/>. The logarithms hold inside the support only.
/// </summary>
internal sealed class Family
{
    public const int MaxParameters = 6;
    public const int TimeInput = MaxParameters;
    public const int HazardInput = TimeInput + 1;

    /// <summary>The first variable that a model or target may use for its own ends.</summary>
    public const int FirstSpareInput = HazardInput + 1;

    private readonly ConcurrentBag<Lifetimes> idleEvaluators = [];

    private Family(FamilyDefinition definition, IReadOnlyDictionary<string, double> known)
    {
        Definition = definition;
        Fixed = known;
        Parameters = [.. definition.Parameters.Where(parameter => !known.ContainsKey(parameter.Name))];
        Variables = [.. Parameters.Select((parameter, i) => new Variable(i, parameter.Bounds))];
        var scope = known.ToDictionary(pair => pair.Key, pair => (Expr)pair.Value);
        foreach ((Parameter parameter, Variable variable) in Parameters.Zip(Variables))
        {
            scope[parameter.Name] = variable;
        }

        Scope = scope;
        Lower = ReadEnd(definition.Lower);
        Upper = ReadEnd(definition.Upper);
        Time = new Variable(TimeInput, new(Lower.Bounds.Lower, Upper.Bounds.Upper));
        Expr formula = Read(definition.FormulaKey, definition.Formula, ("x", Time));
        (Expr logTail, IsGivenBySurvival) = SimplerTail(definition.Form, formula);
        (LogSurvival, LogCdf) = IsGivenBySurvival ? (logTail, Approach.OtherTail(logTail, Time, Lower))
            : (Approach.OtherTail(logTail, Time, Upper), logTail);
        LogDensity = logTail + Expr.Log((IsGivenBySurvival ? -1 : 1) * logTail.Derivative(Time));
        TimeAtHazard = definition.Quantile is { } quantile
            ? Read("quantile", quantile, ("p", 1 - Expr.Exp(-Hazard)))
            : Inversion.Solve(LogSurvival, -Hazard, Time);
        Key = KeyOf(definition, known);
    }

    public FamilyDefinition Definition { get; }

    public string Name => Definition.Name;

    /// <summary>All that decides the family's numbers. Its name does not.</summary>
    public string Key { get; }

    /// <summary>The ones that are not fixed.</summary>
    public IReadOnlyList<Parameter> Parameters { get; }

    public IReadOnlyDictionary<string, double> Fixed { get; }

    public IReadOnlyList<Variable> Variables { get; }

    /// <summary>Every parameter by name, the fixed ones as constants.</summary>
    public IReadOnlyDictionary<string, Expr> Scope { get; }

    public Variable Time { get; }

    /// <summary>The cumulative hazard, −ln S, as an argument.</summary>
    public Variable Hazard { get; } = new(HazardInput, Bounds.Positive);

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

    /// <summary>The quantile in terms of <see cref="Hazard"/>; null if it has to be found numerically.</summary>
    public Expr? TimeAtHazard { get; }

    public CodeCache Compiled { get; } = new();

    public static Family Define(FamilyDefinition definition, IReadOnlyDictionary<string, double>? @fixed = null)
    {
        var family = new Family(definition, @fixed ?? new Dictionary<string, double>());
        FamilyCheck.OfNames(family);
        return family;
    }

    /// <summary>Throws unless the formula is a distribution for some ordinary parameter values.</summary>
    public void Verify() => FamilyCheck.Anywhere(this);

    /// <summary>Throws unless the formula is a distribution at these values.</summary>
    public void Verify(IReadOnlyList<double> theta) => FamilyCheck.At(this, theta);

    public double Cdf(double x, IReadOnlyList<double> theta) =>
        Plainly(theta, law => -Elementary.ExpM1(-law.CumulativeHazardAt(x)))[0];

    public double Survival(double x, IReadOnlyList<double> theta) =>
        Plainly(theta, law => Elementary.Exp(-law.CumulativeHazardAt(x)))[0];

    public double Density(double x, IReadOnlyList<double> theta) => Plainly(theta, law => Elementary.Exp(law.LogDensityAt(x)))[0];

    public double Quantile(double p, IReadOnlyList<double> theta) => Plainly(theta, law => law.TimeAt(-Elementary.Log1P(-p)))[0];

    /// <summary>A new map from the whole line onto the support, whose finite ends are still to be set.</summary>
    public Coordinate SupportCoordinate() => new(
        Lower is not Constant { Value: double.NegativeInfinity }, Upper is not Constant { Value: double.PositiveInfinity });

    /// <summary>Lends out an evaluator, for work that is not worth having one's own.</summary>
    public T Plainly<T>(IReadOnlyList<double> theta, Func<Lifetimes, T> use)
    {
        Lifetimes law = idleEvaluators.TryTake(out Lifetimes? idle) ? idle : new(this);
        law.Set(theta);
        T result = use(law);
        idleEvaluators.Add(law);
        return result;
    }

    /// <summary>
    /// An expression in <see cref="Time"/> at a point that may lie outside the support, where it takes the given values.
    /// </summary>
    public Expr Extend(Expr inside, Expr x, Expr below, Expr above)
    {
        Expr value = inside.Substitute(Time, x);
        value = Upper is Constant { Value: double.PositiveInfinity } ? value : Expr.IfNegative(x - Upper, value, above);
        return Lower is Constant { Value: double.NegativeInfinity } ? value : Expr.IfNegative(Lower - x, value, below);
    }

    /// <summary>1 − u has lost the digits that u has, so start from the tail that is not written that way.</summary>
    private static (Expr Log, bool IsSurvival) SimplerTail(FamilyForm form, Expr formula) =>
        form == FamilyForm.CumulativeHazard ? (-formula, true)
        : formula is Sum { Offset: 1 } ? (Expr.Log(1 - formula), form == FamilyForm.Cdf)
        : (Expr.Log(formula), form == FamilyForm.Survival);

    private static string KeyOf(FamilyDefinition d, IReadOnlyDictionary<string, double> known)
    {
        IEnumerable<string> parameters = d.Parameters.Select(p => known.TryGetValue(p.Name, out double value)
            ? string.Create(CultureInfo.InvariantCulture, $"{p.Name}={value:R}")
            : $"{p.Name}:{p.Domain}");
        string key = $"{d.Form}({string.Join(',', parameters)};{d.Formula};{d.Lower};{d.Upper};{d.Quantile})";
        return string.Concat(key.Where(c => !char.IsWhiteSpace(c)));
    }

    private Expr ReadEnd(string text) => text switch
    {
        "inf" => double.PositiveInfinity,
        "-inf" => double.NegativeInfinity,
        _ => Read("support", text),
    };

    private Expr Read(string key, string text, params (string Name, Expr Value)[] arguments)
    {
        var scope = new Dictionary<string, Expr>(Scope);
        try
        {
            foreach ((string name, Expr value) in arguments)
            {
                scope[name] = scope.ContainsKey(name)
                    ? throw new DefinitionException($"a parameter cannot be called '{name}', which is the argument of '{key}'.")
                    : value;
            }

            return Formula.Parse(text).ToExpr(scope);
        }
        catch (DefinitionException fault)
        {
            throw new DefinitionException(fault.Message) { Key = key, Position = key == "support" ? null : fault.Position };
        }
    }
}
