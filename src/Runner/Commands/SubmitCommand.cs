using System.CommandLine;
using System.CommandLine.Parsing;
using SimFarm.Estimators.Methods;
using SimFarm.Scenarios;
using SimFarm.Scenarios.Studies;
using SimFarm.SimRunner.Cluster;
using SimFarm.SimRunner.Engine;
using SimFarm.SimRunner.Hosting;
using SimFarm.SimRunner.Reports;
using SimFarm.SimRunner.Storage;

namespace SimFarm.SimRunner.Commands;

internal static class SubmitCommand
{
    public static Subcommand Create(MethodCatalog methods)
    {
        var file = new Argument<string>("STUDY") { Description = "A study file." };
        var passed =
            new Argument<string[]>("SBATCH OPTIONS") { Description = "After --: passed to sbatch as they are." };
        var shards = StudyOptions.Count("--shards", "How many array tasks share the work.", Shard.MostShards);
        var atOnce = StudyOptions.Count("--at-once", "The most tasks that may run together.", Shard.MostShards);
        var folder = StudyOptions.Out("The study's own folder, which every node must see. Default: results/<name>.");
        var wait =
            new Option<bool>("--wait") { Description = "Return when the jobs have ended, and show the results." };
        var dryRun = new Option<bool>("--dry-run")
        {
            Description = "Show the job scripts and sbatch commands, and change nothing.",
        };
        var options = new StudyOptions(methods);
        shards.Required = true;
        var with = new ScriptOptions(methods);
        var command = new Subcommand(
            "submit",
            "Run a study on Slurm as a job array and a merge job. Repeating it submits only what is missing.",
            "simfarm submit study.yaml --shards 20",
            "simfarm submit study.yaml --shards 20 --wait -- --partition=short --cpus-per-task=8 --time=2:00:00")
        {
            file, passed, shards, folder, wait, dryRun, atOnce, options.Replications, options.Seed, options.Fresh,
        };
        command.OtherOptions = "Options for sbatch go after --.";
        with.AddTo(command);
        command.SetAction(parsed =>
        {
            var sbatchOptions = parsed.GetValue(passed) ?? [];
            if (sbatchOptions.Length > parsed.Tokens.SkipWhile(token => token.Type != TokenType.DoubleDash)
                .Skip(1).Count())
            {
                throw new InputException($"'{sbatchOptions[0]}' is not an option of `submit`. {command.OtherOptions}");
            }

            // The scripts are only checked here, so their interpreters need not stay for the wait.
            Study study;
            using (var scripts = with.Load(parsed))
            {
                study = options.Read(parsed.GetRequiredValue(file), parsed, scripts);
            }

            var layout = new FolderLayout(parsed.GetValue(folder) ?? StudyOptions.DefaultFolder(study));
            FolderClaim.RefuseIfForeign(layout);
            var manifest = Manifest.Of(study, parsed.GetValue(shards)!.Value);
            var jobs = new SlurmJobs(layout, manifest, sbatchOptions, parsed.GetValue(atOnce))
            {
                RunOptions = with.ForJob(
                    parsed,
                    ScriptedMethod.SourcesOf(study).Select(script => script.Path),
                    Path.GetFullPath(layout.ScriptsOf(manifest))),
            };
            var slurm = SlurmClient.Chosen(Environment.GetEnvironmentVariable);
            var submission = new Submission(study, layout, jobs, slurm, parsed.GetValue(options.Fresh));
            if (parsed.GetValue(dryRun))
            {
                submission.Describe(Console.Out);
                return;
            }

            submission.Send(Console.Out, Console.Error);
            if (parsed.GetValue(wait))
            {
                WorkerHost.Run(cancel =>
                {
                    submission.Wait(cancel);

                    // If the merge job wrote nothing, merging here either does it or says what is missing.
                    var results = ResultsFolder.Open(layout.Root, methods);
                    if (File.Exists(layout.SummaryParquet))
                    {
                        EndOfRun.Write(results.Rows, layout, Console.Out);
                    }
                    else
                    {
                        Merger.Merge(results, Console.Out, cancel);
                    }
                });
            }
        });
        return command;
    }
}
