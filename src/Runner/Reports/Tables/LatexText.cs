using System.Text;
using System.Text.RegularExpressions;
using SimFarm.SimRunner.Formatting;

namespace SimFarm.SimRunner.Reports.Tables;

/// <summary>Any text as LaTeX that plain pdflatex sets as it reads, with no font package.</summary>
internal static partial class LatexText
{
    // Latin letters that the default font encoding cannot build from a base and an accent.
    private const string Unavailable = "ÐÞðþĄąĐđĘęĦħĮįĸĿŀŉŊŋŦŧŲų";

    private static readonly Dictionary<char, string> Commands = new()
    {
        ['\\'] = @"\textbackslash{}",
        ['^'] = @"\textasciicircum{}",
        ['~'] = @"\textasciitilde{}",
        ['<'] = "$<$",
        ['>'] = "$>$",
        ['|'] = "$|$",
        ['"'] = "''",
        ['`'] = "{`}",
        ['['] = "{[}", // after \\ or a rule, a bare [ or * would be read as an argument
        ['*'] = "{*}",
        [Wording.Minus] = "$-$",
        ['–'] = "--",
        ['—'] = "---",
        ['‘'] = "`",
        ['’'] = "'",
        ['“'] = "``",
        ['”'] = "''",
        ['×'] = @"$\times$",
        ['÷'] = @"$\div$",
        ['·'] = @"$\cdot$",
        ['±'] = @"$\pm$",
        ['≤'] = @"$\le$",
        ['≥'] = @"$\ge$",
        ['∞'] = @"$\infty$",
        ['→'] = @"$\to$",
        ['²'] = "$^2$",
        ['µ'] = @"$\mu$",
        ['\u00A0'] = "~",
    };

    private static readonly Dictionary<char, string> GreekCapitals =
        "ΓΔΘΛΞΠΣΦΨΩ".Zip("Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega".Split(' ')).ToDictionary();

    public static string Escape(string text) => string.Concat(Wording.Printable(text).EnumerateRunes().Select(Escape))
        .Replace("$$", "", StringComparison.Ordinal);

    /// <summary>With lone letters, as in (n, r, s), set as mathematics.</summary>
    public static string WithVariables(string text) =>
        string.Concat(Variable().Split(text).Select((piece, index) => index % 2 == 1 ? $"${piece}$" : Escape(piece)))
            .Replace("$$", "", StringComparison.Ordinal);

    [GeneratedRegex(@"\b([a-zA-Z])\b")]
    private static partial Regex Variable();

    private static string Escape(Rune rune)
    {
        char letter = rune.IsBmp ? (char)rune.Value : char.MaxValue;
        return letter switch
        {
            '$' => @"{\$}",
            '&' or '%' or '#' or '_' or '{' or '}' => $@"\{letter}",
            _ when Commands.TryGetValue(letter, out string? command) => command,
            _ when (Wording.GreekNames.GetValueOrDefault(letter)
                ?? GreekCapitals.GetValueOrDefault(letter)) is { } name =>
                $@"${{\{name}}}$",
            < '\u007F' or (>= 'À' and <= 'ž') when !Unavailable.Contains(letter) => letter.ToString(),
            _ => $"{{[}}U+{rune.Value:X4}]",
        };
    }
}
