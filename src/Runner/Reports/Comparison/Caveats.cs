using System.Globalization;
using System.Text.RegularExpressions;
using SimFarm.SimRunner.Formatting;
using SimFarm.SimRunner.Measures;

namespace SimFarm.SimRunner.Reports.Comparison;

/// <summary>A sentence on why a row needs care. Those of one <paramref name="Kind"/> differ only in their numbers.</summary>
internal sealed record Caveat(string Text, string Kind);

/// <summary>The failures and warnings of rows, as sentences.</summary>
internal static partial class Caveats
{
    private const int MostSpelledOut = 6;

    // So many failures can decide a ranking, so they never share a footnote with a harmless few.
    private const double GraveShare = 0.05;

    public static bool IsDominated(SummaryRow row) => row.Warning?.Contains("dominate the MSE", StringComparison.Ordinal) == true;

    public static IEnumerable<Caveat> Of(SummaryRow row)
    {
        string all = Wording.Count(row.Replications);
        if (row.Failed > 0)
        {
            string reasons = string.Join(" or ", row.Failures.Keys.Order(StringComparer.Ordinal));
            double share = (double)row.Failed / row.Replications;
            yield return row.Failed == row.Replications
                ? Sentence($"All {all} replications failed ({reasons})")
                : Sentence(
                    $"Leaves out {Wording.Count(row.Failed)} of {all} replications that failed ({reasons})",
                    share > GraveShare);
        }

        if (row.Boundary > 0)
        {
            yield return Sentence(
                $"Includes {Wording.Count(row.Boundary)} of {all} replications at the edge of the parameter space");
        }

        // The warning about many failures would repeat the first sentence.
        foreach (string warning in row.Warning?.Split("; ") ?? [])
        {
            if (!AboutFailures().IsMatch(warning))
            {
                yield return Sentence(Wording.Capitalized(warning));
            }
        }
    }

    /// <summary>Each caveat's footnote. When there are many, those of one kind share a footnote that gives their range.</summary>
    public static Dictionary<Caveat, string> Footnotes(IEnumerable<SummaryRow> rows)
    {
        List<Caveat> all = [.. rows.SelectMany(Of).Distinct()];
        return all.GroupBy(caveat => all.Count > MostSpelledOut ? caveat.Kind : caveat.Text)
            .SelectMany(kind => kind.Zip(Enumerable.Repeat(Merged(kind), int.MaxValue)))
            .ToDictionary();
    }

    /// <summary>One sentence for caveats of one kind, with a range where their numbers differ.</summary>
    public static string Merged(IEnumerable<Caveat> kind)
    {
        List<MatchCollection> numbers = [.. kind.Select(caveat => Numeral().Matches(caveat.Text))];
        int position = -1;
        return Numeral().Replace(kind.First().Text, _ =>
        {
            position++;
            List<string> values = [.. numbers.Select(found => found[position].Value).Distinct().OrderBy(Parse)];
            return values.Count == 1 ? values[0] : $"{values[0]}–{values[^1]}";
        });

        static double Parse(string number) => double.Parse(number, CultureInfo.InvariantCulture);
    }

    private static Caveat Sentence(string text, bool isGrave = false) =>
        new(text.TrimEnd('.') + ".", Numeral().Replace(text, "#") + (isGrave ? "!" : ""));

    [GeneratedRegex(@"[0-9]+(?:,[0-9]{3})*(?:\.[0-9]+)?")]
    private static partial Regex Numeral();

    [GeneratedRegex(@"replications? failed")]
    private static partial Regex AboutFailures();
}
