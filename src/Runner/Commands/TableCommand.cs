using System.CommandLine;
using SimFarm.Estimators.Methods;
using SimFarm.Scenarios;
using SimFarm.Scenarios.Studies;
using SimFarm.SimRunner.Engine;
using SimFarm.SimRunner.Reports;
using SimFarm.SimRunner.Reports.Comparison;
using SimFarm.SimRunner.Storage;

namespace SimFarm.SimRunner.Commands;

internal static class TableCommand
{
    public static Subcommand Create(MethodCatalog methods)
    {
        var source = StudyOptions.Folder();
        source.Description = "A results folder. Or a study file, to write every table of its `tables` section.";
        var study = new Option<string>("--study")
        {
            Description = "Write every table of this file's `tables` section, from the results in DIR.",
            HelpName = "STUDY.yaml",
        };
        var options = new TableOptions();
        options.Printing.Out.Description += " For a study file's tables, a folder; by default DIR/tables.";
        var command = new Subcommand(
            "table",
            "Make a study's tables, as text, Markdown, LaTeX, Word or CSV.",
            "simfarm table results/study --out tables.tex",
            "simfarm table results/study --stack --heading ail=ACL --out tables.docx",
            "simfarm table study.yaml",
            "simfarm table results/study --measures mean,mse --where prior=vague --mcse",
            "simfarm table results/study --rows estimator --columns n --split target",
            "simfarm table results/study --ranks --measures mae,mse,mre") { source, study };
        options.All.ToList().ForEach(command.Add);
        command.SetAction(parsed =>
        {
            string path = parsed.GetRequiredValue(source);
            bool isStudy = Path.GetExtension(path).ToLowerInvariant() is ".yaml" or ".yml" && !Directory.Exists(path);
            if ((parsed.GetValue(study) ?? (isStudy ? path : null)) is { } file)
            {
                var section = TableSection.Open(file);
                WriteAll(
                    section,
                    StudyOptions.OpenResults(file == path ? FolderOf(section) : path, methods),
                    options,
                    parsed);
                return;
            }

            Printout printout = options.Printing.Read(parsed, path);
            var findings = StudyFindings.Of(StudyOptions.OpenResults(path, methods));
            options.Print(parsed, printout, findings, TableRequest.UsualFor(findings));
        });
        return command;
    }

    /// <summary>The folder that the file lies in, or else the one that `run` makes for it.</summary>
    private static string FolderOf(TableSection section) =>
        new[]
        {
            Path.GetDirectoryName(section.File) is [_, ..] own ? own : ".",
            StudyOptions.DefaultFolder(section.StudyName),
        }
            .FirstOrDefault(folder => File.Exists(new FolderLayout(folder).Manifest))
        ?? throw new InputException($"There are no results in {StudyOptions.DefaultFolder(section.StudyName)}. Run the "
            + $"study first, or name its folder: simfarm table DIR --study {section.File}");

    /// <summary>Every table is made before any file is written, so that a mistake leaves the old set whole.</summary>
    private static void WriteAll(TableSection section, ResultsFolder results, TableOptions options, ParseResult parsed)
    {
        if (results.Record.Text is { } ran && !section.IsOfStudy(ran))
        {
            ConsoleNotes.Warn([$"{section.File} differs in more than its tables from the study that made "
                + $"{results.Path}. These are the results of that study."]);
        }

        var findings = StudyFindings.Of(results);
        string folder = parsed.GetValue(options.Printing.Out) ?? Path.Combine(results.Path, "tables");
        string? format = parsed.GetValue(options.Printing.Format);
        TableChoices given = options.Choices(parsed);
        List<(string Path, byte[] Bytes)> files = [];
        HashSet<string> renamed = [];
        foreach (TableChoices choices in section.Tables.Select(table => given.Over(table) with { Name = table.Name }))
        {
            foreach (string one in format is null
                ? choices.Formats ?? ["latex"]
                : [Printout.FormatOf(format, null, false)])
            {
                string path = Path.Combine(folder, $"{choices.Name}.{Printout.EndingOf(one)}");
                Printout.CheckPath(path, one, []);
                var printout = new Printout(one, path, choices);
                try
                {
                    files.Add((path, printout.Render(ChosenTables.Build(
                        findings, choices, TableRequest.UsualFor(findings) with { Flat = printout.IsData }))));
                }
                catch (InputException fault)
                {
                    throw choices.Place!.Value.Error($"table '{choices.Name}': {fault.Message}");
                }

                renamed.UnionWith(printout.Renamed);
            }
        }

        Printout.WarnOfUnused(
            section.Tables.Append(given).SelectMany(table => table.Headings).Select(one => one.Key).Except(renamed));
        foreach (var (path, bytes) in files)
        {
            Printout.Save(path, output => output.Write(bytes));
            Console.WriteLine(path);
        }
    }
}
