using System.CommandLine.Parsing;
using System.Text.RegularExpressions;
using SimFarm.Estimators;
using SimFarm.Estimators.Methods;
using SimFarm.Scenarios;
using SimFarm.Scenarios.Analyses;
using SimFarm.Scenarios.Designs;
using SimFarm.Scenarios.Studies;
using SimFarm.SimRunner.Commands;
using SimFarm.SimRunner.Tests.Support;
using Workspace = SimFarm.SimRunner.Tests.Support.Workspace;

namespace SimFarm.SimRunner.Tests.Manual;

/// <summary>
/// Does what a reader of one page would do, block by block, in an empty folder with a copy of scenarios/:
/// a block that starts with <c># NAME.ext</c> is saved under that name; other <c>yaml</c> replaces keys of the latest
/// saved file; <c>console</c> is run, and must print what it shows, with <c>...</c> for anything; <c>sh</c> is only
/// parsed. The functions of a saved R script may be methods.
/// </summary>
internal sealed partial class Walkthrough : IDisposable
{
    private readonly Workspace workspace = new();
    private readonly List<Method> scripted = [];
    private string latestYaml =
        "family: weibull\ntheta: {shape: 1.5, scale: 2}\ncensoring: {scheme: type-2, n: 20, r: 15}";

    public Walkthrough()
    {
        foreach (string file in Directory.EnumerateFiles(
            Repository.PathOf("scenarios"), "*", SearchOption.AllDirectories))
        {
            workspace.Write(Path.GetRelativePath(Repository.Root, file), File.ReadAllText(file));
        }

        workspace.Environment["PATH"] = Path.GetDirectoryName(Workspace.Executable) + Path.PathSeparator
            + Environment.GetEnvironmentVariable("PATH");
    }

    public void Follow(CodeBlock block)
    {
        string name = FileName().Match(block.Text).Groups[1].Value;
        if (block.Language == "yaml")
        {
            latestYaml = name == "" ? latestYaml : block.Text;
            Read(block, name == "" ? "fragment.yaml" : name, Overlay(latestYaml, block.Text));
        }
        else if (name != "")
        {
            workspace.Write(name, block.Text + "\n");
            scripted.AddRange(RFunction().Matches(block.Text)
                .Select(function => new UserMethod(new AbsentCode(function.Value, name, ""), CellFacts.None)));
        }
        else if (block.Language == "console")
        {
            Array.ForEach(Prompt().Split(JoinLines(block.Text))[1..], step => Run(block, step.Split('\n')));
        }
        else if (block.Language is "sh" or "bash")
        {
            foreach (Match line in Invocation().Matches(JoinLines(block.Text)))
            {
                Parse(block, line.Groups[1].Value);
            }
        }
    }

    public void Dispose() => workspace.Dispose();

    private static void Parse(CodeBlock block, string arguments)
    {
        var parsed = CommandList.Create(MethodCatalog.BuiltIn, "simfarm").Parse(arguments);

        // The parser takes an unknown option for a file name.
        string[] faults =
        [
            .. parsed.Errors.Select(error => error.Message),
            .. parsed.Tokens.TakeWhile(token => token.Type != TokenType.DoubleDash)
                .Where(token => token is { Type: TokenType.Argument, Value: ['-', '-', ..] })
                .Select(token => $"There is no option {token}."),
        ];
        Assert.True(faults.Length == 0, $"{block.Place}: simfarm {arguments}\n{string.Join('\n', faults)}");
    }

    private static string JoinLines(string commands) =>
        FromSource().Replace(commands.Replace(" \\\n", " ", StringComparison.Ordinal), "simfarm");

    private static string Overlay(string file, string fragment) => file == fragment ? file : string.Join('\n', [
        fragment,
        .. Section().Matches(file)
            .Where(old => !Section().Matches(fragment).Any(given => given.Groups[1].Value == old.Groups[1].Value))
            .Select(old => old.Value)]);

    private static string Squeeze(string line) => Spaces().Replace(line, " ").Trim();

    private void Read(CodeBlock block, string name, string text)
    {
        string path = workspace.Write(name, text + "\n");
        string[] keys = [.. Section().Matches(text).Select(section => section.Groups[1].Value)];
        try
        {
            _ = keys.Contains("design") ? DesignReader.Read(path)
                : keys.Contains("data") ? AnalysisReader.Open(path)
                : (object)StudyReader.Read(path, methods: new([.. MethodCatalog.BuiltIn.All, .. scripted]));
        }
        catch (InputException error)
        {
            Assert.Fail($"{block.Place}: {error.Message}");
        }
    }

    private void Run(CodeBlock block, string[] step)
    {
        if (step[0].EndsWith(".R", StringComparison.Ordinal))
        {
            OutsideProgram.Require("Rscript");
        }

        Outcome outcome = workspace.RunProgram(OutsideProgram.Require("sh"), "-c", step[0]);
        string report = $"$ {step[0]}\n{outcome.Error}{outcome.Output}";
        int expected = step is [_, var first, ..] && first.StartsWith("error:", StringComparison.Ordinal) ? 2 : 0;
        Assert.True(outcome.ExitCode == expected, $"{block.Place}: exit {outcome.ExitCode}\n{report}");

        string[] printed = [.. $"{outcome.Error}\n{outcome.Output}".Split('\n').Select(Squeeze)];
        foreach (string shown in step.Skip(1).Select(Squeeze))
        {
            var pattern = new Regex(
                $"^{string.Join(".*", shown.Split("...").Select(part => Regex.Escape(part.Trim())))}$");
            Assert.True(
                printed.Any(pattern.IsMatch), $"{block.Place}: this line was not printed:\n{shown}\n\n{report}");
        }
    }

    [GeneratedRegex(@"\A# ([\w./-]+\.[a-zR]+)\n")]
    private static partial Regex FileName();

    [GeneratedRegex(@"^\w+(?= <- function)", RegexOptions.Multiline)]
    private static partial Regex RFunction();

    // A top-level key of a YAML file, with the lines that belong to it.
    [GeneratedRegex(@"^([a-z-]+):.*(\n(?![a-z]).*)*", RegexOptions.Multiline)]
    private static partial Regex Section();

    [GeneratedRegex(@"^\$ ", RegexOptions.Multiline)]
    private static partial Regex Prompt();

    [GeneratedRegex(@"dotnet run [^\n]*--project src/SimRunner[^\n]*? --(?= )")]
    private static partial Regex FromSource();

    [GeneratedRegex(@"^(?:\$ )?(?:\w+=\S+ )*simfarm ([^\n#|>&;]+)", RegexOptions.Multiline)]
    private static partial Regex Invocation();

    [GeneratedRegex(@"\s+")]
    private static partial Regex Spaces();
}
