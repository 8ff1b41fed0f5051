using SimFarm.SimRunner.Formatting;
using SimFarm.SimRunner.Measures;

namespace SimFarm.SimRunner.Engine;

/// <summary>Tells where cells stand after <paramref name="count"/> replications, the end of a round.</summary>
internal sealed class CellJudge(Workload workload, Tallies tallies, Pairing pairing, StoppingRule rule, long count)
{
    public bool IsWhole(int cell) => Measures(cell).All(row => row.Replications == count);

    public bool HasEnded(int cell) =>
        count == workload.Whole.End || (IsWhole(cell) && Measures(cell).All(row => rule.Shortfall(row) is null));

    /// <summary>The values of the cell's series, under its own labels.</summary>
    public List<SummaryRow> Rows(int index)
    {
        var cell = workload.Study.Cells[index];
        var design = CellDesign.Of(workload.Study, cell);
        List<SummaryRow> rows = [];
        foreach (var (estimator, series) in workload.Estimators.Zip(workload.SeriesOf(index)))
        {
            // Not in the series, which a search from the same numbers typed by hand would share.
            var truthNotice = estimator.Method.Search.UsesTruth ? OutcomeWords.UsesTruth : null;
            rows.AddRange(Measures(index, series).Select((row, i) => row with
            {
                Cell = cell.Number,
                Design = design,
                Method = estimator.Method.Label,
                Prior = estimator.Prior?.Name,
                Target = estimator.Outputs[i].Target.Text,
                Loss = estimator.Outputs[i].Loss?.Text,
                Interval = estimator.Outputs[i].Interval?.Name,
                Level = workload.Study.Levels.Count > 1 ? estimator.Outputs[i].Level : null,
                Warning = Joined(Shortfall(row), Joined(truthNotice, row.Warning)),
                Key = new RowKey(series.Key, i),
            }));
        }

        return rows;
    }

    private static string? Joined(string? first, string? second) =>
        first is null || second is null ? first ?? second : $"{first}; {second}";

    private IEnumerable<SummaryRow> Measures(int cell) =>
        workload.SeriesOf(cell).SelectMany(series => Measures(cell, series));

    private IEnumerable<SummaryRow> Measures(int cell, Series series) =>
        pairing.AddedTo(tallies[series].RowsAt(count), cell, series);

    private string? Shortfall(SummaryRow row) => row.Replications < count
        ? $"unfinished: {row.Replications} of {(workload.StopsAtPrecision ? "at most " : "")}{count} replications"
        : rule.Shortfall(row);
}
