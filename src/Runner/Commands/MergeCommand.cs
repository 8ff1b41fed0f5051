using SimFarm.Estimators.Methods;
using SimFarm.SimRunner.Cluster;
using SimFarm.SimRunner.Hosting;

namespace SimFarm.SimRunner.Commands;

internal static class MergeCommand
{
    public static Subcommand Create(MethodCatalog methods)
    {
        var path = StudyOptions.Folder();
        var command = new Subcommand(
            "merge",
            "Summarise the replications that the shards wrote. "
                + "If some are missing, name their shards and write partial.csv.",
            "simfarm merge results/study")
        {
            path,
        };
        command.SetAction(parsed =>
        {
            var folder = StudyOptions.OpenResults(parsed.GetRequiredValue(path), methods);
            WorkerHost.Run(cancel => Merger.Merge(folder, Console.Out, cancel));
        });
        return command;
    }
}
