using System.CommandLine;
using SimFarm.Estimators;
using SimFarm.Scenarios;
using SimFarm.Scenarios.Text;
using SimFarm.SimRunner.Examples;
using SimFarm.SimRunner.Files;

namespace SimFarm.SimRunner.Commands;

internal static class NewCommand
{
    private const string DefaultExample = "study";
    private const string StandardOutput = "-";

    public static Subcommand Create()
    {
        var what = new Argument<string?>("EXAMPLE")
        {
            Description = "study (the default), analysis or plan for a starter, "
                + "or an example from 'simfarm list examples'.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var where = new Argument<string?>("FILE")
        {
            Description = "The file to write, by default EXAMPLE.yaml. With - it is printed instead.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var force = new Option<bool>("--force") { Description = "Replace files that are already there." };
        var command = new Subcommand(
            "new",
            "Write a commented starter file, or a shipped example with its data.",
            "simfarm new", "simfarm new my-study.yaml", "simfarm new analysis", "simfarm new gupta-2024")
        {
            what, where, force,
        };
        command.SetAction(
            parsed => Write(parsed.GetValue(what) ?? DefaultExample, parsed.GetValue(where), parsed.GetValue(force)));
        return command;
    }

    private static void Write(string name, string? target, bool force)
    {
        // A lone file name asks for the example of that name, or else for the study starter.
        if (target is null
            && (name == StandardOutput || Path.GetExtension(name).ToLowerInvariant() is ".yaml" or ".yml"))
        {
            (target, name) = (name, Find(Path.GetFileNameWithoutExtension(name))?.Name ?? DefaultExample);
        }

        Example example = Find(name) ?? throw new InputException(
            $"There is no example {name.Quoted()}.{Spelling.Hint(name, Example.All.Select(known => known.Name))} "
            + "To name a new study, end the name with .yaml.");
        string fileName = $"{example.Name}.yaml";
        if (target == StandardOutput)
        {
            Console.Out.Write(example.Files(fileName)[0].Text);
            return;
        }

        target = target is null || Directory.Exists(target) || Path.EndsInDirectorySeparator(target)
            ? Path.Join(target, fileName)
            : target;
        (string Path, string Text)[] files = [.. example.Files(Path.GetFileName(target))
            .Select(file => (Path.Join(Path.GetDirectoryName(target), file.Path), file.Text))];
        if (!force && files.FirstOrDefault(file => WouldLose(file.Path, file.Text)).Path is { } taken)
        {
            throw new InputException(
                $"{taken}: this file exists, so nothing was written. Choose another name, or add --force.");
        }

        foreach ((string path, string text) in files)
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
            AtomicFile.WriteTextThrough(path, text);
        }

        Console.Error.WriteLine(
            $"Wrote {files.Select(file => file.Path).Listed()}. Next: simfarm {example.Command} {target}");
    }

    private static Example? Find(string name) =>
        Example.All.FirstOrDefault(example => Keys.Fold(example.Name) == Keys.Fold(name));

    private static bool WouldLose(string path, string text) =>
        new FileInfo(path) is { Exists: true, Length: > 0 } file
            && (file.Length > Limits.YamlBytes || File.ReadAllText(path) != text);
}
