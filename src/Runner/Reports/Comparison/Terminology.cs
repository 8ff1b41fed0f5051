using System.Text.RegularExpressions;
using SimFarm.Estimators;
using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Families;
using SimFarm.Estimators.Methods;
using SimFarm.Estimators.Targets;
using SimFarm.SimRunner.Formatting;
using SimFarm.SimRunner.Measures;

namespace SimFarm.SimRunner.Reports.Comparison;

/// <summary>The names of methods, losses and intervals, in print and as people retype them.</summary>
internal static partial class Terminology
{
    /// <summary>A built-in family's name as words, such as "inverse Weibull".</summary>
    public static string Family(string name) =>
        string.Join('/', name.Split('/').Select(one => FamilyCatalog.WithDiscrete.Named(one)?.Label ?? one));

    /// <summary>A scheme's name in a sentence, such as "Type-II censoring".</summary>
    public static string Scheme(string name) =>
        Wording.List(name.Split(" + ").Select(one => SchemeCatalog.All.Named(one)?.Phrase ?? $"{one} censoring"));

    /// <summary>A method, loss or interval in a table. A name of the user's own stays as it is.</summary>
    public static string Printed(string term) => Entry(term) is { } entry ? entry.Label + Arguments(term) : term;

    /// <summary>A method, loss or interval in a sentence.</summary>
    public static string Phrase(string term) => Entry(term) is { } entry ? entry.Phrase + Arguments(term) : term;

    /// <summary>Results hold methods and intervals by their proper names, but a loss as it was typed.</summary>
    public static ICatalogEntry? Entry(string term) => MethodCatalog.BuiltIn.Find(Head(term))
        ?? IntervalKind.Find(Head(term)) as ICatalogEntry
        ?? LossCatalog.All.Spelled(Head(term));

    /// <summary>With Greek letters and real minus signs, and the true value of α as α₀.</summary>
    public static string Formula(string text) => Subtraction().Replace(
        Wording.Symbols(TrueValue().Replace(text, "$1₀")).Replace(" * ", "·", StringComparison.Ordinal),
        $"{Wording.Minus}");

    /// <summary>The whole name of a row's estimator, such as "Metropolis, vague, LINEX(0.5)".</summary>
    public static string Estimator(SummaryRow row) => Wording.Joined(
        ", ", Printed(row.Method), row.Prior, Wording.AtLevel(Printed(row.Interval ?? row.Loss ?? ""), row.Level));

    /// <summary>Such as "200 to 1,000 replications".</summary>
    public static string Replications(IReadOnlyList<SummaryRow> rows, string noun = "replication") =>
        Wording.Range(rows.Min(row => row.Replications), rows.Max(row => row.Replications), noun);

    private static string Head(string term) => term.Split('(')[0];

    private static string Arguments(string term) => Sign().Replace(term[Head(term).Length..], $"{Wording.Minus}");

    [GeneratedRegex(@"\btrue_(\w+)")]
    private static partial Regex TrueValue();

    [GeneratedRegex(@"(?!-Bayes)(?:(?<![a-z])-|-(?![a-z]))")]
    private static partial Regex Subtraction();

    [GeneratedRegex(@"-(?=[0-9.])")]
    private static partial Regex Sign();
}
