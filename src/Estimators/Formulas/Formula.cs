namespace SimFarm.Estimators.Formulas;

/// <summary>A parsed formula, which can be evaluated as written or turned into an expression graph.</summary>
internal sealed class Formula
{
    public const int MaxLength = Grammar.MaxLength;
    public const int MaxDepth = Grammar.MaxDepth;

    // A variable of the same name comes first, so that a family may call a parameter e.
    private static readonly Dictionary<string, double> Constants = new() { ["pi"] = Math.PI, ["e"] = Math.E };

    private Formula(string text, Syntax syntax)
    {
        Text = text;
        Syntax = syntax;
        Variables = [.. NamesIn(syntax).Where(name => name != "pi").Distinct()];
    }

    public static IReadOnlyList<string> FunctionNames => [.. FunctionCatalog.Named.Select(function => function.Name)];

    public string Text { get; }

    public Syntax Syntax { get; }

    /// <summary>In order of first use.</summary>
    public IReadOnlyList<string> Variables { get; }

    public static bool IsConstant(string name) => Constants.ContainsKey(name);

    public static Formula Parse(string text) => new(text, Grammar.Parse(text));

    public static double Evaluate(Syntax syntax, IReadOnlyDictionary<string, double> scope) => syntax switch
    {
        Syntax.Number number => number.Value,
        Syntax.Name name => scope.TryGetValue(name.Text, out double value) ? value : ConstantNamed(name, scope.Keys),
        Syntax.Application call when FunctionCatalog.Find(call) is var function =>
            function.Plain([.. function.Signature.Match(call).Select(a => Evaluate(a, scope))]),
        _ => throw new ArgumentOutOfRangeException(nameof(syntax)),
    };

    /// <summary>Plain floating-point evaluation, operation by operation.</summary>
    public double Evaluate(IReadOnlyDictionary<string, double> scope) => Evaluate(Syntax, scope);

    /// <summary>How deep it is nested with its names written out. Refuses a formula that is too deep.</summary>
    public int DepthAbove(int deepestName) => Syntax.Depth + deepestName is <= MaxDepth and var depth
        ? depth
        : throw new DefinitionException(
            $"with its names written out, the formula is nested deeper than the limit of {MaxDepth}.");

    /// <summary>Whether it calls a function, which need not be a known one.</summary>
    public bool Calls(string function) => Calls(Syntax, function);

    /// <summary>With a number in place of each call of a function.</summary>
    public Formula Replacing(string function, Func<Syntax.Application, double> value)
    {
        return new(Text, Replace(Syntax));

        Syntax Replace(Syntax syntax) => syntax is not Syntax.Application call ? syntax
            : call.Function.Equals(function, StringComparison.OrdinalIgnoreCase)
                ? new Syntax.Number(value(call), call.Position) { Label = call.Label }
            : call with { Arguments = [.. call.Arguments.Select(Replace)] };
    }

    /// <param name="functions">Further functions, each given its whole call.</param>
    public Expr ToExpr(
        IReadOnlyDictionary<string, Expr> scope,
        IReadOnlyDictionary<string, Func<Syntax.Application, Expr>>? functions = null) =>
        ToExpr(Syntax, scope, functions);

    public static Expr ToExpr(
        Syntax whole,
        IReadOnlyDictionary<string, Expr> scope,
        IReadOnlyDictionary<string, Func<Syntax.Application, Expr>>? functions)
    {
        return Convert(whole);

        Expr Convert(Syntax syntax) => syntax switch
        {
            Syntax.Number number => number.Value,
            Syntax.Name name => scope.TryGetValue(name.Text, out Expr? value) ? value : ConstantNamed(name, scope.Keys),
            Syntax.Application call when functions?.GetValueOrDefault(call.Function) is { } own => own(call),
            Syntax.Application call when FunctionCatalog.Find(call, functions?.Keys) is var function =>
                function.Apply([.. function.Signature.Match(call).Select(Convert)]),
            _ => throw new ArgumentOutOfRangeException(nameof(scope)),
        };
    }

    private static bool Calls(Syntax syntax, string function) => syntax is Syntax.Application call
        && (call.Function.Equals(function, StringComparison.OrdinalIgnoreCase)
            || call.Arguments.Any(argument => Calls(argument, function)));

    private static double ConstantNamed(Syntax.Name name, IEnumerable<string> known) =>
        Constants.TryGetValue(name.Text, out double value)
            ? value
            : throw name.Error($"unknown name '{name.Text}'.{Spelling.Hint(name.Text, known)}");

    public static IEnumerable<string> NamesIn(Syntax syntax) => syntax switch
    {
        Syntax.Name name => [name.Text],
        Syntax.Application call => call.Arguments.SelectMany(NamesIn),
        _ => [],
    };
}
