using SimFarm.Scenarios;
using SimFarm.SimRunner.Engine;
using SimFarm.SimRunner.Measures;
using SimFarm.SimRunner.Reports.Comparison;
using SimFarm.SimRunner.Storage;

namespace SimFarm.SimRunner.Reports;

internal static class StudyFindings
{
    /// <summary>
    /// What a results folder holds so far. Estimators are paired only if it has all the replications of a finished
    /// study.
    /// </summary>
    public static Findings Of(ResultsFolder folder, IReadOnlyList<SummaryRow>? only = null)
    {
        IReadOnlyList<SummaryRow> rows = only ?? Rows(folder);
        bool isPaired = folder.IsComplete && rows.DistinctBy(row => (row.Key?.Series, row.Replications)).All(row =>
            row.Key is { } key && folder.Store.CountMissing(key.Series, new Stretch(0, row.Replications)) == 0);
        Findings findings = Unpaired(rows, folder.Manifest);
        return isPaired ? findings with { Replicates = row => Replicates(folder, row) } : findings;
    }

    public static Findings Unpaired(IReadOnlyList<SummaryRow> rows, Manifest? manifest) => new(rows)
    {
        Level = manifest?.Level,
        Reference = Efficiencies.ReferenceIn(rows),

        // A sweep hides the column of its name, and a later release may know more measures.
        Wanted = manifest?.Measures?.Split(',').Select(Measure.Find).OfType<Measure>()
            .Where(measure => !rows.Take(1).SelectMany(row => row.Design).Any(
                setting => setting.Key.Equals(measure.Name, StringComparison.OrdinalIgnoreCase)))
            .ToList() is { Count: > 0 } wanted ? wanted : null,
    };

    public static List<SummaryRow> Rows(ResultsFolder folder) =>
        folder.Rows.Where(row => row.Replications > 0).ToList() is { Count: > 0 } rows
            ? rows
            : throw new InputException(
                $"{folder.Path} has no results yet. `simfarm status` shows how far the study is.");

    private static IEnumerable<Replicate> Replicates(ResultsFolder folder, SummaryRow row)
    {
        foreach (var (_, value, upper, realised, _) in folder.Replications(row))
        {
            for (int i = 0; i < value.Length; i++)
            {
                yield return new Replicate(
                    value.Span[i], upper.IsEmpty ? double.NaN : upper.Span[i], row.Truth ?? realised.Span[i]);
            }
        }
    }
}
