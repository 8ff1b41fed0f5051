using SimFarm.Scenarios;
using SimFarm.Scenarios.Text;
using SimFarm.SimRunner.Formatting;
using SimFarm.SimRunner.Measures;
using SimFarm.SimRunner.Reports.Comparison;

namespace SimFarm.SimRunner.Reports.Audit;

/// <summary>Finds the row of the results that a published value is about.</summary>
internal sealed class Matcher
{
    private readonly PublishedFile file;
    private readonly IReadOnlyList<SummaryRow> rows;
    private readonly Dimensions dimensions;
    private readonly List<Dictionary<string, HashSet<int>>> rowsByValue;
    private readonly List<Synonyms> synonyms;

    public Matcher(PublishedFile file, IReadOnlyList<SummaryRow> rows, Dimensions dimensions)
    {
        (this.file, this.rows, this.dimensions) = (file, rows, dimensions);
        rowsByValue =
        [
            .. file.Keys.Select(key => Enumerable.Range(0, rows.Count).GroupBy(index => key.Plain(rows[index]))
                .ToDictionary(same => same.Key, same => same.ToHashSet())),
        ];
        synonyms = [.. file.Keys.Zip(rowsByValue, (key, values) => new Synonyms(key.Name, values.Keys))];
    }

    /// <summary>
    /// The row, or else why there is none. An empty key matches anything, as long as one value remains.
    /// </summary>
    public (SummaryRow? Row, string? Reason) Find(PublishedValue published)
    {
        List<HashSet<int>> sets = [];
        foreach (var (index, text) in published.Keys.Index().Where(key => key.Item.Length > 0))
        {
            List<HashSet<int>> own = [.. synonyms[index].Find(text).Select(value => rowsByValue[index][value])];
            if (own.Count == 0)
            {
                return (null, $"No result has {file.Keys[index].Name} {text.Quoted()}.");
            }

            sets.Add(own is [var only] ? only : [.. own.SelectMany(set => set)]);
        }

        List<SummaryRow> found =
        [
            .. (sets.MinBy(set => set.Count) ?? Enumerable.Range(0, rows.Count))
                .Where(index => sets.TrueForAll(set => set.Contains(index))).Order()
                .Select(index => rows[index]).Where(published.Measure.AppliesTo),
        ];
        return found.Count == 0 ? (null, "No result has this combination.") : (Single(found, published), null);
    }

    private SummaryRow Single(List<SummaryRow> found, PublishedValue published)
    {
        // Names may differ in case alone, and an empty key may mean that the setting does not apply.
        foreach (var (key, text) in file.Keys.Zip(published.Keys))
        {
            found = found.FindAll(row => key.Plain(row) == text) is { Count: > 0 } exact ? exact : found;
        }

        // The MLE is the same in every cell of a sweep.
        if (found.TrueForAll(row => published.Measure.Of(row) == published.Measure.Of(found[0])))
        {
            return found[0];
        }

        List<Dimension> open = [.. dimensions.All.Where(dimension => dimension.VariesIn(found))];
        var names = open.Where(dimension => dimension.Role != Role.Cell || open.Count == 1)
            .Select(dimension => dimension.Name);
        throw new Place(file.Path, published.Line).Error(
            $"{found.Count} results fit this value. They differ in {Wording.List(names)}: "
            + "say which is meant in a column of that name.");
    }
}
