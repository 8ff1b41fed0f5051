using System.Globalization;
using System.Text.RegularExpressions;
using SimFarm.Estimators;

namespace SimFarm.Scenarios.Text;

/// <summary>A label of the results, as people retype it.</summary>
internal static partial class TypedValue
{
    /// <summary>The same for all spellings of one value: LINEX(−0.50) and linex(-.5), α and alpha, 3 and 3.0.</summary>
    public static string Folded(string text)
    {
        string plain = string.Concat(
            Names.Normalize(Typography.Plain(text)).Where(letter => !char.IsWhiteSpace(letter)));
        return Numeral().Replace(plain.ToLowerInvariant(), number =>
            (double.Parse(number.Value.TrimEnd('%'), CultureInfo.InvariantCulture)
                / (number.Value[^1] == '%' ? 100 : 1))
                .ToString("G12", CultureInfo.InvariantCulture));
    }

    [GeneratedRegex(@"(?<![\w.])(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[-+]?[0-9]+)?%?")]
    private static partial Regex Numeral();
}
