using System.CommandLine;
using SimFarm.Estimators.Methods;
using SimFarm.Scenarios;
using SimFarm.Scenarios.Studies;
using SimFarm.SimRunner.Engine;
using SimFarm.SimRunner.Hosting;
using SimFarm.SimRunner.Storage;

namespace SimFarm.SimRunner.Commands;

internal static class RunCommand
{
    public static Subcommand Create(MethodCatalog methods)
    {
        var files = new Argument<string[]>("STUDY")
        {
            Description = "One or more study files.",
            Arity = ArgumentArity.OneOrMore,
        };
        var folder = StudyOptions.Out(
            "The study's own folder. Default: results/<name>. Several studies go to DIR/<name>.");
        var share =
            new Option<string?>("--shard") { Description = "Do only share I of N, counted from 0.", HelpName = "I/N" };
        var options = new StudyOptions(methods);
        var with = new ScriptOptions(methods);
        var command = new Subcommand(
            "run",
            "Run a study, or carry on with one that was interrupted or extended.",
            "simfarm run study.yaml",
            "simfarm run study.yaml --replications 100 --out trial",
            "simfarm run study.yaml --with mine.R",
            "simfarm run study.yaml --shard 0/4")
        {
            files, folder, options.Threads, options.Replications, options.Seed, share, options.Fresh,
        };
        with.AddTo(command);
        command.SetAction(parsed =>
        {
            Shard? shard = parsed.GetValue(share) is { } text ? Shard.Parse(text) : null;
            var fresh = parsed.GetValue(options.Fresh);
            if (fresh && shard is { Count: > 1 })
            {
                throw new InputException(
                    "--fresh with --shard would delete the other shards' work. Give the shards a new --out.");
            }

            // Every file is read before any work starts, so that a slip in the last does not show only in the morning.
            var paths = parsed.GetRequiredValue(files);
            using var scripts = with.Load(parsed);
            var studies = Array.ConvertAll(paths, path => options.Read(path, parsed, scripts));
            var host = new WorkerHost(parsed.GetValue(options.Threads));
            var runs = studies.Zip(Folders(studies, parsed.GetValue(folder)))
                .Select(pair => new StudyRun(pair.First, pair.Second, host.Settings.Threads, shard, fresh)).ToList();
            host.Run(context => new RunWorker(context, runs));
        });
        return command;
    }

    private static List<FolderLayout> Folders(Study[] studies, string? folder)
    {
        var names = studies.CountBy(study => study.Name, StringComparer.OrdinalIgnoreCase);
        if (names.FirstOrDefault(name => name.Value > 1).Key is { } twice)
        {
            throw new InputException(
                $"Two of the studies are named '{twice}' and would share a folder. Give each a `name` of its own.");
        }

        List<FolderLayout> layouts = [.. studies.Select(study => new FolderLayout(
            folder is null ? StudyOptions.DefaultFolder(study)
            : studies.Length == 1 ? folder
            : Path.Combine(folder, study.Name)))];
        layouts.ForEach(FolderClaim.RefuseIfForeign);
        return layouts;
    }
}
