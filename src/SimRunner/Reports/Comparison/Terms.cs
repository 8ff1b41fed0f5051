using System.Globalization;
using System.Text.RegularExpressions;
using SimFarm.Estimators;
using SimFarm.Scenarios.Text;
using SimFarm.SimRunner.Measures;

namespace SimFarm.SimRunner.Reports.Comparison;

/// <summary>The names of methods, losses and intervals, in print and as people retype them.</summary>
internal static partial class Terms
{
    private static readonly Dictionary<string, string> InPrint =
        ("MLE Lindley Tierney-Kadane Importance Metropolis Gibbs Quadrature Squared LINEX Entropy "
            + "Wald Log-Wald Profile Equal-tail HPD Bootstrap-p Bootstrap-t")
        .Split(' ').ToDictionary(name => name.ToLowerInvariant());

    /// <summary>A name of the user's own stays as it is.</summary>
    public static string Printed(string term)
    {
        int end = term.IndexOf('(') is >= 0 and var bracket ? bracket : term.Length;
        return InPrint.TryGetValue(term[..end], out string? name) ? name + Sign().Replace(term[end..], $"{Wording.Minus}") : term;
    }

    /// <summary>The whole name of a row's estimator, such as "Metropolis, vague, LINEX(0.5)".</summary>
    public static string Estimator(SummaryRow row) => string.Join(
        ", ", new[] { Printed(row.Method), row.Prior, Printed(row.Interval ?? row.Loss ?? "") }.Where(part => part is { Length: > 0 }));

    /// <summary>The same for all spellings of one value: LINEX(−0.50) and linex(-.5), α and alpha, 3 and 3.0.</summary>
    public static string Folded(string text)
    {
        string plain = string.Concat(Names.Normalize(Typography.Plain(text)).Where(letter => !char.IsWhiteSpace(letter)));
        return Numeral().Replace(plain.ToLowerInvariant(), number =>
            double.Parse(number.Value, CultureInfo.InvariantCulture).ToString("G12", CultureInfo.InvariantCulture));
    }

    [GeneratedRegex(@"-(?=[0-9.])")]
    private static partial Regex Sign();

    [GeneratedRegex(@"(?<![\w.])(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[-+]?[0-9]+)?")]
    private static partial Regex Numeral();
}
