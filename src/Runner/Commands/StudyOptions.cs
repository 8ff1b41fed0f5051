using System.CommandLine;
using System.CommandLine.Parsing;
using SimFarm.Estimators.Methods;
using SimFarm.Scenarios;
using SimFarm.Scenarios.Studies;
using SimFarm.Scenarios.Text;
using SimFarm.SimRunner.Engine;
using SimFarm.SimRunner.Scripts;

namespace SimFarm.SimRunner.Commands;

/// <summary>The options that several of the commands for studies share.</summary>
internal sealed class StudyOptions(MethodCatalog methods)
{
    public Option<long?> Replications { get; } = new("--replications")
    {
        Description = "Replications in each cell, in place of the file's.",
        HelpName = "N",
        CustomParser = result => (long?)Whole(result, 1, Limits.Replications),
    };

    public Option<ulong?> Seed { get; } = new("--seed")
    {
        Description = "The seed, in place of the file's.",
        HelpName = "N",
        CustomParser = result => (ulong?)Whole(result, 0, ulong.MaxValue),
    };

    public Option<bool> Fresh { get; } =
        new("--fresh") { Description = "Delete the folder's earlier work and start again." };

    public Option<int?> Threads { get; } = Count(
        "--threads", "Default: all CPUs, or those that Slurm gave. The results do not depend on it.", Farm.MostThreads);

    public static Argument<string> Folder() => new("DIR") { Description = "A results folder." };

    public static Option<string?> Out(string description) =>
        new("--out", "-o") { Description = description, HelpName = "DIR" };

    public static Option<int?> Count(string name, string description, long most) =>
        new(name) { Description = description, HelpName = "N", CustomParser = result => (int?)Whole(result, 1, most) };

    /// <summary>Opens a results folder, and says what its reader should know.</summary>
    public static ResultsFolder OpenResults(string path, MethodCatalog methods)
    {
        var folder = ResultsFolder.Open(path, methods);
        ConsoleNotes.Note(folder.Notes);
        return folder;
    }

    public static string DefaultFolder(Study study) => DefaultFolder(study.Name);

    public static string DefaultFolder(string name) => Path.Combine("results", name);

    public int ThreadsIn(ParseResult parsed) => parsed.GetValue(Threads) ?? Farm.DefaultThreads;

    public Study Read(string path, ParseResult parsed, ScriptSet? scripts = null)
    {
        var overrides = new StudyOverrides(parsed.GetValue(Replications), parsed.GetValue(Seed));
        Study study = StudyReader.Read(path, overrides, scripts?.Methods ?? methods, ThreadsIn(parsed));
        scripts?.Review(study.Cells[0].Estimators);
        return study;
    }

    private static decimal? Whole(ArgumentResult result, decimal least, decimal most)
    {
        var text = result.Tokens[0].Value;
        if (NumberText.TryParseWhole(text, out var number) && number >= least && number <= most)
        {
            return number;
        }

        result.AddError(
            $"{(result.Parent as OptionResult)?.Option.Name} takes a whole number from {least} to "
            + $"{most:N0}, not '{text}'.");
        return null;
    }
}
