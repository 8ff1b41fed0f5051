using System.Text.Json;
using SimFarm.Estimators.Simulation;
using SimFarm.SimRunner.Measures;
using SimFarm.SimRunner.Storage;

namespace SimFarm.SimRunner.Engine;

/// <summary>
/// Most of a short run is the first use of the host, JSON and Parquet, while their code is loaded and compiled. This takes them
/// through the motions in memory, on a spare core, while the study is being read.
/// </summary>
internal static class Rehearsal
{
    public static void Start()
    {
        if (Environment.ProcessorCount > 1)
        {
            _ = Task.Run(Perform);
        }
    }

    private static void Perform()
    {
        WorkerHost.Build(_ => { }).Dispose();
        JsonSerializer.Serialize(new Manifest("", 0, "", 0, "", 0, 0, 0, 0, false, 0, ""), ManifestJson.Default.Manifest);
        var block = new Block(0, 0, [new OutputColumn([0], null, null, [default], [default])]);
        new PartEncoder().Encode([block], new MemoryStream());
        var figures = new Dictionary<string, Figure>();
        SummaryRow row = new(0, [], "", null, "", null, null, 0, 0, 0, new Dictionary<string, long>(), figures, null);
        SummaryParquet.Write([row], new MemoryStream());
    }
}
