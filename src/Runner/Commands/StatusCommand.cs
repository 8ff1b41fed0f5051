using SimFarm.Estimators.Methods;
using SimFarm.SimRunner.Cluster;
using SimFarm.SimRunner.Engine;

namespace SimFarm.SimRunner.Commands;

internal static class StatusCommand
{
    public static Subcommand Create(MethodCatalog methods)
    {
        var path = StudyOptions.Folder();
        var command = new Subcommand(
            "status",
            "Show how far a study is and how long it has to go, here or on a cluster.",
            "simfarm status results/study")
        {
            path,
        };
        command.SetAction(
            parsed => FolderStatus.Write(ResultsFolder.Open(parsed.GetRequiredValue(path), methods), Console.Out));
        return command;
    }
}
