using SimFarm.Estimators;
using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Methods;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Outcomes;
using SimFarm.Estimators.Simulation;
using SimFarm.Scenarios;
using SimFarm.Scenarios.Data;
using SimFarm.Scenarios.Sections;
using SimFarm.Scenarios.Studies;
using SimFarm.SimRunner.Engine;
using SimFarm.SimRunner.Formatting;
using SimFarm.SimRunner.Reports.Tables;
using SimFarm.SimRunner.Storage;

namespace SimFarm.SimRunner.Reports;

/// <summary>Draws and fits one replication again, from its keys. Cells and replications count from 1 here.</summary>
internal static class Replay
{
    // From the first release on, a study and seed keep their samples.
    private const int FirstNumericsWithOurSamples = 2;

    private static readonly Column[] Columns =
    [
        new("truth"), new("estimate"), new("lower"), new("upper"), new("status") { Content = Content.Words },
    ];

    /// <param name="withScripts">The folder's study with the scripts of the command line, if it names any.</param>
    public static void Write(
        ResultsFolder folder, int cellNumber, int replication, TextWriter output, Study? withScripts = null)
    {
        RefuseIfImpossible(folder, cellNumber, replication);
        var cell = (withScripts ?? folder.Study).Cells[cellNumber - 1];
        var design = CellDesign.Of(folder.Study, cell).Select(setting => $"{setting.Key} = {setting.Value}");
        output.WriteLine($"Replication {replication} of cell {cellNumber}: {string.Join(", ", design)}");
        output.WriteLine();

        var simulator = new Simulator();
        WriteSample(cell.Experiment.Source, simulator.DrawByLaw(cell.Experiment, replication - 1), output);
        List<Row> rows = [], storedRows = [];
        bool differs = false, lacksSome = false;
        foreach (var (estimator, series) in cell.Estimators.Zip(folder.Workload.SeriesOf(cellNumber - 1)))
        {
            var stored = Stored(folder.Store, series, replication - 1);
            var columns = estimator.Method.Method is UserMethod { Code: AbsentCode }
                ? stored
                : simulator.Run(cell.Experiment, estimator, replication - 1, 1, default);
            rows.AddRange(columns.Select((column, i) => RowOf(estimator, i, cell.Experiment, column)));
            storedRows.AddRange(stored.Select((column, i) => RowOf(estimator, i, cell.Experiment, column)));
            lacksSome |= stored.Length == 0;
            differs |= !stored.Zip(columns).All(pair => AreSame(pair.First, pair.Second));
        }

        var maker = $"SimFarm {folder.Manifest.ProgramVersion} (numerics version {folder.Manifest.NumericsVersion})";
        WriteFits(folder.HasCurrentNumerics ? "The fits." : "The fits, as this release computes them.", rows, output);
        if (differs)
        {
            WriteFits($"The stored fits, by {maker}. The results rest on these.", storedRows, output);
        }

        output.WriteLine(
            differs && !folder.HasCurrentNumerics
                ? "This release has other numerics. It draws the same sample, but cannot repeat the stored fits."
            : differs ? "warning: these estimates differ from the stored ones."
            : lacksSome ? "The folder does not hold all of these estimates."
            : folder.HasCurrentNumerics ? "These are the stored estimates, to the bit."
            : $"These are also the estimates that {maker} stored, to the bit.");
        WriteScriptNotes(folder, withScripts, output);
    }

    private static void WriteScriptNotes(ResultsFolder folder, Study? withScripts, TextWriter output)
    {
        foreach (var ran in (folder.Manifest.Scripts ?? [])
            .Except(withScripts is null ? [] : ScriptedMethod.Of(withScripts)))
        {
            output.WriteLine(withScripts is null
                ? $"note: {ran.Name} was not run again, and is shown as stored. --with {ran.Script} runs it."
                : $"note: the script of {ran.Name}, or its time limit, is not the one that ran.");
        }
    }

    private static void WriteFits(string caption, List<Row> rows, TextWriter output)
    {
        output.WriteLine();
        PlainTable.Write(new Table(caption, ["method", "target", "loss or interval"], Columns, rows), output);
    }

    private static void RefuseIfImpossible(ResultsFolder folder, int cell, int replication)
    {
        var manifest = folder.Manifest;
        if (cell > manifest.Cells || replication > manifest.Replications)
        {
            throw new InputException(cell > manifest.Cells
                ? $"--cell {cell}: the study has cells 1 to {manifest.Cells}."
                : $"--replication {replication}: the study has replications 1 to {manifest.Replications}.");
        }

        if (manifest.NumericsVersion < FirstNumericsWithOurSamples)
        {
            throw new InputException($"{folder.Path} has numerics version {manifest.NumericsVersion}, whose samples "
                + "this release cannot draw. Replay it with the program that made it, or run the study again.");
        }
    }

