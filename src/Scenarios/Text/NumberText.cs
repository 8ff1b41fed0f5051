using System.Globalization;
using System.Text.RegularExpressions;

namespace SimFarm.Scenarios.Text;

internal enum DecimalMark
{
    Point,
    Comma,
}

/// <summary>
/// Numbers as people type and paste them: 10,000, 10_000, 1e4, 0,5, 95%, −1.2 × 10⁻³. Never NaN or infinite.
/// </summary>
internal static partial class NumberText
{
    private const string Superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺";
    private const string OnTheLine = "0123456789-+";
    private const int LongestNumber = 400;

    // A double holds numbers of this many digits before the point.
    private const int LongestBare = 300;

    /// <summary>
    /// Reads 1,234 and 1.234 the English way. Ask <see cref="IsAmbiguous"/> first where that is not certain.
    /// </summary>
    public static bool TryParse(string text, out double value) =>
        TryParsePlain(text, out value) || TryParse(text, MarkShownBy(text) ?? DecimalMark.Point, out value);

    /// <summary>Whether it is digits with at most one point: a number that is common, and quick to see.</summary>
    public static bool IsBare(string text)
    {
        ReadOnlySpan<char> whole = text, fraction = [];
        if (text.IndexOf('.') is >= 0 and int point)
        {
            whole = text.AsSpan(0, point);
            fraction = text.AsSpan(point + 1);
        }

        return whole.Length is > 0 and < LongestBare
            && !whole.ContainsAnyExceptInRange('0', '9') && !fraction.ContainsAnyExceptInRange('0', '9');
    }

    public static bool TryParse(string text, DecimalMark mark, out double value)
    {
        if (mark == DecimalMark.Point && TryParsePlain(text, out value))
        {
            return true;
        }

        value = 0;
        return Respell(text, mark) is { } plain && TryParsePlain(plain, out value);
    }

    /// <summary>
    /// A whole number, exactly. A count has no fraction, so 10,000 is ten thousand; 10.000 is refused.
    /// </summary>
    public static bool TryParseWhole(string text, out decimal value)
    {
        value = 0;
        return !(IsAmbiguous(text) && text.Contains('.'))
            && Respell(text, MarkShownBy(text) ?? DecimalMark.Point) is { } plain
            && decimal.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out value)
            && decimal.IsInteger(value)
            && TryParsePlain(plain, out double unrounded) && (value != 0 || unrounded == 0);
    }

    /// <summary>
    /// Whether the one mark in a number such as 1,234 or 1.234 could set off either decimals or thousands.
    /// </summary>
    public static bool IsAmbiguous(string text) =>
        text.AsSpan().TrimEnd() is [.., _, < '0' or > '9', _, _, _] && OneGroup().IsMatch(Typography.Plain(text));

    /// <summary>The decimal mark that this number proves its writer to use, if it proves any.</summary>
    public static DecimalMark? MarkShownBy(string text)
    {
        text = Typography.Plain(text);
        if (!text.AsSpan().ContainsAny('.', ',') || IsAmbiguous(text))
        {
            return null;
        }

        bool fitsPoint = IsBare(text) || TryParse(text, DecimalMark.Point, out _);
        return (fitsPoint, text.Contains(',') || text.AsSpan().Count('.') > 1) switch
        {
            (true, _) => DecimalMark.Point,
            (false, true) when TryParse(text, DecimalMark.Comma, out _) => DecimalMark.Comma,
            _ => null,
        };
    }

    public static string ExplainAmbiguity(string text)
    {
        text = text.Trim();
        string decimals = text.Replace(',', '.');
        return $"{text.Quoted()} is ambiguous: its mark may set off thousands or decimals. "
            + $"Write {decimals.Replace(".", "", StringComparison.Ordinal)} or {decimals}0.";
    }

    private static bool TryParsePlain(string text, out double value) => TryParseShort(text, out value)
        || (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value)
            && double.IsFinite(value));

    /// <summary>Up to 15 digits and a power of ten are both exact, so their quotient is rounded once.</summary>
    private static bool TryParseShort(string text, out double value)
    {
        value = 0;
        if (text is not [>= '0' and <= '9', ..] || text.Length > 15)
        {
            return false;
        }

        (long digits, long scale) = (0, 0);
        foreach (char c in text)
        {
            if (char.IsAsciiDigit(c))
            {
                (digits, scale) = ((10 * digits) + (c - '0'), 10 * scale);
            }
            else if (c == '.' && scale == 0)
            {
                scale = 1;
            }
            else
            {
                return false;
            }
        }

        value = (double)digits / Math.Max(scale, 1);
        return true;
    }

    /// <summary>The same number as a program would write it, so that it is rounded once.</summary>
    private static string? Respell(string text, DecimalMark mark)
    {
        if (text.Length > LongestNumber || Parts().Match(Typography.Plain(text)) is not { Success: true } parts)
        {
            return null;
        }

        string digits = parts.Groups["digits"].Value;
        if (mark == DecimalMark.Comma)
        {
            digits = string.Concat(digits.Select(c => c switch { ',' => '.', '.' => ',', _ => c }));
        }

        string power = string.Concat(parts.Groups["power"].Value.Select(Lower));
        if (!Mantissa().IsMatch(digits)
            || !int.TryParse(power is "" ? "0" : power, CultureInfo.InvariantCulture, out int exponent))
        {
            return null;
        }

        string bare = digits is ""
            ? "1"
            : string.Concat(digits.Replace('·', '.').Where(c => char.IsAsciiDigit(c) || c == '.'));
        return $"{parts.Groups["sign"].Value}{bare}e{exponent - (parts.Groups["percent"].Success ? 2L : 0L)}";
    }

    private static char Lower(char c) => Superscripts.IndexOf(c) is >= 0 and int i ? OnTheLine[i] : c;

    [GeneratedRegex("""
        ^\s* (?<sign>[-+])? \s?
        (?: (?<digits>[0-9.,] (?:[0-9.,·_'’ ]*[0-9.])?)
            (?: [eE] (?<power>[-+]?[0-9]+)
              | \s?[×xX*·⋅]\s? 10 (?: \^[({]?(?<power>[-+]?[0-9]+)[)}]? | (?<power>-[0-9]+ | [⁻⁺]?[⁰¹²³⁴-⁹]+) ) )?
          | 10 (?: \^[({]?(?<power>[-+]?[0-9]+)[)}]? | (?<power>[⁻⁺]?[⁰¹²³⁴-⁹]+) ) )
        \s? (?<percent>%)? \s*$
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Parts();

    [GeneratedRegex(@"^(?:[0-9]*|[1-9][0-9]{0,2}([,_'’ ])[0-9]{3}(?:\1[0-9]{3})*)(?:[.·][0-9]*)?$")]
    private static partial Regex Mantissa();

    [GeneratedRegex(@"^\s*[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}\s*$")]
    private static partial Regex OneGroup();
}
