using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace SimFarm.SimRunner.Commands;

/// <summary>The standard help, followed by the command's examples.</summary>
internal sealed class HelpWithExamples(IReadOnlyList<string> rootExamples) : SynchronousCommandLineAction
{
    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        var exitCode = new HelpAction().Invoke(parseResult);
        var output = parseResult.InvocationConfiguration.Output;
        output.WriteLine("Examples:");
        foreach (var example in (parseResult.CommandResult.Command as Subcommand)?.Examples ?? rootExamples)
        {
            output.WriteLine($"  {example}");
        }

        return exitCode;
    }
}
