using System.Globalization;
using System.Text.RegularExpressions;
using SimFarm.SimRunner.Formatting;
using SimFarm.SimRunner.Measures;

namespace SimFarm.SimRunner.Reports.Comparison;

/// <summary>
/// A sentence on why a row needs care. Those of one <paramref name="Kind"/> differ only in their numbers.
/// </summary>
internal sealed record Caveat(string Statement, string Kind)
{
    /// <summary>A <see cref="ReasonList"/> for the failures that the statement counts.</summary>
    public string? Reasons { get; init; }

    public long Failed { get; init; }

    public string Text => Caveats.Merged([this]);

    /// <summary>Whether it is about this measure more than about the others of its row.</summary>
    public bool Concerns(Measure measure) => measure == Measure.FailureRate ? Failed > 0
        : measure == Measure.Ail ? Statement.Contains(Caveats.DominatedLength, StringComparison.Ordinal)
        : measure.IsOfSquares && Statement.Contains(Caveats.DominatedMse, StringComparison.Ordinal);
}

/// <summary>The failures and warnings of rows, as sentences.</summary>
internal static partial class Caveats
{
    public const string DominatedMse = "dominate the MSE", DominatedLength = "dominate the average length";

    private const int MostSpelledOut = 6;

    // So many failures can decide a ranking, so they never share a footnote with a harmless few.
    private const double GraveShare = 0.05;

    public static bool IsMseDominated(SummaryRow row) =>
        row.Warning?.Contains(DominatedMse, StringComparison.Ordinal) == true;

    public static bool IsLengthDominated(SummaryRow row) =>
        row.Warning?.Contains(DominatedLength, StringComparison.Ordinal) == true;

    /// <summary>Whether a few replications make this mean of the row's, or are too large for its error.</summary>
    public static bool IsDominated(SummaryRow row, Measure measure) => !measure.IsMedian && !measure.IsShare
        && (IsMseDominated(row) || IsLengthDominated(row)
            || row.Warning?.Contains("measures overflow", StringComparison.Ordinal) == true);

    /// <summary>For a table without footnotes: which of the rows' methods were given the truth.</summary>
    public static IEnumerable<string> OnUseOfTruth(IEnumerable<SummaryRow> rows) => rows.Where(UsesTruth)
        .Select(row => $"{Terminology.Printed(row.Method)}: {OutcomeWords.UsesTruth}.").Distinct();

    public static bool UsesTruth(SummaryRow row) =>
        row.Warning?.Contains(OutcomeWords.UsesTruth, StringComparison.Ordinal) == true;

    public static IEnumerable<Caveat> Of(SummaryRow row)
    {
        string all = Wording.Count(row.Replications);
        if (row.Failed > 0)
        {
            string statuses = string.Join(" or ", row.Failures.Keys.Order(StringComparer.Ordinal));
            double share = (double)row.Failed / row.Replications;
            Caveat failures = row.Failed == row.Replications
                ? Sentence(
                    $"{(row.Failed == 1 ? "The only replication" : $"All {all} replications")} failed ({statuses})")
                : Sentence(
                    $"Leaves out {Wording.Count(row.Failed)} of {all} replications, "
                        + $"in which the method failed ({statuses})",
                    share > GraveShare);
            yield return failures with { Reasons = row.FailureReasons, Failed = row.Failed };
        }

        if (row.Boundary > 0)
        {
            yield return Sentence(
                $"Includes {Wording.Count(row.Boundary)} of {Wording.Count(row.Replications, "replication")}"
                    + " with an estimate at the edge of the parameter space");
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

    /// <summary>
    /// Each caveat's footnote. When there are many, those of one kind share a footnote that gives their range, unless
    /// their methods fail for different causes.
    /// </summary>
    public static Dictionary<Caveat, string> Footnotes(IEnumerable<SummaryRow> rows)
    {
        List<Caveat> all = [.. rows.SelectMany(Of).Distinct()];
        return all.GroupBy(caveat => all.Count > MostSpelledOut ? caveat.Kind + Cause(caveat) : caveat.Text)
            .SelectMany(kind => kind.Zip(Enumerable.Repeat(Merged(kind), int.MaxValue)))
            .ToDictionary();

        // "The likelihood keeps rising as ..." is one cause, whichever parameters run off.
        static string? Cause(Caveat caveat) =>
            ReasonList.Read(caveat.Reasons).Select(reason => reason.Text.Split(" as ")[0]).FirstOrDefault();
    }

    /// <summary>One sentence for caveats of one kind, with a range where their numbers differ.</summary>
    public static string Merged(IEnumerable<Caveat> kind)
    {
        List<MatchCollection> numbers = [.. kind.Select(caveat => Numeral().Matches(caveat.Statement))];
        int position = -1;
        string statement = Numeral().Replace(kind.First().Statement, _ =>
        {
            position++;
            List<string> values = [.. numbers.Select(found => found[position].Value).Distinct().OrderBy(Parse)];
            return values.Count == 1 ? values[0] : $"{values[0]}–{values[^1]}";
        });
        return RunningOff().Replace($"{InNumber(statement)}{Why([.. kind])}.", name => Wording.Symbols(name.Value));

        static double Parse(string number) => double.Parse(number, CultureInfo.InvariantCulture);
    }

    /// <summary>The summary's warning is always in the plural, so that those of one kind can be merged.</summary>
    private static string InNumber(string statement) => OneOpenInterval().IsMatch(statement)
        ? PluralVerb()
            .Replace(statement.Replace("are open: they count", "is open: it counts", StringComparison.Ordinal), "$0s")
        : statement;

    [GeneratedRegex(@"\w+(?= →)")]
    private static partial Regex RunningOff();

    [GeneratedRegex("^1 of [^ ]+ intervals are open")]
    private static partial Regex OneOpenInterval();

    [GeneratedRegex(@", and (?:make|leave)\b")]
    private static partial Regex PluralVerb();

    /// <summary>The commonest reasons, with their counts unless one reason is behind every failure.</summary>
    private static string Why(List<Caveat> kind)
    {
        List<CountedReason> all = [.. kind.SelectMany(caveat => ReasonList.Read(caveat.Reasons))];
        return ReasonList.Commonest(all) switch
        {
            [] => "",
            [var only] when only.Count == kind.Sum(caveat => caveat.Failed) => $": {only.Text}",
            var commonest => $". The commonest reason{(commonest.Count > 1 ? "s" : "")}: "
                + string.Join("; ", commonest.Select(reason => $"{reason.Text} ({Most(reason.Text)})")),
        };

        string Most(string text) => (kind.Count > 1 ? "up to " : "")
            + Wording.Count(all.Where(reason => reason.Text == text).Max(reason => reason.Count));
    }

    private static Caveat Sentence(string text, bool isGrave = false) =>
        new(text.TrimEnd('.'), Numeral().Replace(text, "#") + (isGrave ? "!" : ""));

    // Not the digits of a parameter's name, nor the limit to which it runs.
    [GeneratedRegex(@"(?<!\w|→ )[0-9]+(?:,[0-9]{3})*(?:\.[0-9]+)?")]
    private static partial Regex Numeral();

    [GeneratedRegex(@"replications? failed")]
    private static partial Regex AboutFailures();
}
