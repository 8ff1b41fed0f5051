using System.Globalization;
using SimFarm.Estimators.Families;
using SimFarm.Estimators.Formulas;

namespace SimFarm.Estimators.Priors;

/// <summary>The prior of one parameter as it was typed: a product of kernels whose arguments are formulas.</summary>
internal sealed class Marginal
{
    private readonly (Call Call, PriorKind Kind)[] factors;

    private Marginal(IEnumerable<Call> calls) => factors = [.. calls.Select(call => (call, KindOf(call)))];

    public static Marginal Parse(string text) =>
        new(Factors(Call.ParseWith(text, PriorCatalog.All.Spellings())));

    public BoundMarginal Bind(Parameter parameter, IReadOnlyDictionary<string, double> scope)
    {
        (PriorKind Kind, double[] Values)[] bound =
            [.. factors.Select(f => (f.Kind, f.Call.Bind(f.Kind.Arguments, scope)))];
        return new(parameter, [.. bound.Select(f => f.Kind.Create(f.Values))], Spell("G6"), Spell("R"));

        string Spell(string format) =>
            string.Join(" * ", bound.Select(factor => Write(factor.Kind, factor.Values, format)));
    }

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
        return !labels.All(usual.Arguments.Contains) && usual.Variant is { } other
            && labels.All(other.Arguments.Contains)
            ? other
            : usual;
    }
}
