using System.Globalization;
using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.Tests.Censoring;

internal static class Plans
{
    /// <summary>The schemes that time the failures of one ordinary sample.</summary>
    public static IEnumerable<Scheme> LifeTests => SchemeCatalog.All
        .Where(scheme => (scheme.Example(48, p => p).Shape & (SampleShape.Unordered | SampleShape.Inspected)) == 0);

    /// <summary>
    /// Reads "multiply n=9 missing=[2,3]". A scheme's name alone gives its example for <see cref="WeibullLaw"/>.
    /// </summary>
    public static Plan Parse(string text)
    {
        string[] words = text.Split(' ');
        if (words is [var name])
        {
            return SchemeCatalog.Find(name).Example(n: 48, quantile: p => Math.Sqrt(-Math.Log(1 - p)));
        }

        var settings = words[1..].Select(word => word.Split('=', 2))
            .ToDictionary(pair => pair[0], pair => Value(pair[1]));
        var scope = settings.Where(s => s.Value is SettingValue.Number)
            .ToDictionary(s => s.Key, s => ((SettingValue.Number)s.Value).Value);
        return SchemeCatalog.Find(words[0]).Create(settings, scope);
    }

    private static SettingValue Value(string text) =>
        text.StartsWith('[') && text.Contains('.')
            ? new SettingValue.Numbers(
                [.. text[1..^1].Split(',').Select(item => double.Parse(item, CultureInfo.InvariantCulture))])
        : text.StartsWith('[')
            ? new SettingValue.Counts(
                [.. text[1..^1].Split(',', StringSplitOptions.RemoveEmptyEntries).Select(int.Parse)])
        : double.TryParse(text, CultureInfo.InvariantCulture, out double number) ? number
        : new SettingValue.Text(text);
}
