using SimFarm.Estimators.Methods;
using SimFarm.SimRunner.Engine;
using SimFarm.SimRunner.Reports;

namespace SimFarm.SimRunner.Commands;

internal static class ReplayCommand
{
    public static Subcommand Create(MethodCatalog methods)
    {
        var path = StudyOptions.Folder();
        var cell = StudyOptions.Count("--cell", "The cell, counted from 1 as in the summary.", int.MaxValue);
        var replication = StudyOptions.Count(
            "--replication", "The replication, counted from 1 as in the stored files.", int.MaxValue);
        cell.Required = replication.Required = true;
        var with = new ScriptOptions(methods);
        var command = new Subcommand(
            "replay",
            "Show one replication: its sample, each fit, and why one failed.",
            "simfarm replay results/study --cell 2 --replication 417")
        {
            path, cell, replication,
        };
        with.AddTo(command);
        command.SetAction(parsed =>
        {
            var folder = StudyOptions.OpenResults(parsed.GetRequiredValue(path), methods);
            using var scripts = with.Load(parsed, showsAll: true);
            var withScripts = scripts.IsEmpty ? null : folder.Record.ReadWith(scripts.Methods, Farm.DefaultThreads);
            Replay.Write(
                folder, parsed.GetValue(cell)!.Value, parsed.GetValue(replication)!.Value, Console.Out, withScripts);
        });
        return command;
    }
}
