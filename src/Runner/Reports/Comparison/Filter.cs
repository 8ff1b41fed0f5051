using System.Text.RegularExpressions;
using SimFarm.Estimators;
using SimFarm.Scenarios;
using SimFarm.Scenarios.Text;
using SimFarm.SimRunner.Measures;

namespace SimFarm.SimRunner.Reports.Comparison;

/// <summary>Conditions such as n=50,80, method!=gibbs and s>=40.</summary>
internal static partial class Filter
{
    private const string Option = "--where";

    public static List<SummaryRow> Apply(IReadOnlyList<SummaryRow> rows, IEnumerable<string> conditions)
    {
        var dimensions = new Dimensions(rows);
        List<Func<SummaryRow, bool>> tests = [.. conditions.Select(condition => Parse(condition, dimensions, rows))];
        List<SummaryRow> kept = [.. rows.Where(row => tests.TrueForAll(test => test(row)))];
        return kept.Count > 0 || tests.Count == 0
            ? kept
            : throw new InputException($"{Option}: no result meets all the conditions.");
    }

    /// <summary>Splits at the commas that are outside brackets, so that future(3, 18) stays whole.</summary>
    public static IEnumerable<string> Items(string list) =>
        Item().Matches(list).Select(item => item.Value.Trim()).Where(item => item.Length > 0);

    private static Func<SummaryRow, bool> Parse(string condition, Dimensions dimensions, IReadOnlyList<SummaryRow> rows)
    {
        if (Condition().Match(condition) is not { Success: true, Groups: var parts })
        {
            throw new InputException(
                $"{Option}: {condition.Quoted()} is no condition. Write n=50,80 or method!=mle or \"n>=50\".");
        }

        var (name, relation, values) = (parts[1].Value, parts[2].Value, parts[3].Value);
        Dimension dimension = dimensions.Find(name) ?? throw dimensions.Unknown(name, Option, []);
        if (dimension.Role == Role.Measure)
        {
            throw new InputException($"{Option}: choose measures with --measures.");
        }

        if (relation is not ("=" or "==" or "!="))
        {
            return Ordered(dimension, relation, values, rows);
        }

        string[] known = [.. rows.Select(dimension.Plain).Where(text => text.Length > 0).Distinct()];
        var synonyms = new Synonyms(dimension.Name, known);
        var chosen = (synonyms.Find(values).Any() ? [values] : Items(values)).SelectMany(Spellings).ToHashSet();

        IEnumerable<string> Spellings(string value) => synonyms.Find(value).ToList() is [_, ..] found
            ? found
            : throw new InputException($"{Option}: no result has {dimension.Name} {value.Quoted()}."
                + Spelling.Hint(value, known));

        // Choosing a prior keeps the MLE, which has none, as the thing to compare with.
        return row => (dimension.Role == Role.Estimator && dimension.Value(row) is null)
            || chosen.Contains(dimension.Plain(row)) == (relation != "!=");
    }

    private static Func<SummaryRow, bool> Ordered(
        Dimension dimension, string relation, string limit, IReadOnlyList<SummaryRow> rows)
    {
        if (!NumberText.TryParse(limit, out double bound) || rows.All(row => dimension.Number(row) is null))
        {
            throw new InputException(
                $"{Option}: {relation} compares numbers, but got {dimension.Name} and {limit.Quoted()}.");
        }

        return relation switch
        {
            "<" => row => dimension.Number(row) < bound,
            "<=" => row => dimension.Number(row) <= bound,
            ">" => row => dimension.Number(row) > bound,
            _ => row => dimension.Number(row) >= bound,
        };
    }

    [GeneratedRegex(@"^\s*([^<>=!]+?)\s*(!=|<=|>=|==|=|<|>)\s*(\S.*)$")]
    private static partial Regex Condition();

    [GeneratedRegex(@"(?:[(\[](?<open>)|[)\]](?<-open>)|(?(open).|[^,]))+")]
    private static partial Regex Item();
}
