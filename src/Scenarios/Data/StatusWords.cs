using System.Text.RegularExpressions;
using SimFarm.Scenarios.Text;

namespace SimFarm.Scenarios.Data;

/// <summary>The words in which a status is written.</summary>
internal static partial class StatusWords
{
    private static readonly HashSet<string> True =
        ["true", "t", "yes", "y", "wahr", "vrai", "verdadero", "vero", "waar", "ja"];

    private static readonly HashSet<string> False = ["false", "no", "n", "falsch", "faux", "falso", "onwaar", "nein"];

    private static readonly HashSet<string> Failed =
    [
        "failed", "failure", "fail", "event", "dead", "died", "death", "deceased", "observed", "exact", "uncensored",
    ];

    private static readonly HashSet<string> Running =
    [
        "censored", "rightcensored", "c", "s", "suspended", "suspension", "running", "stillrunning", "alive",
        "survived", "survivor", "surviving", "working", "operating",
    ];

    public static bool Recognizes(string cell) =>
        cell is "F" or "f" || Truth(cell) is not null || HasFailed(cell) is not null;

    /// <summary>For 1 and 0, TRUE and FALSE, yes and no.</summary>
    public static bool? Truth(string cell) => cell switch
    {
        "1" => true,
        "0" => false,
        _ when NumberText.TryParse(cell, out double number) => number is 0 or 1 ? number == 1 : null,
        _ => Among(Keys.Fold(cell), True, False),
    };

    /// <summary>For words such as dead and censored.</summary>
    public static bool? HasFailed(string cell) => Among(Keys.Fold(cell), Failed, Running);

    /// <summary>For the freer wording of a header, such as "not censored" and "the unit is still alive".</summary>
    public static bool? PhraseMeansFailed(string phrase)
    {
        Match negation = Negation().Match(phrase);
        string gist = Filler().Replace(phrase[negation.Length..], "").Trim(' ', '.', '?', '"', '\'');
        bool? failed = Keys.Fold(gist) is "cens" or "censor" or "censoring" ? false : HasFailed(gist);
        return negation.Success ? !failed : failed;
    }

    private static bool? Among(string word, HashSet<string> yes, HashSet<string> no) =>
        yes.Contains(word) ? true : no.Contains(word) ? false : null;

    [GeneratedRegex(@"^\s*(?:did not|not?|non)[\s-]+", RegexOptions.IgnoreCase)]
    private static partial Regex Negation();

    [GeneratedRegex(
        @"\b(?:an?|the|is|was|has|still|unit|patient|time|observation|data|occurred)\b", RegexOptions.IgnoreCase)]
    private static partial Regex Filler();
}
