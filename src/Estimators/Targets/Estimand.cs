using System.Globalization;
using SimFarm.Estimators.Families;
using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Targets;

/// <summary>A function of the parameters: one of them, a reliability, a hazard, a quantile, or a formula of those.</summary>
internal sealed class Estimand : Target
{
    private const int MostImplicitQuantiles = 8;

    private readonly Formula formula;
    private readonly IReadOnlyDictionary<string, double> numbers;
    private readonly List<(Variable Time, double Hazard)> implicitQuantiles = [];
    private readonly Dictionary<Expr, Bounds> knownBounds = [];
    private readonly bool isKeyed;
    private bool usesLogs;

    public Estimand(Formula formula, Model model, IReadOnlyDictionary<string, double> scope)
        : base(formula.Text)
    {
        this.formula = formula;
        Model = model;
        numbers = new Dictionary<string, double>(scope);
        var names = scope.ToDictionary(pair => pair.Key, pair => (Expr)pair.Value);
        foreach ((string name, Expr value) in model.Scope)
        {
            names[name] = value;
        }

        NamedNumbers = [.. formula.Variables.Where(scope.ContainsKey).Select(name => scope[name])];
        var functions = TargetCatalog.All.OfType<EstimandKind>()
            .SelectMany(kind => kind.Spellings(), (kind, name) => KeyValuePair.Create(name, Function(kind)))
            .ToDictionary();
        Value = formula.ToExpr(names, functions);
        if (Value is Constant)
        {
            throw new DefinitionException($"the target '{Text}' depends on no free parameter, so there is nothing to estimate.");
        }

        Bounds = knownBounds.GetValueOrDefault(Value, Value.Bounds);
        Key = string.Create(
            CultureInfo.InvariantCulture, $"{Value.Digest:x}[{string.Join(' ', implicitQuantiles.Select(q => q.Hazard))}]");

        // The key comes from the law's plain forms, which never change. The numbers come from its safe ones.
        if (usesLogs)
        {
            implicitQuantiles.Clear();
            isKeyed = true;
            Value = formula.ToExpr(names, functions);
        }
    }

    public Model Model { get; }

    /// <summary>The law whose reliability, hazard or quantile is meant.</summary>
    public Law Law => Model.OnlyLaw;

    public Expr Value { get; }

    /// <summary>The cell's numbers that the text names. The family may simplify them out of <see cref="Value"/>.</summary>
    public IReadOnlyList<double> NamedNumbers { get; }

    public override Bounds Bounds { get; }

    public override string Key { get; }

    /// <summary>
    /// Quantiles without a closed form. Each is an input of <see cref="Value"/>, found from its cumulative hazard.
    /// </summary>
    public IReadOnlyList<(Variable Time, double Hazard)> ImplicitQuantiles => implicitQuantiles;

    /// <summary>The parameter's position, if the target is just that.</summary>
    public int? Parameter => Value is Variable { Index: < Model.MaxParameters and var index } ? index : null;

    public bool DependsOn(int parameter) => implicitQuantiles.Count > 0 || Value.DependsOn(Model.Variables[parameter]);

    /// <summary>The derivative in a parameter, with the implicit quantiles moving along.</summary>
    public Expr Differentiate(Expr value, int parameter)
    {
        Variable theta = Model.Variables[parameter];
        return implicitQuantiles.Aggregate(value.Derivative(theta), (total, quantile) =>
        {
            Expr tail = (Law.IsGivenBySurvival ? Law.Safe.LogSurvival : Law.Safe.LogCdf).Substitute(Law.Time, quantile.Time);
            return total - (value.Derivative(quantile.Time) * tail.Derivative(theta) / tail.Derivative(quantile.Time));
        });
    }

    public override double? Truth(Model source, IReadOnlyList<double> theta)
    {
        if (source.Key != Model.Key)
        {
            return new Estimand(formula, source, numbers).Truth(source, theta);
        }

        return Parameter is int index
            ? theta[index]
            : new EstimandKernel(this, 0).At([.. theta.Select(value => (Lanes)value)])[0];
    }

    public Expr Reliability(double t) => Within(Bounds.Unit, Law.Extend(Expr.Exp(Logs().LogSurvival), t, 1, 0));

    public Expr Hazard(double t)
    {
        Expr inside = Expr.Exp(Logs().LogDensity - Logs().LogSurvival);
        if (Law.Lower is not Constant lower || lower.Value != t)
        {
            return Within(Bounds.Positive, Law.Extend(inside, t, 0, double.PositiveInfinity));
        }

        // The plain form has no logarithm of the time unless the hazard has a power of it.
        Expr atStart = Expr.Exp(Law.LogDensity - Law.LogSurvival).Substitute(Law.Time, t);
        return atStart.Contains(part => part is Sum sum && !double.IsFinite(sum.Offset + sum.Terms.Sum(term => term.Coefficient)))
            || atStart is Constant
            ? throw new DefinitionException(
                $"at {t}, where the support starts, this hazard is 0 or infinite for most parameters. Choose a later time.")
            : Within(Bounds.Positive, atStart);
    }

    public Expr Quantile(Call call, double p)
    {
        double hazard =
            p is > 0 and < 1 ? -Elementary.Log1P(-p)[0] : throw call.Error("in quantile(p), p must lie between 0 and 1.");
        if (Law.TimeAtHazard is { } closedForm)
        {
            return Within(Law.Time.Bounds, closedForm.Substitute(Law.Hazard, hazard));
        }

        var time = new Variable(Inputs.FirstSpare + implicitQuantiles.Count, Law.Time.Bounds);
        implicitQuantiles.Add((time, hazard));
        return implicitQuantiles.Count <= MostImplicitQuantiles
            ? time
            : throw call.Error($"a target may use at most {MostImplicitQuantiles} quantiles.");
    }

    private Func<Syntax.Application, Expr> Function(EstimandKind kind) => syntax =>
    {
        Call call = Call.From(syntax);
        return kind.Build(this, call, call.Bind(kind.Arguments, numbers));
    };

    private LawLogs Logs()
    {
        usesLogs = true;
        return isKeyed ? Law.Safe : Law.Plain;
    }

    private Expr Within(Bounds bounds, Expr value)
    {
        knownBounds[value] = bounds;
        return value;
    }
}
