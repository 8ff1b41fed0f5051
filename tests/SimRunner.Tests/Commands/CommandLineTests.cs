using System.CommandLine;
using SimFarm.SimRunner.Commands;
using SimFarm.SimRunner.Tests.Support;

namespace SimFarm.SimRunner.Tests.Commands;

public sealed class CommandLineTests
{
    [Fact]
    public void Help_OfEveryCommand_EndsWithExamplesThatParse()
    {
        var root = Root();
        foreach (var command in root.Subcommands.Cast<Subcommand>())
        {
            var help = new StringWriter();
            Assert.Equal(0, root.Parse([command.Name, "--help"]).Invoke(new InvocationConfiguration { Output = help }));
            foreach (var example in command.Examples)
            {
                Assert.Contains(example, help.ToString());
                var line =
                    example[example.IndexOf($"simfarm {command.Name}", StringComparison.Ordinal)..].Split(" > ")[0];
                Assert.Empty(root.Parse(line["simfarm ".Length..]).Errors);
            }
        }
    }

    [Fact]
    public void Program_WithTheNameOfACommand_StillHasThatCommand()
    {
        Command root = Root("new");
        Assert.Equal("simfarm", root.Name);
        Assert.Equal("new", root.Parse("new study.yaml").CommandResult.Command.Name);
        Assert.IsType<HelpWithExamples>(root.Parse("new --help").Action);
        Assert.Empty(root.Parse("--version").Errors);
    }

    [Fact]
    public void UnknownCommand_IsBadInput()
    {
        using var workspace = new Workspace();
        var outcome = workspace.Run("frobnicate");
        Assert.Equal((2, ""), (outcome.ExitCode, outcome.Output));
        Assert.Contains("frobnicate", outcome.Error);
    }

    [Fact]
    public void UnknownOption_IsRefusedByEveryCommand() => Assert.All(
        Root().Subcommands,
        command => Assert.StartsWith(
            $"'--frobnicate' is not an option of `{command.Name}`", Refusal($"{command.Name} --frobnicate")));

    [Theory]
    [InlineData("fit --famly=weibull times.csv", "'--famly' is not an option of `fit`. Did you mean '--family'?")]
    [InlineData("design plan.yaml --report --frobnicate", "'--frobnicate' is not")]
    [InlineData("table results -x", "'-x' is not")]
    [InlineData("submit study.yaml --shards 2 --partition=short", "Options for sbatch go after --.")]
    public void UnknownOption_IsNamedWhereverItStands(string line, string message) =>
        Assert.Contains(message, Refusal(line));

    [Theory]
    [InlineData("summarize a.csv --estimate b --truth -0.5")]
    [InlineData("submit study.yaml --shards 2 -- --partition=short")]
    [InlineData("new study -")]
    [InlineData("fit --frobnicate --help")]
    public void Dash_ThatStartsNoOption_IsLetThrough(string line) => Assert.Null(Refusal(line));

    [Fact]
    public void UnknownOption_IsBadInput()
    {
        using var workspace = new Workspace();
        var outcome = workspace.Run("check", "--frobnicate");
        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains("is not an option of `check`", outcome.Error);
    }

    [Fact]
    public void UnforeseenException_IsOneLineWithoutATrace()
    {
        var output = new StringWriter();
        var error = Record.Exception(() => Parallel.For(0, 2, _ => throw new InvalidOperationException("boom")));
        Assert.Equal(1, ErrorReport.Write(error, output));
        Assert.StartsWith("internal error: boom", Assert.Single(output.ToString().Trim().Split('\n')));
    }

    private static Command Root(string program = "simfarm") =>
        CommandList.Create(Estimators.Methods.MethodCatalog.BuiltIn, program);

    private static string Refusal(string line) =>
        Record.Exception(() => UnknownOptions.Refuse(Root().Parse(line)))?.Message;
}
