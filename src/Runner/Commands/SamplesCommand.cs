using System.CommandLine;
using SimFarm.Estimators;
using SimFarm.Estimators.Methods;
using SimFarm.Scenarios;
using SimFarm.Scenarios.Studies;
using SimFarm.SimRunner.Files;
using SimFarm.SimRunner.Formatting;
using SimFarm.SimRunner.Hosting;
using SimFarm.SimRunner.Samples;

namespace SimFarm.SimRunner.Commands;

internal static class SamplesCommand
{
    public static Subcommand Create(MethodCatalog methods)
    {
        var file = new Argument<string>("STUDY") { Description = "A study file." };
        var output = new Option<string>("--out", "-o")
        {
            Description = "The file to write, ending in .parquet or .csv.",
            HelpName = "FILE",
            Required = true,
        };

        // The samples do not depend on the methods, so a study may name functions of a script that is not at hand.
        var options = new StudyOptions(new MethodCatalog(methods.All)
        {
            StandIn = name => new UserMethod(new AbsentCode(name, "", ""), CellFacts.None),
        });
        var command = new Subcommand(
            "samples",
            "Write the very samples that `run` uses, for another program to read.",
            "simfarm samples study.yaml --out samples.parquet",
            "simfarm samples study.yaml --replications 100 --out samples.csv")
        {
            file, output, options.Replications, options.Seed,
        };
        command.SetAction(parsed =>
        {
            string path = parsed.GetRequiredValue(output);
            bool isCsv = IsCsv(path);
            Study study = options.Read(parsed.GetRequiredValue(file), parsed);
            var samples = new SampleFile(study);
            Action<Stream, CancellationToken> write = isCsv ? samples.WriteCsv : samples.WriteParquet;
            WorkerHost.Run(cancel => AtomicFile.WriteThrough(path, stream => write(stream, cancel)));
            Console.WriteLine($"{path}: {Wording.Count(study.Cells.Count, "cell")} × "
                + $"{Wording.Count(study.Replications.Maximum, "replication")}, {Wording.Count(samples.Rows, "row")}.");
        });
        return command;
    }

    /// <exception cref="InputException">The samples cannot go to this path.</exception>
    private static bool IsCsv(string path)
    {
        string ending = Path.GetExtension(path).ToUpperInvariant();
        return ending is not (".CSV" or ".PARQUET") || Directory.Exists(path)
            ? throw new InputException($"--out takes a file whose name ends in .parquet or .csv, not '{path}'.")
            : Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path))) ? ending == ".CSV"
            : throw new InputException($"{path}: there is no folder {Path.GetDirectoryName(path)}.");
    }
}
