using System.Text.RegularExpressions;
using SimFarm.Estimators.Censoring;
using SimFarm.Scenarios.Yaml;

namespace SimFarm.Scenarios.Sections;

internal static partial class SchemeName
{
    /// <summary>Also takes the literature's Roman numerals, as in Type-II.</summary>
    public static Scheme Read(Node node)
    {
        ScalarNode typed = node.AsScalar("the scheme");
        var arabic = new ScalarNode(RomanEnding().Replace(typed.Text, numeral => $"{numeral.Length}"), typed.Place);
        string[] names = [.. SchemeCatalog.All.Select(scheme => scheme.Name)];
        return SchemeCatalog.Find(arabic.Find(names) ?? typed.AsOneOf(names, "scheme"))!;
    }

    [GeneratedRegex("I{1,2}$", RegexOptions.IgnoreCase)]
    private static partial Regex RomanEnding();
}
