using SimFarm.Estimators.Outcomes;
using SimFarm.SimRunner.Engine;
using SimFarm.SimRunner.Formatting;
using SimFarm.SimRunner.Measures;
using SimFarm.SimRunner.Storage;

namespace SimFarm.SimRunner.Reports;

/// <summary>The estimates behind summary rows, for programs that cannot read Parquet.</summary>
internal static class ReplicationList
{
    private static readonly string[] Columns =
    [
        "cell", "method", "prior", "target", "loss", "interval", "replication", "truth", "estimate", "lower", "upper",
        "status", "level",
    ];

    public static void Write(ResultsFolder folder, IReadOnlyList<SummaryRow> rows, TextWriter output)
    {
        int width = Columns.Length - (folder.Rows.Any(row => row.Level is not null) ? 0 : 1);
        using var csv = new CsvWriter(output);
        csv.WriteRow(Columns.Take(width));
        foreach (SummaryRow row in rows)
        {
            bool isPoint = row.Interval is null;
            foreach (ReplicationBatch batch in folder.Replications(row))
            {
                for (int i = 0; i < batch.Value.Length; i++)
                {
                    object? value = Cell(batch.Value.Span[i]);
                    ReadOnlySpan<object?> line =
                    [
                        row.Cell, row.Method, row.Prior, row.Target, row.Loss, row.Interval, batch.First + i + 1,
                        Cell(row.Truth ?? batch.Realised.Span[i]), isPoint ? value : null, isPoint ? null : value,
                        isPoint ? null : Cell(batch.Upper.Span[i]), batch.Status.Span[i].Name(), row.Level,
                    ];
                    csv.WriteValues(line[..width]);
                }
            }
        }
    }

    private static object? Cell(double value) => value switch
    {
        double.NaN => null,
        double.PositiveInfinity => CsvText.Infinity,
        double.NegativeInfinity => $"-{CsvText.Infinity}",
        _ => value,
    };
}
