using System.Text.Json;
using Parquet;
using SimFarm.Estimators.Simulation;
using SimFarm.SimRunner.Measures;
using SimFarm.SimRunner.Reports;
using SimFarm.SimRunner.Storage;

namespace SimFarm.SimRunner.Engine;

/// <summary>
/// Most of a short run is the first use of the host, JSON, Parquet and the tables, while their code is loaded and compiled.
/// This takes them through the motions in memory, on a spare core, while the study is read and run.
/// </summary>
internal static class Rehearsal
{
    /// <summary>Nothing needs to wait for it.</summary>
    public static Task Start() => Environment.ProcessorCount > 1 ? Task.Run(Perform) : Task.CompletedTask;

    private static void Perform()
    {
        WorkerHost.Build(_ => { }).Dispose();
        JsonSerializer.Serialize(new Manifest("", 0, "", 0, "", 0, 0, 0, 0, false, 0, ""), ManifestJson.Default.Manifest);
        StoreAndRead(new Block(0, 0, [new OutputColumn([0], null, null, [default], [default])]));
        Summarise();
    }

    private static void StoreAndRead(Block block)
    {
        using var part = new MemoryStream();
        new PartEncoder().Encode([block], part);
        using var group = ParquetReader.CreateAsync(part).Await().OpenRowGroupReader(0);
        new NullableColumn<double>(group, PartSchema.Estimate).Dispose();
        new NullableColumn<int>(group, PartSchema.Cautions).Dispose();
        new NullableColumn<ReadOnlyMemory<char>>(group, PartSchema.Status).Dispose();
    }

    private static void Summarise()
    {
        var measures = new PointMeasures();
        measures.Add(1, 0);
        measures.Add(2, 0);
        KeyValuePair<string, object>[] design = [new("family", "weibull"), new("n", 1), new("true_shape", 1.0)];
        Dictionary<string, long> failures = [];
        SummaryRow row = new(1, design, "mle", null, "shape", null, null, 0, 2, 0, failures, measures.Figures, null);
        SummaryCsv.Write([row], new MemoryStream());
        SummaryParquet.Write([row], new MemoryStream());
        TextSummary.Write([row, row with { Method = "mps" }], TextWriter.Null);
    }
}
