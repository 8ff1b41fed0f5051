using SimFarm.Estimators.Families;
using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Targets;

/// <summary>A quantile that is found from its cumulative hazard.</summary>
/// <param name="Time">The input of the target that stands for it.</param>
internal sealed record ImplicitQuantile(Law Law, Variable Time, double Hazard);

/// <summary>
/// A function of the parameters: one of them, a reliability, a hazard, a quantile, a moment, an entropy, a
/// comparison, or a formula of those.
/// </summary>
internal sealed class Estimand : Target
{
    private const int MostImplicitQuantiles = 8;

    // Beyond this cumulative hazard, ln f − ln S has lost digits that the slope of ln S keeps.
    private const double FarHazard = 1e4;

    // The slopes of the gamma and normal tails are such differences themselves, and beyond this have under six digits.
    private const double LostHazard = 1e10;

    private readonly Formula formula;
    private readonly IReadOnlyDictionary<string, double> numbers;
    private readonly List<ImplicitQuantile> implicitQuantiles = [];
    private readonly List<(Law Law, double Hazard)> quantilesOfCures = [];
    private readonly List<Comparison> comparisons = [];
    private readonly Dictionary<Expr, Bounds> knownBounds = [];
    private readonly Law? onlyLaw;
    private readonly bool usesSafeForms;
    private bool usesLogs;

    /// <param name="label">What results call it, in place of its formula.</param>
    /// <param name="law">The law that the formula's functions are of, if the formula is not to choose.</param>
    public Estimand(
        Formula formula, Model model, IReadOnlyDictionary<string, double> scope, string? label = null, Law? law = null)
        : base(label ?? formula.Text)
    {
        (this.formula, Model, onlyLaw) = (formula, model, law);
        Properties = NewProperties();
        numbers = new Dictionary<string, double>(scope);
        var names = scope.ToDictionary(pair => pair.Key, pair => (Expr)pair.Value);
        foreach ((string name, Expr value) in model.Scope.Concat(model.Derived))
        {
            names[name] = value;
        }

        NamedNumbers = [.. formula.Variables.Where(scope.ContainsKey).Select(name => scope[name])];
        var functions = TargetCatalog.All.Where(kind => kind is not PredictionKind)
            .ToDictionary(kind => kind.Name, Function, TargetCatalog.All.SameEntry());
        if (formula.Variables.FirstOrDefault(name => !names.ContainsKey(name)
            && TargetCatalog.All.Spelled(name) is EstimandKind { Arguments: [] }) is { } bare)
        {
            throw new DefinitionException($"unknown name '{bare}'. Did you mean '{bare}()'?");
        }

        TargetCatalog.RefuseAmbiguous(formula.Syntax);
        Value = formula.ToExpr(names, functions);
        if (Value is Constant && law is null)
        {
            throw new DefinitionException(
                $"the target '{Text}' depends on no free parameter, so there is nothing to estimate.");
        }

        Bounds = knownBounds.GetValueOrDefault(Value, Value.Bounds);
        string hazards = string.Join(' ', implicitQuantiles.Select(q => FormattableString.Invariant($"{q.Hazard}")));
        Key = $"{Value.Digest:x}[{hazards}]{string.Concat(implicitQuantiles.Select(quantile => quantile.Law.Key))}"
            + Properties.Key;

        // The key comes from the law's plain forms, which never change. The numbers come from its safe ones.
        if (usesLogs)
        {
            implicitQuantiles.Clear();
            quantilesOfCures.Clear();
            (usesSafeForms, Properties) = (true, NewProperties());
            Value = formula.ToExpr(names, functions);
        }
    }

    public Model Model { get; }

    public Expr Value { get; }

    /// <summary>
    /// The cell's numbers that the text names. The family may simplify them out of <see cref="Value"/>.
    /// </summary>
    public IReadOnlyList<double> NamedNumbers { get; }

    public override Bounds Bounds { get; }

    public override string Key { get; }

