using System.Text.RegularExpressions;
using SimFarm.Scenarios.Text;

namespace SimFarm.Scenarios.Yaml;

/// <summary>What R's yaml package does to a file, and what R's users expect of one.</summary>
internal static partial class WrittenByR
{
    private const string Booleans = " R's yaml package reads a bare n or y as FALSE or TRUE, and writes that back. "
        + "Put it in quotes, as 'n', in the file that R reads.";

    /// <summary>Whether a key is what is left of n after read_yaml and write_yaml.</summary>
    public static bool WasN(ScalarNode key) => key.Text is "FALSE" or "false";

    /// <summary>A sentence to add to a refusal of this text, if R may have made it. Otherwise empty.</summary>
    public static string Cause(string text) => text switch
    {
        "TRUE" or "FALSE" or "yes" or "no" => Booleans,
        ".na" or ".na.real" or ".na.integer" or ".na.character" =>
            " That is R's NA. R's yaml package also makes it of a number with a comma, such as 10,000.",
        _ => "",
    };

    /// <summary>On values that can be used, but may not be those that their writer had in mind.</summary>
    public static IEnumerable<string> Notes(Node node) => node switch
    {
        ListNode list => list.Items.SelectMany(Notes),
        MapNode map => map.Entries.SelectMany(entry => Keys.Fold(entry.Key.Text) switch
        {
            "seed" => entry.Value.Scalars().Where(seed => RoundedNumber().IsMatch(seed.Text)).Select(NoteOnSeed),
            "missing" or "removals" or "ranks" => entry.Value.Scalars().SelectMany(Commas.Split).SelectMany(NoteOnRun),
            _ => Notes(entry.Value),
        }),
        _ => [],
    };

    private static string NoteOnSeed(ScalarNode seed) => seed.Place.Note(
        $"the seed {seed.Text.Quoted()} may have lost digits, as R's write_yaml keeps only eight. Use as.integer().");

    /// <summary>R's colon binds more tightly than arithmetic, and ours less.</summary>
    private static IEnumerable<string> NoteOnRun(ScalarNode run)
    {
        if (run.Text.Split(':', StringSplitOptions.TrimEntries) is [var from, var to]
            && (IsCompound(from) || IsCompound(to)))
        {
            string bracketed = $"{(IsCompound(from) ? $"({from})" : from)}:{(IsCompound(to) ? $"({to})" : to)}";
            yield return run.Place.Note($"{run.Text.Quoted()} is read as {bracketed.Quoted()}. In R it means something "
                + "else, since R makes the run first and then does the arithmetic. Write the brackets to be clear.");
        }
    }

    private static bool IsCompound(string formula)
    {
        int depth = 0;
        return formula.Any(c => (depth += c switch { '(' => 1, ')' => -1, _ => 0 }) == 0 && "+-*/×".Contains(c));
    }

    [GeneratedRegex(@"^\d\.\d{7}e\+(?:0[89]|[1-9]\d)$")]
    private static partial Regex RoundedNumber();
}
