using System.Text.RegularExpressions;

namespace SimFarm.SimRunner.Formatting;

/// <summary>Finds numbers such as 7.6e−8 in a text, for the formats that can raise an exponent.</summary>
internal static partial class PowersOfTen
{
    public static bool AreIn(string text) => Exponent().IsMatch(text);

    /// <summary>The text in stretches. One that ends with a mantissa has its exponent.</summary>
    public static IEnumerable<(string Text, string? Exponent)> Split(string text)
    {
        int start = 0;
        foreach (Match found in Exponent().Matches(text))
        {
            string sign = found.Groups[1].Value is "" or "+" ? "" : $"{Wording.Minus}";
            yield return (text[start..found.Index], sign + found.Groups[2].Value);
            start = found.Index + found.Length;
        }

        yield return (text[start..], null);
    }

    [GeneratedRegex(@"(?<=(?<![\w.])[0-9]+(?:\.[0-9]+)?)(?:e|E(?=[-+−]))([-+−]?)0*([0-9]{1,3})(?!\w|\.[0-9])")]
    private static partial Regex Exponent();
}
