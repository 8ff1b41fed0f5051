using SimFarm.Estimators.Methods;
using SimFarm.SimRunner.Reports;
using SimFarm.SimRunner.Reports.Comparison;

namespace SimFarm.SimRunner.Commands;

internal static class ReplicationsCommand
{
    public static Subcommand Create(MethodCatalog methods)
    {
        var folder = StudyOptions.Folder();
        var where = TableOptions.Where();
        var command = new Subcommand(
            "replications",
            "Print the estimates of each replication as CSV.",
            "simfarm replications results/study > estimates.csv",
            "simfarm replications results/study --where n=50 --where target=shape") { folder, where };
        command.SetAction(parsed =>
        {
            var results = StudyOptions.OpenResults(parsed.GetRequiredValue(folder), methods);
            var rows = Filter.Apply(StudyFindings.Rows(results), parsed.GetValue(where) ?? []);

            // Console.Out would flush each of millions of lines.
            using var output = new StreamWriter(Console.OpenStandardOutput(), bufferSize: 1 << 16);
            ReplicationList.Write(results, rows, output);
        });
        return command;
    }
}
