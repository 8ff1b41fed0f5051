using System.Text.RegularExpressions;
using SimFarm.SimRunner.Formatting;

namespace SimFarm.SimRunner.Reports.Tables;

/// <summary>
/// The mathematics between dollar signs in the user's own headings and captions. LaTeX gets it as it was typed, and
/// the other formats get the nearest Unicode.
/// </summary>
internal sealed partial class Formulas
{
    public const string Scripted = "0123456789+−", Lowered = "₀₁₂₃₄₅₆₇₈₉₊₋", Raised = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻";

    // A noncharacter, which no name holds.
    private const char Fence = '\uFDD0';

    private readonly Dictionary<string, string> typed = [];

    public static IReadOnlyDictionary<char, string> Greek { get; } = Wording.GreekNames.Concat(
        "ΓΔΘΛΞΠΣΦΨΩ".Zip("Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega".Split(' '), KeyValuePair.Create))
        .ToDictionary();

    public static IReadOnlyDictionary<char, string> Accents { get; } =
        new Dictionary<char, string> { ['\u0302'] = "hat", ['\u0303'] = "tilde", ['\u0304'] = "bar" };

    public static string Raise(string number) => Shifted(number, Raised);

    public static string AsUnicode(string text) => Formula().Replace(text, found => Unicode(found.Groups[1].Value));

    /// <summary>With each formula in Unicode, which gives its width, and fenced for <see cref="Split"/>.</summary>
    public string Keep(string text) => Formula().Replace(text, found =>
    {
        string source = found.Groups[1].Value, key = Unicode(source);
        while (!typed.TryAdd(key, source) && typed[key] != source)
        {
            key += '\u200B';
        }

        return $"{Fence}{key}{Fence}";
    });

    /// <summary>The text in stretches: plain ones, and formulas as they were typed.</summary>
    public IEnumerable<(string Text, bool IsFormula)> Split(string text) => text.Split(Fence).Select((piece, index) =>
        index % 2 == 1 && typed.TryGetValue(piece, out string? source) ? (source, true) : (piece, false));

    private static string Shifted(string number, string digits) =>
        string.Concat(number.Select(digit => digits[Scripted.IndexOf(digit)]));

    private static string Unicode(string formula)
    {
        string text = Command().Replace(formula.Replace('-', Wording.Minus), found => found.Groups[1].Value switch
        {
            var name when Accents.Values.Contains(name.Replace("wide", "", StringComparison.Ordinal)) =>
                $"\\{name.Replace("wide", "", StringComparison.Ordinal)} ",
            "mathrm" or "mathbf" or "mathit" or "mathcal" or "text" or "textrm" or "boldsymbol" => "",
            "," or ";" or " " => " ",
            "times" => "×",
            "le" or "leq" => "≤",
            "ge" or "geq" => "≥",
            "infty" => "∞",
            var name => Greek.Where(letter => letter.Value == name || "var" + letter.Value == name)
                .Select(letter => $"{letter.Key}").FirstOrDefault(name),
        });
        text = Accented().Replace(
            text, found => found.Groups[2].Value + Accents.First(one => one.Value == found.Groups[1].Value).Key);
        text = Script().Replace(
            text, found => Shifted(found.Groups["text"].Value, found.Value[0] == '_' ? Lowered : Raised));
        return string.Concat(text.Where(letter => letter is not ('{' or '}')));
    }

    [GeneratedRegex(@"\$([^$]+)\$")]
    private static partial Regex Formula();

    [GeneratedRegex(@"\\([a-zA-Z]+|.)")]
    private static partial Regex Command();

    [GeneratedRegex(@"\\(hat|tilde|bar) [ {]*(.)")]
    private static partial Regex Accented();

    [GeneratedRegex(@"[_^](?:(?<text>[0-9])|\{(?<text>[0-9+−]+)\})")]
    private static partial Regex Script();
}
