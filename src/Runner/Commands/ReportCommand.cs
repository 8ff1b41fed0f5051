using System.CommandLine;
using SimFarm.Estimators.Methods;
using SimFarm.SimRunner.Engine;
using SimFarm.SimRunner.Reports.Pages;
using SimFarm.SimRunner.Reports.StudyReport;

namespace SimFarm.SimRunner.Commands;

internal static class ReportCommand
{
    public static Subcommand Create(MethodCatalog methods)
    {
        var folder = StudyOptions.Folder();
        var output = new Option<string>("--out")
        {
            Description = "The file to write. Default: DIR/report.html.",
            HelpName = "FILE",
        };
        var plots = new Option<string>("--plots")
        {
            Description = "Also save every plot in this folder, as SVG for a screen.",
            HelpName = "FOLDER",
        };
        Option<string[]> where = TableOptions.Where();
        var command = new Subcommand(
            "report",
            "Write a study's tables, plots and methods paragraph as one HTML file.",
            "simfarm report results/study",
            "simfarm report results/study --figures figures",
            "simfarm report results/study --where prior=vague --out vague.html --figures figures --figure-width page")
            {
                folder, output, plots, where,
            };
        var figures = new FigureOptions();
        figures.AddTo(command);
        command.SetAction(parsed =>
        {
            var results = StudyOptions.OpenResults(parsed.GetRequiredValue(folder), methods);
            string path = parsed.GetValue(output) ?? results.Layout.In("report.html");
            PageFiles.CheckName(path);
            FigureFiles? files = figures.In(parsed);
            Page page = new StudyPage(results, parsed.GetValue(where) ?? []).Build();
            PageFiles.Save(page, path);
            Console.WriteLine(path);
            if (parsed.GetValue(plots) is { } into)
            {
                PageFiles.SavePlots(page, into).ForEach(Console.WriteLine);
            }

            files?.Save(page, Farm.DefaultThreads).ForEach(Console.WriteLine);
        });
        return command;
    }
}
