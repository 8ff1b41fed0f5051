using System.CommandLine;
using System.CommandLine.Help;
using SimFarm.Estimators.Methods;

namespace SimFarm.SimRunner.Commands;

internal static class CommandList
{
    private const string Purpose = "Monte Carlo studies of estimators for censored lifetime data.";

    /// <param name="program">The name of the executable, which may be a user's own.</param>
    public static Command Create(MethodCatalog methods, string program)
    {
        // In the order of the help.
        Subcommand[] commands =
        [
            // Studies
            RunCommand.Create(methods),
            CheckCommand.Create(methods),
            StatusCommand.Create(methods),
            ReplayCommand.Create(methods),
            SamplesCommand.Create(methods),
            MergeCommand.Create(methods),
            SubmitCommand.Create(methods),
            ServeCommand.Create(methods),

            // Results
            TableCommand.Create(methods),
            ReportCommand.Create(methods),
            ReplicationsCommand.Create(methods),
            AuditCommand.Create(methods),
            SummarizeCommand.Create(),

            // Real data, plans and families
            FitCommand.Create(methods),
            DesignCommand.Create(),
            DescribeCommand.Create(methods),

            // Getting started
            NewCommand.Create(),
            ListCommand.Create(methods),
            SchemaCommand.Create(methods),
        ];

        // The parser's own root takes the executable's name, and cannot tell itself from a command of that name.
        Command root = Array.Exists(commands, command => command.Name == program)
            ? new Command("simfarm", Purpose) { new HelpOption(), new VersionOption() }
            : new RootCommand(Purpose);
        Array.ForEach(commands, root.Subcommands.Add);
        root.Options.OfType<HelpOption>().Single().Action = new HelpWithExamples(
        [
            "simfarm new study.yaml", "simfarm run study.yaml", "simfarm table results/study --format latex",
            "simfarm run --help",
        ]);
        return root;
    }
}
