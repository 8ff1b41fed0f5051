using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace SimFarm.SimRunner.Formatting;

/// <summary>
/// Names and numbers as they are set in print. The results are Unicode; each format does its own escaping.
/// </summary>
internal static partial class Wording
{
    public const char Minus = '−';

    private static readonly Dictionary<string, char> Letters =
        ("alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi chi "
            + "psi omega")
            .Split(' ').Zip("αβγδεζηθικλμνξπρστυφχψω").ToDictionary();

    /// <summary>The Greek letters that <see cref="Symbols"/> writes, with their names.</summary>
    public static IReadOnlyDictionary<char, string> GreekNames { get; } =
        Letters.ToDictionary(pair => pair.Value, pair => pair.Key);

    /// <summary>
    /// A parameter or formula with its Greek names as letters. A function, such as gamma(2, 1), keeps its name.
    /// </summary>
    public static string Symbols(string formula) => Variable()
        .Replace(formula, word => Letters.TryGetValue(word.Value, out char letter) ? letter.ToString() : word.Value);

    /// <summary>A setting or an axis label: up to ten digits, without trailing zeros.</summary>
    public static string Number(double value) =>
        Signed(value == 0 || Math.Abs(value) is >= 1e-4 and < 1e7
            ? (value + 0.0).ToString("G10", CultureInfo.InvariantCulture)
            : value.ToString("0.#########e0", CultureInfo.InvariantCulture));

    /// <summary>To so many significant digits, without trailing zeros.</summary>
    public static string Rounded(double value, int digits) =>
        Number(double.Parse(value.ToString($"G{digits}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture));

    public static string Fixed(double value, int decimals) =>
        Signed(value.ToString($"F{decimals}", CultureInfo.InvariantCulture));

    /// <summary>With these decimals, or else its first digit if they would show none.</summary>
    public static string FixedOrFirstDigit(double value, int decimals) =>
        Fixed(value, decimals) is var text && (value == 0 || text.AsSpan().ContainsAnyInRange('1', '9'))
            ? text
            : Rounded(value, 1);

    public static string Scientific(double value, int digits) =>
        Signed(value.ToString($"0.{new string('0', digits - 1)}e0", CultureInfo.InvariantCulture));

    public static string Count(long count) => count.ToString("N0", CultureInfo.InvariantCulture);

    public static string Count(long count, string noun) => $"{Count(count)} {noun}{(count == 1 ? "" : "s")}";

    public static string Range(long least, long most) =>
        least == most ? Count(least) : $"{Count(least)} to {Count(most)}";

    public static string Range(long least, long most, string noun) =>
        least == most ? Count(least, noun) : $"{Range(least, most)} {noun}s";

    /// <summary>Ascending numbers as "0-3,7", which Slurm reads too.</summary>
    public static string Ranges(IEnumerable<int> numbers, int most = int.MaxValue)
    {
        var runs = numbers.Index().GroupBy(entry => entry.Item - entry.Index, entry => entry.Item)
            .Select(run => run.Count() == 1 ? $"{run.First()}" : $"{run.First()}-{run.Last()}").ToList();
        return string.Join(',', runs.Take(most)) + (runs.Count > most ? ",…" : "");
    }

    public static string Percent(double share) => Number(100 * share) + "%";

    /// <summary>Such as "90% and 95%".</summary>
    public static string Percents(IEnumerable<double> shares) => List(shares.Select(Percent));

    /// <summary>An interval's name, with its level if that must be told.</summary>
    public static string AtLevel(string interval, double? level) =>
        level is { } share ? $"{interval} {Percent(share)}" : interval;

    public static string Signed(string number) => number.Replace('-', Minus);

    public static string Capitalized(string text) =>
        text.Length == 0 ? text : char.ToUpperInvariant(text[0]) + text[1..];

    /// <summary>"a", "a and b", "a, b and c".</summary>
    public static string List(IEnumerable<string> items)
    {
        List<string> all = [.. items];
        return all.Count < 2 ? string.Concat(all) : $"{string.Join(", ", all[..^1])} and {all[^1]}";
    }

    /// <summary>Those of the parts that say anything.</summary>
    public static string Joined(string between, params IEnumerable<string?> parts) =>
        string.Join(between, parts.Where(part => part is [_, ..]));

    /// <summary>Text on one line, without the control codes that would steer a terminal or break XML.</summary>
    public static string Printable(string text) => string.Concat(text.EnumerateRunes().Select(rune =>
        Rune.IsControl(rune) || rune.Value is >= 0x2028 and <= 0x202E or 0xFFFE or 0xFFFF ? " " : rune.ToString()));

    /// <summary>Without its middle, if it is longer than <paramref name="most"/>.</summary>
    public static string Shortened(string text, int most) =>
        text.Length <= most ? text : Printable($"{text[..(most / 2)]}…{text[^((most - 1) / 2)..]}");

    /// <summary>Lower-case ASCII words joined by hyphens.</summary>
    public static string FileName(string title)
    {
        string spelled =
            string.Concat(title.Select(letter => GreekNames.GetValueOrDefault(letter) ?? letter.ToString()));
        string name = NotFileName()
            .Replace(spelled.Replace($"{Minus}", "minus", StringComparison.Ordinal).ToLowerInvariant(), "-");
        return name[..Math.Min(name.Length, 120)].Trim('-');
    }

    [GeneratedRegex(@"(?<!\w)[a-z]+(?![a-z_A-Z]|\s*\()")]
    private static partial Regex Variable();

    [GeneratedRegex("[^a-z0-9]+")]
    private static partial Regex NotFileName();
}
