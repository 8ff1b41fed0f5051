using System.Globalization;
using SimFarm.Estimators.Families;
using SimFarm.Estimators.Formulas;

namespace SimFarm.Estimators.Priors;

/// <summary>The prior of one parameter as it was typed: a product of kernels whose arguments are formulas.</summary>
internal sealed class Marginal
{
    private readonly (Call Call, PriorKind Kind)[] factors;

    private Marginal(string text, IEnumerable<Call> calls)
    {
        (Text, factors) = (text.Trim(), [.. calls.Select(call => (call, KindOf(call)))]);
        Names = [.. factors.SelectMany(factor => factor.Call.Arguments).SelectMany(Formula.NamesIn).Distinct()];
    }

    public string Text { get; }

    /// <summary>All that its arguments name.</summary>
    public IReadOnlyList<string> Names { get; }

    public int JeffreysFactors => factors.Count(factor => factor.Kind == PriorCatalog.Jeffreys);

    public static Marginal Parse(string text) =>
        new(text, Factors(Call.ParseWith(text, PriorCatalog.All.Spellings())));

    public BoundMarginal Bind(Parameter parameter, IReadOnlyDictionary<string, double> scope)
    {
        (PriorKind Kind, double[] Values)[] bound =
            [.. factors.Select(f => (f.Kind, f.Call.Bind(f.Kind.Arguments, scope)))];
        return new(parameter, [.. bound.Select(f => f.Kind.Create(f.Values))], Spell("G6"), Spell("R"));

        string Spell(string format) =>
            string.Join(" * ", bound.Select(factor => Write(factor.Kind, factor.Values, format)));
    }

    /// <summary>The distribution, where its arguments depend on what is not known.</summary>
    public PriorLaw LawGiven(IReadOnlyDictionary<string, Expr> scope) => factors is [({ } call, { Law: { } law } kind)]
        ? law([.. call.Match(kind.Arguments).Select(argument => Formula.ToExpr(argument, scope, null) is var value
            && value is not Constant { Value: double.NaN or double.PositiveInfinity or double.NegativeInfinity }
                ? value
                : throw argument.Error($"an argument of {kind.Usage} is not a finite number."))])
        : throw new DefinitionException(
            "a prior that depends on a parameter, or on a hyperparameter of 'hierarchical', must be one of "
                + string.Join(", ", PriorCatalog.All.Where(one => one.Law is not null).Select(one => one.Name))
                + ", by itself, so that it can be normalised. Other factors go under 'joint'.");

    private static string Write(PriorKind kind, double[] values, string format)
    {
        bool isVariant = !PriorCatalog.All.Contains(kind);
        IEnumerable<string> arguments = values.Select((value, i) =>
            (isVariant ? $"{kind.Arguments[i]}=" : "") + value.ToString(format, CultureInfo.InvariantCulture));
        return Call.Usage(kind.Name, [.. arguments]);
    }

    private static IEnumerable<Call> Factors(Syntax syntax) => syntax switch
    {
        Syntax.Application { Function: "*" } product => product.Arguments.SelectMany(Factors),
        Syntax.Application { Function: "/" or "^" } =>
            throw syntax.Error("write a power of the parameter as power(k): 1/θ is power(-1)."),
        _ => [Call.From(syntax)],
    };

    private static PriorKind KindOf(Call call)
    {
        PriorKind usual = call.Choose(PriorCatalog.All, "prior");
        string[] labels = [.. call.Arguments.Select(argument => argument.Label?.ToLowerInvariant()).OfType<string>()];
        return usual.Variants.Prepend(usual).FirstOrDefault(kind => labels.All(kind.Arguments.Contains), usual);
    }
}
