using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Models;

namespace SimFarm.Estimators.Priors;

/// <summary>
/// Makes one prior from the parameters' own, which may depend on each other and on hyperparameters. An error's key is
/// the parameter whose prior is at fault.
/// </summary>
internal sealed class PriorBuilder
{
    private readonly Model model;
    private readonly IReadOnlyList<Marginal> marginals;
    private readonly IReadOnlyList<BoundMarginal> hyperpriors;
    private readonly Dictionary<string, double> numbers;
    private readonly Dictionary<string, Expr> unknowns;
    private readonly BoundMarginal?[] bound;
    private readonly List<Expr> conditionals = [];

    /// <param name="hyperparameters">Those that the prior is averaged over.</param>
    public PriorBuilder(
        Model model,
        IReadOnlyList<Marginal> marginals,
        IReadOnlyDictionary<string, double> scope,
        IReadOnlyList<(string Name, BoundMarginal Prior)> hyperparameters)
    {
        (this.model, this.marginals, bound) = (model, marginals, new BoundMarginal?[marginals.Count]);
        hyperpriors = [.. hyperparameters.Select(one => one.Prior)];
        numbers = new(scope);

        // A cell's number or a constant keeps its name, even if a parameter has it too.
        unknowns = model.Derived.Concat(model.Scope).DistinctBy(pair => pair.Key)
            .Where(pair => !scope.ContainsKey(pair.Key) && !Formula.IsConstant(pair.Key)).ToDictionary();
        foreach ((string name, Expr value) in unknowns.Where(pair => pair.Value is Constant).ToList())
        {
            numbers[name] = ((Constant)value).Value;
            unknowns.Remove(name);
        }

        foreach ((int i, (string name, BoundMarginal prior)) in hyperparameters.Index())
        {
            unknowns[name] = new Variable(Hierarchy.FirstInput + i, prior.Support);
        }
    }

    /// <summary>The logarithm of a factor that is typed as a formula of the parameters.</summary>
    public static Expr LogOf(Formula factor, Model model, IReadOnlyDictionary<string, double> scope)
    {
        Expr value = factor.ToExpr(model.Derived.Concat(model.Scope).Concat(AsExpressions(scope))
            .DistinctBy(pair => pair.Key).ToDictionary());
        return value.Bounds.Upper > 0 && value is not Constant { Value: double.NaN or double.PositiveInfinity }
            ? Expr.Log(value)
            : throw new DefinitionException("this factor multiplies the prior's density, so it must be above 0.");
    }

    /// <param name="logJoint">The logarithm of a further factor.</param>
    public Prior Build(string name, Expr? logJoint)
    {
        for (int i = 0; i < bound.Length; i++)
        {
            Bind(i, []);
        }

        var prior = new Prior(name, bound!);
        ILookup<bool, Expr> isAveraged = conditionals.ToLookup(one => one.Uses >= Variable.Bit(Hierarchy.FirstInput));
        Expr[] factors = [.. isAveraged[false].Append(logJoint).OfType<Expr>()];
        PriorTerm[] jeffreys = NamesJeffreys() ? [Jeffreys.Of(model)] : [];
        return prior with
        {
            Coupling = factors is [] ? null : Sum.Of(factors.Select(factor => new Term(1, factor))),
            Terms = [.. Hierarchy.Terms(isAveraged[true], hyperpriors, prior.Ranges), .. jeffreys],
            IsNormalised = logJoint is null && jeffreys is [],
        };
    }

    private static IEnumerable<KeyValuePair<string, Expr>> AsExpressions(IReadOnlyDictionary<string, double> scope) =>
        scope.Select(pair => KeyValuePair.Create(pair.Key, (Expr)pair.Value));

    private bool NamesJeffreys()
    {
        int odd = marginals.ToList().FindIndex(one => one.JeffreysFactors != Math.Min(marginals[0].JeffreysFactors, 1));
        return odd < 0 ? marginals[0].JeffreysFactors > 0 : throw Fault(
            odd,
            "Jeffreys' prior is one density of all the free parameters, so each of them must name it once, or none. "
                + "For a scale by itself it is power(-1).");
    }

    /// <summary>Binds first what the prior depends on, since the ranges of those limit its arguments.</summary>
    private BoundMarginal Bind(int index, int[] waiting)
    {
        if (bound[index] is { } known)
        {
            return known;
        }

        if (waiting.Contains(index))
        {
            throw Fault(index, $"the prior of {model.Parameters[index].Name} depends on that parameter itself"
                + (waiting[^1] == index ? "" : $", by way of {model.Parameters[waiting[^1]].Name}")
                + ". Write a factor that ties parameters both ways under 'joint'.");
        }

        Expr[] given = [.. marginals[index].Names.Where(unknowns.ContainsKey).Select(name => unknowns[name])];
        var narrowed = new Substitution([.. model.Variables.Select(theta => given.Any(one => one.DependsOn(theta))
            ? new Variable(theta.Index, Bind(theta.Index, [.. waiting, index]).Support)
            : theta)]);
        try
        {
            if (given is [])
            {
                return bound[index] = marginals[index].Bind(model.Parameters[index], numbers);
            }

            PriorLaw law = marginals[index].LawGiven(unknowns
                .Select(pair => KeyValuePair.Create(pair.Key, narrowed.Of(pair.Value))).Concat(AsExpressions(numbers))
                .DistinctBy(pair => pair.Key).ToDictionary()).Within(model.Parameters[index].Bounds);
            conditionals.Add(law.LogDensity(model.Variables[index]));
            return bound[index] = BoundMarginal.RangeOnly(model.Parameters[index], law.Support, marginals[index].Text);
        }
        catch (DefinitionException fault)
        {
            throw Fault(index, fault.Message, fault.Position);
        }
    }

    private DefinitionException Fault(int index, string cause, int? position = null) =>
        new(cause) { Key = model.Parameters[index].Name, Position = position };
}
