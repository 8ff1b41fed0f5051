namespace SimFarm.Estimators.Formulas;

/// <summary>A name with optional arguments, such as flat, linex(0.5) or gamma(shape=2, scale=3).</summary>
internal sealed record Call(string Name, IReadOnlyList<Syntax> Arguments, int Position)
{
    /// <param name="hyphenated">Names whose hyphens are no minus signs.</param>
    public static Call Parse(string text, IEnumerable<string>? hyphenated = null) =>
        From(ParseWith(text, hyphenated ?? []));

    public static Syntax ParseWith(string text, IEnumerable<string> hyphenated) =>
        Grammar.Parse(hyphenated.Where(name => name.Contains('-')).OrderByDescending(name => name.Length).Aggregate(
            text, (joined, name) => joined.Replace(name, name.Replace('-', '_'), StringComparison.OrdinalIgnoreCase)));

    public static Call From(Syntax syntax) => syntax switch
    {
        Syntax.Name name => new(Spell(name.Text), [], name.Position),
        Syntax.Application call when char.IsLetter(call.Function[0]) && call.Function != Syntax.Negation =>
            new(Spell(call.Function), call.Arguments, call.Position),
        _ => throw syntax.Error("expected a name with its arguments in brackets."),
    };

    public static string Usage(string name, IReadOnlyList<string> arguments) =>
        arguments.Count == 0 ? name : $"{name}({string.Join(", ", arguments)})";

    public DefinitionException Error(string message) => new(message) { Position = Position };

    public T Choose<T>(IReadOnlyList<T> catalog, Func<T, string> nameOf, string what) =>
        catalog.FirstOrDefault(entry => nameOf(entry) == Name)
        ?? throw Error($"unknown {what} '{Name}'.{Spelling.Hint(Name, catalog.Select(nameOf))}");

    public T Choose<T>(IReadOnlyList<T> catalog, string what) where T : class, ICatalogEntry =>
        catalog.Spelled(Name) ?? Choose(catalog, entry => entry.Name, what);

    /// <summary>The finite values of the arguments.</summary>
    public double[] Bind(IReadOnlyList<string> names, IReadOnlyDictionary<string, double> scope) =>
        [.. Match(names)
            .Select((argument, i) => Formula.Evaluate(argument, scope) is var value && double.IsFinite(value)
                ? value
                : throw argument.Error($"in {Usage(Name, names)}, {names[i]} is not a finite number."))];

    /// <summary>The arguments, matched as R does: first by name, then by position.</summary>
    public Syntax[] Match(IReadOnlyList<string> names)
    {
        string usage = Usage(Name, names);
        if (Arguments.Count != names.Count)
        {
            throw Error(
                $"{usage} takes {names.Count} argument{(names.Count == 1 ? "" : "s")}, but has {Arguments.Count}.");
        }

        var matched = new Syntax?[names.Count];
        foreach (Syntax argument in Arguments.OrderBy(argument => argument.Label is null))
        {
            int index = argument.Label is null
                ? Array.IndexOf(matched, null)
                : names.ToList().IndexOf(argument.Label.ToLowerInvariant());
            if (index < 0)
            {
                throw argument.Error(
                    $"{usage} has no argument '{argument.Label}'.{Spelling.Hint(argument.Label!, names)}");
            }

            matched[index] =
                matched[index] is null ? argument : throw argument.Error($"'{argument.Label}' is given twice.");
        }

        return matched!;
    }

    private static string Spell(string name) => name.ToLowerInvariant().Replace('_', '-');
}
