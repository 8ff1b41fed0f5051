using System.CommandLine;
using System.CommandLine.Help;
using SimFarm.Estimators.Methods;

namespace SimFarm.SimRunner.Commands;

internal static class CommandList
{
    public static RootCommand Create(MethodCatalog methods)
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

        var root = new RootCommand("Monte Carlo studies of estimators for censored lifetime data.");
        Array.ForEach(commands, root.Subcommands.Add);
        root.Options.OfType<HelpOption>().Single().Action = new HelpWithExamples(
        [
            "simfarm new study.yaml", "simfarm run study.yaml", "simfarm table results/study --format latex",
            "simfarm run --help",
        ]);
        return root;
    }
}