    private static void WriteSample(Model model, SampleSet samples, TextWriter output)
    {
        Sample sample = samples.Pooled;
        output.WriteLine(
            $"The sample: {Wording.Count(sample.Units, "unit")}, "
            + $"{Wording.Count(sample.Failures, "failure time")} seen. "
            + "As a data file for `simfarm fit`:");
        string[] groupColumn = model.TestedGroups[0].Name.Length > 0 ? [ModelColumns.Group] : [];
        string[] causeColumn = model.HasCauses ? [ModelColumns.Cause] : [];
        string[] windowColumns = sample.Windows is [] ? [] : [DataRole.Entry.Name(), DataRole.RightTruncation.Name()];
        using var csv = new CsvWriter(output);
        csv.WriteRow(["lower", "upper", "count", .. groupColumn, .. causeColumn, .. windowColumns]);
        foreach (Group group in model.TestedGroups)
        {
            var rows = samples.ByLaw.Take(group.Laws)
                .SelectMany((own, law) => own.Observations.Select(seen => (seen, law)));
            foreach (var ((lower, upper, count), law, window) in WindowMatching.Match(
                rows.OrderBy(row => row.seen.Lower).ThenBy(row => row.seen.Upper),
                samples.ByLaw[group.FirstLaw].Windows))
            {
                string cause = law > 0 ? model.Definition.Causes[law - 1].Name
                    : double.IsFinite(upper) ? PartSection.Unknown
                    : PartSection.Censored;
                csv.WriteRow(
                    [End(lower), End(upper), $"{count}", .. groupColumn.Select(_ => group.Name),
                        .. causeColumn.Select(_ => cause),
                        .. new[] { End(window.Lower), End(window.Upper) }.Take(windowColumns.Length)]);
            }
        }

        static string End(double time) => double.IsFinite(time) ? $"{time}" : "";
    }

    private static Row RowOf(Estimator estimator, int index, Experiment experiment, OutputColumn column)
    {
        var (output, status) = (estimator.Outputs[index], column.Status[0]);
        var (words, reason) = (OutcomeWords.Of(estimator), column.Reasons?[0] ?? default);
        string?[] notes =
        [
            words.Explain(status, reason),
            .. words.Explain(column.Cautions[0], reason),
            estimator.Method.Search.UsesTruth ? OutcomeWords.UsesTruth : null,
        ];
        Entry Number(double? value, bool isShown) => !isShown ? Entry.Blank
            : value is not { } number || double.IsNaN(number) ? new Entry(Entry.Absent)
            : new Entry(Wording.Signed(double.IsFinite(number) ? $"{number:G7}" : number > 0 ? "∞" : "-∞"));

        return new Row(
            [
                StudyLabels.Name(estimator), output.Target.Text,
                OutcomeWords.Interval(output, estimator.Questions.Levels) ?? output.Loss?.Text ?? "",
            ],
            [
                Number(output.Target.Truth(experiment.Source, experiment.Theta) ?? column.Realised?[0], true),
                Number(column.Value[0], output.Interval is null),
                Number(column.Value[0], output.Interval is not null),
                Number(column.Upper?[0], output.Interval is not null),
                new Entry(status.Name()) { Notes = [.. notes.OfType<string>()] },
            ])
        {
            Above = index == 0 ? Break.Block : Break.None,
            Repeated = index == 0 ? 0 : 1,
        };
    }

    /// <summary>A column of one value for each output, or none if the replication is not stored.</summary>
    private static OutputColumn[] Stored(ReplicationStore store, Series series, long replication)
    {
        if (store.Cover(series.Key, new Stretch(replication, replication + 1)).Single().Stored is not { } stored)
        {
            return [];
        }

        var at = (int)(replication - stored.Stretch.First);
        var one = at..(at + 1);
        return [.. store.Read(stored).Columns.Select(column => new OutputColumn(
            column.Value[one], column.Upper?[one], column.Realised?[one], column.Status[one], column.Cautions[one])
        {
            Reasons = column.Reasons?[one],
        })];
    }

    private static bool AreSame(OutputColumn first, OutputColumn second) =>
        first.Status[0] == second.Status[0] && first.Value[0].Equals(second.Value[0])
        && (first.Upper?[0] ?? double.NaN).Equals(second.Upper?[0] ?? double.NaN);
}
