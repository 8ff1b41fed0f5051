using SimFarm.Estimators.Families;
using SimFarm.Estimators.Formulas;

namespace SimFarm.Estimators.Models;

/// <summary>
/// Turns a family's formulas into expressions. Beside its arguments they may use the names of its `let`, the baseline's
/// G and g, and the <see cref="FamilyFunctions"/>.
/// </summary>
internal sealed class FamilyReader(FamilyDefinition family, IReadOnlyDictionary<string, Expr> arguments)
{
    private static readonly Signature OfBaseline = Signature.Parse("G(x)");

    public Law? Baseline { get; } = family.Baseline is { } baseline
        ? Law.Of(
            baseline.Name, baseline, baseline.Parameters.Select(own => own.Name).Union(FamilyNames.Outside(baseline))
                .Where(arguments.ContainsKey).ToDictionary(name => name, name => arguments[name]))
        : null;

    /// <summary>Whether the formulas read so far need nothing but the arguments and R's own functions.</summary>
    public bool IsPlain { get; private set; } = family is { Baseline: null, Let.Count: 0 };

    public (Expr Lower, Expr Upper) ReadSupport()
    {
        (Expr lower, Expr upper) = (ReadEnd(family.Lower, Baseline?.Lower), ReadEnd(family.Upper, Baseline?.Upper));
        return family.Generator?.Kind switch
        {
            GeneratorKind.OfTime => lower.Bounds.IsPositive
                ? (1 / upper, 1 / lower)
                : throw new DefinitionException("the inverse needs a baseline whose lifetimes are positive.")
                {
                    Key = "baseline",
                    Subject = family,
                },
            GeneratorKind.OfSupport =>
                (SupportEnds.Later(lower, Baseline!.Lower), SupportEnds.Earlier(upper, Baseline.Upper)),
            _ => (lower, upper),
        };
    }

    /// <param name="key">Is blamed for a fault.</param>
    /// <param name="variable">The formula's own argument, x or p.</param>
    public Expr Read(string key, string text, (string Name, Expr Value)? variable = null)
    {
        var scope = new Dictionary<string, Expr>(arguments);
        try
        {
            if (variable is var (name, value) && !scope.TryAdd(name, value))
            {
                throw new DefinitionException(
                    $"a parameter cannot be called '{name}', which is the argument of '{key}'.");
            }

            if (Baseline is not null && variable is (FamilyNames.Time, var time))
            {
                PointLogs logs = FamilyFunctions.Inside(Baseline, time);
                scope.TryAdd(FamilyNames.BaselineCdf, logs.Cdf);
                scope.TryAdd(FamilyNames.BaselineDensity, Expr.Exp(logs.LogDensity));
            }

            return Expand(Formula.Parse(text), scope, []).Value;
        }
        catch (DefinitionException fault) when (fault.Subject is null)
        {
            throw new DefinitionException(fault.Message)
            {
                Key = key,
                Subject = family,
                Position = key == "support" ? null : fault.Position,
            };
        }
    }

    private Expr ReadEnd(string text, Expr? ofBaseline) => text switch
    {
        "inf" => double.PositiveInfinity,
        "-inf" => double.NegativeInfinity,
        FamilyDefinition.Inherited => ofBaseline!,
        _ => Read("support", text),
    };

    /// <summary>Adds to the scope the names of `let` that the formula needs. They form no circle.</summary>
    /// <param name="depths">How deep each of those is nested when written out.</param>
    private (Expr Value, int Depth) Expand(
        Formula formula, Dictionary<string, Expr> scope, Dictionary<string, int> depths)
    {
        foreach (string name in formula.Variables.Where(
            name => family.Let.ContainsKey(name) && !depths.ContainsKey(name)))
        {
            try
            {
                (scope[name], depths[name]) = Expand(family.Let[name], scope, depths);
            }
            catch (DefinitionException fault) when (fault.Subject is null)
            {
                throw new DefinitionException(fault.Message) { Subject = family.Let[name], Position = fault.Position };
            }
        }

        int depth = formula.DepthAbove(
            formula.Variables.Select(name => depths.GetValueOrDefault(name)).DefaultIfEmpty().Max());
        return (formula.ToExpr(scope, Functions(scope)), depth);
    }

    private Dictionary<string, Func<Syntax.Application, Expr>> Functions(Dictionary<string, Expr> scope)
    {
        Dictionary<string, Func<Syntax.Application, Expr>> functions = new(StringComparer.OrdinalIgnoreCase);
        foreach (FormulaFunction function in FamilyFunctions.All)
        {
            functions[function.Name] = call =>
            {
                IsPlain = false;
                return function.Graph(Values(function.Signature, call));
            };
        }

        if (Baseline is not null)
        {
            // Functions are found without regard to case, so this is both G(x) and g(x).
            functions[FamilyNames.BaselineDensity] = call =>
            {
                Expr point = Values(OfBaseline, call)[0];
                PointLogs logs = point is Variable { Index: Inputs.Time }
                    ? FamilyFunctions.Inside(Baseline, point)
                    : FamilyFunctions.Anywhere(Baseline, point);
                return call.Function == FamilyNames.BaselineCdf ? logs.Cdf : Expr.Exp(logs.LogDensity);
            };
        }

        return functions;

        Expr[] Values(Signature signature, Syntax.Application call) =>
            [.. signature.Match(call).Select(argument => Formula.ToExpr(argument, scope, functions))];
    }
}
