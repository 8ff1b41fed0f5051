using System.CommandLine;
using SimFarm.SimRunner.Commands;
using SimFarm.SimRunner.Tests.Support;

namespace SimFarm.SimRunner.Tests.Commands;

public sealed class CommandLineTests
{
    [Fact]
    public void Help_OfEveryCommand_EndsWithExamplesThatParse()
    {
        var root = CommandList.Create(Estimators.Methods.MethodCatalog.BuiltIn);
        foreach (var command in root.Subcommands.Cast<Subcommand>())
        {
            var help = new StringWriter();
            Assert.Equal(0, root.Parse([command.Name, "--help"]).Invoke(new InvocationConfiguration { Output = help }));
            foreach (var example in command.Examples)
            {
                Assert.Contains(example, help.ToString());
                var line = example[example.IndexOf($"simfarm {command.Name}", StringComparison.Ordinal)..].Split(" > ")[0];
                Assert.Empty(root.Parse(line["simfarm ".Length..]).Errors);
            }
        }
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
    public void UnforeseenException_IsOneLineWithoutATrace()
    {
        var output = new StringWriter();
        var error = Record.Exception(() => Parallel.For(0, 2, _ => throw new InvalidOperationException("boom")));
        Assert.Equal(1, ErrorReport.Write(error, output));
        Assert.StartsWith("internal error: boom", Assert.Single(output.ToString().Trim().Split('\n')));
    }
}
