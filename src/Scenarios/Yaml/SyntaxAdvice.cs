using System.Text.RegularExpressions;

namespace SimFarm.Scenarios.Yaml;

/// <summary>Turns a YAML parser's complaint, which often points past the fault, into its likely cause.</summary>
internal static partial class SyntaxAdvice
{
    public static InputException Explain(string source, Place place, string complaint)
    {
        if (complaint.Contains(" tab ", StringComparison.Ordinal) && TabIndent().Match(source) is { Success: true } tab)
        {
            place = place with { Line = 1 + source.AsSpan(0, tab.Index).Count('\n') };
        }

        string[] lines = source.Split('\n', place.Line + 2);
        for (int line = Math.Min(place.Line, lines.Length); line >= Math.Max(1, place.Line - 2); line--)
        {
            if (CauseIn(lines[line - 1]) is { } cause)
            {
                return new Place(place.File, line).Error(cause);
            }
        }

        string advice = complaint switch
        {
            _ when complaint.Contains("flow", StringComparison.Ordinal) =>
                " Is a bracket left open, or a comma missing?",
            _ when complaint.Contains("escape", StringComparison.Ordinal) =>
                " Put text with backslashes in single quotes.",
            _ when complaint.Contains("quoted", StringComparison.Ordinal) => " Is a quotation mark left open?",
            _ => " Check the indentation, and put text that holds ': ' or starts with a symbol in quotes.",
        };
        return place.Error(
            $"this is not valid YAML. {char.ToUpperInvariant(complaint[0])}{complaint[1..].TrimEnd('.')}.{advice}");
    }

    private static string? CauseIn(string line) => line switch
    {
        _ when TabIndent().IsMatch(line) => "this line is indented with a tab. YAML needs spaces.",
        _ when TightColon().IsMatch(line) => "YAML needs a space after the colon.",
        _ when Assignment().IsMatch(line) => "write a setting with a colon, as in 'seed: 1'.",
        _ when BracketFirst().IsMatch(line) =>
            "YAML takes a leading [ or { for a list. Use round brackets in this formula.",
        _ => null,
    };

    [GeneratedRegex(@"^ *\t[ \t]*[^\s#]", RegexOptions.Multiline)]
    private static partial Regex TabIndent();

    [GeneratedRegex(@"^ *[\w-]+:\S")]
    private static partial Regex TightColon();

    [GeneratedRegex(@"^ *[\w-]+ *(=|<-)")]
    private static partial Regex Assignment();

    [GeneratedRegex(@"^ *[\w-]+: +[\[{][^,:]*[\]}] *[-+*/^]")]
    private static partial Regex BracketFirst();
}
