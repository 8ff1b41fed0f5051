using System.Text;
using System.Text.RegularExpressions;
using SimFarm.SimRunner.Formatting;

namespace SimFarm.SimRunner.Reports.Tables;

/// <summary>Any text as LaTeX that plain pdflatex sets as it reads, with no font package.</summary>
internal sealed partial class LatexText(Formulas formulas)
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
        ['†'] = @"$\dagger$",
        ['‡'] = @"$\ddagger$",
        ['§'] = @"$\mathsection$",
        ['¶'] = @"$\mathparagraph$",
        ['…'] = @"\dots{}",
        ['µ'] = @"$\mu$",
        ['\u00A0'] = "~",
    };

    public string Escape(string text) => Set(text, Plain);

    /// <summary>With lone letters, as in (n, r, s), set as mathematics.</summary>
    public string WithVariables(string text) => Set(text, plain =>
        string.Concat(
            Variable().Split(plain).Select((piece, index) => index % 2 == 1 ? $"${{{piece}}}$" : Plain(piece))));

    private static string Plain(string text) => string.Concat(PowersOfTen.Split(Wording.Printable(text)).Select(piece =>
        string.Concat(
            Scripts().Split(piece.Text).Select((part, index) => index % 2 == 1 ? Scripted(part) : Runes(part)))
        + (piece.Exponent is { } power ? $@"${{}}\times 10^{{{power.Replace(Wording.Minus, '-')}}}$" : "")));

    // Two hyphens, as in an option's name, would join to a dash.
    private static string Runes(string text) =>
        string.Join("-{}-", text.Split("--").Select(part => string.Concat(part.EnumerateRunes().Select(Escape))));

    /// <summary>A letter with its accent, or a run of lowered or raised digits.</summary>
    private static string Scripted(string part)
    {
        if (Formulas.Accents.TryGetValue(part[^1], out string? accent))
        {
            return $@"$\{accent}{{{Runes(part[..^1]).Trim('$')}}}$";
        }

        var (sign, digits) = Formulas.Lowered.Contains(part[0]) ? ('_', Formulas.Lowered) : ('^', Formulas.Raised);
        string script = string.Concat(part.Select(digit => Formulas.Scripted[digits.IndexOf(digit)]));
        return $"${{}}{sign}{{{script.Replace(Wording.Minus, '-')}}}$";
    }

    [GeneratedRegex(@"\b([a-zA-Z])\b")]
    private static partial Regex Variable();

    [GeneratedRegex($@"([a-zA-Zα-ω][\u0302-\u0304]|[{Formulas.Lowered}]+|[{Formulas.Raised}]+)")]
    private static partial Regex Scripts();

    private static string Escape(Rune rune)
    {
        char letter = rune.IsBmp ? (char)rune.Value : char.MaxValue;
        return letter switch
        {
            '$' => @"{\$}",
            '&' or '%' or '#' or '_' or '{' or '}' => $@"\{letter}",
            _ when Commands.TryGetValue(letter, out string? command) => command,
            _ when Formulas.Greek.TryGetValue(letter, out string? name) => $@"${{\{name}}}$",
            < '\u007F' or (>= 'À' and <= 'ž') when !Unavailable.Contains(letter) => letter.ToString(),
            _ => $"{{[}}U+{rune.Value:X4}]",
        };
    }

    private string Set(string text, Func<string, string> plain) =>
        string.Concat(formulas.Split(text).Select(piece => piece.IsFormula ? $"${{{piece.Text}}}$" : plain(piece.Text)))
            .Replace("$$", "", StringComparison.Ordinal);
}
