using System.Globalization;
using System.Text.RegularExpressions;
using SimFarm.Estimators;
using SimFarm.Estimators.Families;
using SimFarm.Scenarios.Text;
using SimFarm.SimRunner.Measures;

namespace SimFarm.SimRunner.Reports.Comparison;

/// <summary>The names of methods, losses and intervals, in print and as people retype them.</summary>
internal static partial class Jargon
{
    private static readonly Dictionary<string, string> InPrint =
        ("MLE Lindley Tierney-Kadane Importance Metropolis Gibbs Quadrature Squared LINEX Entropy "
            + "Wald Log-Wald Profile Equal-tail HPD Bootstrap-p Bootstrap-t MPS MLE-corrected Absolute Precautionary")
        .Split(' ').ToDictionary(name => name.ToLowerInvariant());

    private static readonly Dictionary<string, string> Eponyms =
        "Weibull Rayleigh Pareto Gompertz Lomax Burr Lindley Chen Kumaraswamy XII"
        .Split(' ').ToDictionary(name => name.ToLowerInvariant());

    /// <summary>A built-in family's name as words, such as "inverse Weibull".</summary>
    public static string Family(string name) => FamilyCatalog.Find(name) is null || name is "log-logistic" or "half-logistic"
        ? name
        : string.Join(' ', name.Split('-').Select(word => Eponyms.GetValueOrDefault(word, word)));

    /// <summary>A scheme's name in a sentence, such as "Type-II censoring".</summary>
    public static string Scheme(string name) => name switch
    {
        "complete" => "complete samples",
        "doubly" or "multiply" => $"{name} Type-II censoring",
        "type-1" => "Type-I censoring",
        "type-2" => "Type-II censoring",
        "hybrid-1" => "Type-I hybrid censoring",
        "hybrid-2" => "Type-II hybrid censoring",
        "multiply-hybrid" => "multiply Type-II hybrid censoring",
        "progressive" => "progressive Type-II censoring",
        "progressive-hybrid" => "progressive Type-I hybrid censoring",
        "adaptive-progressive" => "adaptive progressive Type-II censoring",
        "progressive-first-failure" => "progressive first-failure censoring",
        _ => $"{name} censoring",
    };

    /// <summary>A name of the user's own stays as it is.</summary>
    public static string Printed(string term)
    {
        int end = term.IndexOf('(') is >= 0 and var bracket ? bracket : term.Length;
        return InPrint.TryGetValue(term[..end], out string? name) ? name + Sign().Replace(term[end..], $"{Wording.Minus}") : term;
    }

    /// <summary>With Greek letters and real minus signs, and the true value of α as α₀.</summary>
    public static string Formula(string text) => Subtraction().Replace(
        Wording.Symbols(TrueValue().Replace(text, "$1₀")).Replace(" * ", "·", StringComparison.Ordinal), $"{Wording.Minus}");

    /// <summary>The whole name of a row's estimator, such as "Metropolis, vague, LINEX(0.5)".</summary>
    public static string Estimator(SummaryRow row) => string.Join(
        ", ",
        new[] { Printed(row.Method), row.Prior, Printed(row.Interval ?? row.Loss ?? "") }.Where(part => part is [_, ..]));

    /// <summary>The same for all spellings of one value: LINEX(−0.50) and linex(-.5), α and alpha, 3 and 3.0.</summary>
    public static string Folded(string text)
    {
        string plain = string.Concat(Names.Normalize(Typography.Plain(text)).Where(letter => !char.IsWhiteSpace(letter)));
        return Numeral().Replace(plain.ToLowerInvariant(), number =>
            double.Parse(number.Value, CultureInfo.InvariantCulture).ToString("G12", CultureInfo.InvariantCulture));
    }

    [GeneratedRegex(@"\btrue_(\w+)")]
    private static partial Regex TrueValue();

    [GeneratedRegex(@"(?<![a-z])-|-(?![a-z])")]
    private static partial Regex Subtraction();

    [GeneratedRegex(@"-(?=[0-9.])")]
    private static partial Regex Sign();

    [GeneratedRegex(@"(?<![\w.])(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[-+]?[0-9]+)?")]
    private static partial Regex Numeral();
}