    /// <summary>
    /// Quantiles without a closed form. Each is an input of <see cref="Value"/>, found from its cumulative hazard.
    /// </summary>
    public IReadOnlyList<ImplicitQuantile> ImplicitQuantiles => implicitQuantiles;

    /// <summary>The quantiles that do not exist where too many units never fail.</summary>
    public IReadOnlyList<(Law Law, double Hazard)> QuantilesOfCures => quantilesOfCures;

    /// <summary>Those without a closed form, in the order of their <see cref="Integral"/> rules.</summary>
    public IReadOnlyList<Comparison> Comparisons => comparisons;

    public LawProperties Properties { get; }

    /// <summary>
    /// Whether it has a moment or an entropy in it. It is infinite where one of those does not exist.
    /// </summary>
    public bool MayDiverge { get; private set; }

    /// <summary>
    /// The infinity that a moment or an entropy by itself stands for where it does not exist.
    /// A formula of them has none.
    /// </summary>
    public double? Limit { get; private set; }

    /// <summary>The parameter's position, if the target is just that.</summary>
    public int? Parameter => Value is Variable { Index: < Model.MaxParameters and var index } ? index : null;

    /// <summary>Whether it holds a quantile of a discrete law, which has no derivatives in θ.</summary>
    public bool MovesInSteps => implicitQuantiles.Exists(quantile => quantile.Law.IsDiscrete);

    public bool DependsOn(int parameter) => implicitQuantiles.Count > 0 || Value.DependsOn(Model.Variables[parameter]);

    /// <summary>The derivative in a parameter, with the implicit quantiles moving along.</summary>
    public Expr Differentiate(Expr value, int parameter)
    {
        Variable theta = Model.Variables[parameter];
        IEnumerable<ImplicitQuantile> moving = implicitQuantiles.Where(quantile => !quantile.Law.IsDiscrete);
        return moving.Aggregate(value.Derivative(theta), (total, quantile) =>
        {
            Law law = quantile.Law;
            Expr tail = (law.IsGivenBySurvival ? law.Safe.LogSurvival : law.Safe.LogCdf)
                .Substitute(law.Time, quantile.Time);
            return total - (value.Derivative(quantile.Time) * tail.Derivative(theta) / tail.Derivative(quantile.Time));
        });
    }

    public override double? Truth(Model source, IReadOnlyList<double> theta) =>
        Under(source) is var own && own.Parameter is int index
            ? theta[index]
            : new EstimandKernel(own, 0).At(Lanes.Broadcast(theta))[0];

    /// <summary>Whether <see cref="Truth"/> is infinite only because the doubles end.</summary>
    public bool TruthOverflows(Model source, IReadOnlyList<double> theta) =>
        new EstimandKernel(Under(source), 0).OverflowsAt(Lanes.Broadcast(theta))[0];

    public Expr Reliability(Law law, double t) =>
        Within(Bounds.Unit, law.Extend(Expr.Exp(Logs(law).LogSurvival), t, 1, 0));

    public Expr Hazard(Law law, double t)
    {
        (Expr logDensity, Expr logSurvival, _) = Logs(law);
        if (law.Values is { } values)
        {
            Expr logHazard = logDensity - logSurvival.Substitute(law.Time, law.Time - 1);
            return values.Holds(t)
                ? Within(Bounds.Unit, Expr.Exp(logHazard.Substitute(law.Time, t)))
                : throw new DefinitionException($"this hazard exists at the values {values} only, and not at {t}.");
        }

        Expr inside = Expr.Exp(logDensity - logSurvival);
        if (!logSurvival.Equals(law.LogSurvival))
        {
            inside = Expr.IfNegative(logSurvival + FarHazard, -logSurvival.Derivative(law.Time), inside);
        }

        if (usesSafeForms
            && logSurvival.Contains(
                part => part is Function { Op: Op.LogGammaUpper or Op.LogNormalCdf or Op.LogBetaTail }))
        {
            inside = Expr.IfNegative(logSurvival + LostHazard, double.NaN, inside);
        }

        if (law.Lower is not Constant lower || lower.Value != t)
        {
            return Within(Bounds.Positive, law.Extend(inside, t, 0, double.PositiveInfinity));
        }

        // The plain form has no logarithm of the time unless the hazard has a power of it.
        Expr atStart = Expr.Exp(law.LogDensity - law.LogSurvival).Substitute(law.Time, t);
        return atStart.Contains(
            part => part is Sum sum && !double.IsFinite(sum.Offset + sum.Terms.Sum(term => term.Coefficient)))
            || atStart is Constant
            ? throw new DefinitionException(
                $"at {t}, where the support starts, this hazard is 0 or infinite for most parameters. "
                + "Choose a later time.")
            : Within(Bounds.Positive, atStart);
    }

