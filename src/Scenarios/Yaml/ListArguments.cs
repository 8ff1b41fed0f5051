using System.Text.RegularExpressions;

namespace SimFarm.Scenarios.Yaml;

/// <summary>
/// A list in place of a call's argument, as in reliability([0.5, 1]), stands for a call with each value.
/// </summary>
internal static partial class ListArguments
{
    // Characters for private use, so no file means anything by them.
    private const char Open = '\uE000', Close = '\uE001';

    // A whole argument: the first of a call, a later one, or one given by name.
    private const string InBrackets = @"\[(?<=(?:\w\(|\w\([^():\n]{0,200}[,=]) *\[)(?<values>[^\[\]:]*)\](?= *[,)])";
    private const string AsInR = @"c\((?<=(?:\w\(|[,=]) *c\()(?<values>(?:[^()]|\([^()]*\))*)\)(?= *[,)])";

    /// <summary>Within [...] YAML would take such a list for one of its own. Every character keeps its place.</summary>
    public static string Hide(string source) => List().Replace(source, list => $"{Open}{list.Value[1..^1]}{Close}");

    public static string Reveal(string text) => text.Replace(Open, '[').Replace(Close, ']');

    /// <summary>Every combination of the lists' values, with the last list changing fastest.</summary>
    public static List<(ScalarNode Call, string[] Values)> Expand(ScalarNode node)
    {
        List<(string Text, string[] Values)> calls = [("", [])];
        int done = 0;
        foreach (Match list in AnyList().Matches(node.Text))
        {
            // Around a single value, square brackets only group a formula.
            Group inside = list.Groups["values"];
            if (Commas.Split(node.Slice(inside.Index, inside.Index + inside.Length)) is not [_, _, ..] values)
            {
                continue;
            }

            if (values.Find(value => value.IsEmpty) is { } missing)
            {
                throw missing.Error("a value is missing in this list.");
            }

            string before = node.Text[done..list.Index];
            calls = (long)calls.Count * values.Count <= Limits.ListedItems
                ? [.. from call in calls
                      from value in values
                      select (call.Text + before + value.Text, (string[])[.. call.Values, value.Text])]
                : throw node.Error($"these lists make more items than the limit of {Limits.ListedItems:N0}.");
            done = list.Index + list.Length;
        }

        return done == 0
            ? [(node, [])]
            : calls.ConvertAll(call => (new ScalarNode(call.Text + node.Text[done..], node.Place), call.Values));
    }

    [GeneratedRegex(InBrackets)]
    private static partial Regex List();

    [GeneratedRegex(InBrackets + "|" + AsInR)]
    private static partial Regex AnyList();
}
