using SimFarm.Estimators.Methods;
using SimFarm.SimRunner.Reports;
using SimFarm.SimRunner.Reports.Comparison;

namespace SimFarm.SimRunner.Commands;

internal static class TableCommand
{
    public static Subcommand Create(MethodCatalog methods)
    {
        var folder = StudyOptions.Folder();
        var options = new TableOptions();
        var command = new Subcommand(
            "table",
            "Print a study's tables as text, Markdown, LaTeX or CSV.",
            "simfarm table results/study --format latex > tables.tex",
            "simfarm table results/study --measures mean,mse --where prior=vague --mcse",
            "simfarm table results/study --rows estimator --columns n --split target",
            "simfarm table results/study --ranks --measures mae,mse,mre") { folder };
        options.All.ToList().ForEach(command.Add);
        command.SetAction(parsed =>
        {
            var results = StudyOptions.OpenResults(parsed.GetRequiredValue(folder), methods);
            var findings = StudyFindings.Of(results);
            options.Print(parsed, findings, TableRequest.UsualFor(findings));
        });
        return command;
    }
}