    public Expr Quantile(Call call, Law law, double p)
    {
        double hazard = p is > 0 and < 1
            ? -Elementary.Log1P(-p)[0]
            : throw call.Error("in quantile(p), p must lie between 0 and 1.");
        if (law.MayNeverFail)
        {
            quantilesOfCures.Add((law, hazard));
        }

        if ((usesSafeForms ? law.SafeTimeAtHazard : law.TimeAtHazard) is { } closedForm)
        {
            usesLogs = true;
            return Within(law.Time.Bounds, closedForm.Substitute(law.Hazard, hazard));
        }

        var time = new Variable(Inputs.FirstSpare + implicitQuantiles.Count, law.Time.Bounds);
        implicitQuantiles.Add(new(law, time, hazard));
        return implicitQuantiles.Count <= MostImplicitQuantiles
            ? time
            : throw call.Error($"a target may use at most {MostImplicitQuantiles} quantiles.");
    }

    private Estimand Under(Model source) =>
        source != Model && (source.Key != Model.Key || source.Groups.Count > source.TestedGroups.Count)
            ? new(formula, source, numbers)
            : this;

    private Func<Syntax.Application, Expr> Function(TargetKind kind) =>
        kind is EstimandKind ofLaw ? syntax => OfLaw(ofLaw, syntax) : Compare;

    private Expr OfLaw(EstimandKind kind, Syntax.Application syntax)
    {
        (Call call, Selection selection) =
            LawChoice.Split(Model, Call.From(syntax) with { Name = kind.Name }, kind.Arguments.Length);
        double[] values = call.Bind(kind.Arguments, numbers);
        Law law = onlyLaw ?? LawChoice.Resolve(Model, selection, call).Law;
        if (kind is IntegralKind integral)
        {
            MayDiverge = true;
            Limit = ReferenceEquals(syntax, formula.Syntax) ? integral.LimitAt(values) : null;
        }

        Expr value = kind.Build(this, call, law, values);
        return kind.BoundsOf is { } boundsOf ? Within(boundsOf(law), value) : value;
    }

    private LawProperties NewProperties() => new(Model, Logs, Inputs.FirstSpare + MostImplicitQuantiles);

    private LawLogs Logs(Law law)
    {
        usesLogs = true;
        return usesSafeForms ? law.Safe : law.Plain;
    }

    private Expr Compare(Syntax.Application call)
    {
        Comparison comparison = ComparisonSyntax.Read(Model, call, numbers);
        if (Model.IsDiscrete)
        {
            return Within(Bounds.Unit, comparison.AsSum(Logs));
        }

        if (comparison.ClosedForm() is { } closedForm)
        {
            return Within(Bounds.Unit, closedForm);
        }

        if (!comparisons.Contains(comparison))
        {
            comparisons.Add(comparison);
        }

        return Within(Bounds.Unit, comparison.AsIntegral(comparisons.IndexOf(comparison), Logs));
    }

    private Expr Within(Bounds bounds, Expr value)
    {
        knownBounds[value] = bounds;
        return value;
    }
}
