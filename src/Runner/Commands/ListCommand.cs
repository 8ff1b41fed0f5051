using System.CommandLine;
using SimFarm.Estimators.Methods;
using SimFarm.SimRunner.Examples;

namespace SimFarm.SimRunner.Commands;

internal static class ListCommand
{
    public static Subcommand Create(MethodCatalog methods)
    {
        var what = new Argument<string?>("WHAT")
        {
            Description = $"One of {string.Join(", ", new Catalogue(methods).Topics)}, or one name. "
                + "Default: everything.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var command = new Subcommand(
            "list",
            "Show the families with their formulas, the schemes, methods, priors and examples.",
            "simfarm list", "simfarm list schemes", "simfarm list weibull")
        {
            what,
        };
        command.SetAction(parsed => new Catalogue(methods).Write(parsed.GetValue(what), Console.Out));
        return command;
    }
}
