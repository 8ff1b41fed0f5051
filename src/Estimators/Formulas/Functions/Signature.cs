using System.Globalization;

namespace SimFarm.Estimators.Formulas;

/// <summary>A function's name and arguments, which a call gives as in R: first by name, then by position.</summary>
internal sealed class Signature
{
    private readonly (string Name, string? Default)[] arguments;

    private Signature(string name, (string, string?)[] arguments) => (Name, this.arguments) = (name, arguments);

    public string Name { get; }

    public string Usage => $"{Name}({string.Join(
        ", ", arguments.Select(one => one.Default is null ? one.Name : $"{one.Name} = {one.Default}"))})";

    /// <param name="usage">
    /// Such as "pgamma(q, shape, rate = 1, scale = 1/rate)". A default is a number, or the reciprocal of the argument
    /// before it, of which two a call gives only one.
    /// </param>
    public static Signature Parse(string usage) => new(
        usage[..usage.IndexOf('(')],
        [.. usage[(usage.IndexOf('(') + 1)..^1].Split(", ").Select(argument => argument.Split(" = "))
            .Select(parts => (parts[0], parts.ElementAtOrDefault(1)))]);

    /// <summary>What the call gives for each argument, or else its default. A reciprocal is 1 by default.</summary>
    public IReadOnlyList<Syntax> Match(Syntax.Application call)
    {
        if (call.Arguments.Count == arguments.Length && arguments[^1].Default is null
            && call.Arguments.All(argument => argument.Label is null))
        {
            return call.Arguments;
        }

        int least = arguments.Count(argument => argument.Default is null);
        if (call.Arguments.Count > arguments.Length || call.Arguments.Count < least)
        {
            string count = least == arguments.Length ? $"{least}" : $"{least} to {arguments.Length}";
            throw call.Error($"{Name} takes {count} argument(s), but has {call.Arguments.Count}. It is {Usage}.");
        }

        var given = new Syntax?[arguments.Length];
        foreach (Syntax argument in call.Arguments.OrderBy(argument => argument.Label is null))
        {
            int index = argument.Label is null ? Array.IndexOf(given, null) : IndexOf(argument);
            given[index] =
                given[index] is null ? argument : throw argument.Error($"'{argument.Label}' is given twice.");
        }

        return [.. arguments.Select((argument, i) => (given[i], argument.Default) switch
        {
            (null, null) => throw call.Error($"{Usage} needs '{argument.Name}'."),
            (null, ['1', '/', ..]) => new Syntax.Number(1, call.Position),
            (null, var text) => new Syntax.Number(ValueOf(text), call.Position),
            ({ } value, ['1', '/', ..]) when given[i - 1] is not null =>
                throw value.Error($"{Name} takes '{arguments[i - 1].Name}' or '{argument.Name}', but not both."),
            ({ } value, "TRUE" or "FALSE") when value is not Syntax.Number { Value: 0 or 1 } =>
                throw value.Error($"in {Usage}, {argument.Name} must be TRUE or FALSE."),
            ({ } value, _) => value,
        })];
    }

    private static double ValueOf(string text) => text switch
    {
        "TRUE" => 1,
        "FALSE" => 0,
        "e" => Math.E,
        _ => double.Parse(text, CultureInfo.InvariantCulture),
    };

    /// <summary>As in R, the start of a name is enough: lower = FALSE, or log = TRUE for log.p.</summary>
    private int IndexOf(Syntax labelled)
    {
        string label = labelled.Label!;
        string[] names = [.. arguments.Select(argument => argument.Name)];
        string[] begun = Array.FindAll(names, name => name.StartsWith(label, StringComparison.Ordinal));
        return names.Contains(label) ? Array.IndexOf(names, label)
            : begun is [var only] ? Array.IndexOf(names, only)
            : throw labelled.Error($"{Usage} has no argument '{label}'.");
    }
}
