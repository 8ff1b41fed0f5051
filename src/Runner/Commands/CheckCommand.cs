using System.CommandLine;
using SimFarm.Estimators.Methods;
using SimFarm.SimRunner.Reports;

namespace SimFarm.SimRunner.Commands;

internal static class CheckCommand
{
    public static Subcommand Create(MethodCatalog methods)
    {
        var file = new Argument<string>("STUDY") { Description = "A study file." };
        var all =
            new Option<bool>("--all") { Description = $"List every cell, not only the first {StudyPreview.FewCells}." };
        var options = new StudyOptions(methods);
        var with = new ScriptOptions(methods);
        var command = new Subcommand(
            "check",
            "Validate a study, list its cells, and estimate its time and disk space. Writes nothing.",
            "simfarm check study.yaml",
            "simfarm check study.yaml --replications 100000 --threads 64")
        {
            file, options.Threads, options.Replications, options.Seed, all,
        };
        with.AddTo(command);
        command.SetAction(parsed =>
        {
            using var scripts = with.Load(parsed);
            var study = options.Read(parsed.GetRequiredValue(file), parsed, scripts);
            StudyPreview.Write(study, options.ThreadsIn(parsed), parsed.GetValue(all), Console.Out);
        });
        return command;
    }
}
