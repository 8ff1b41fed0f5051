using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Methods;
using SimFarm.Estimators.Outcomes;
using SimFarm.Estimators.Simulation;
using SimFarm.Scenarios;
using SimFarm.SimRunner.Reports;
using SimFarm.SimRunner.Reports.Tables;
using SimFarm.SimRunner.Storage;

namespace SimFarm.SimRunner.Engine;

/// <summary>Draws and fits one replication again, from its keys. Cells and replications count from 1 here.</summary>
internal static class Replay
{
    private static readonly Column[] Columns =
    [
        new("truth"), new("estimate"), new("lower"), new("upper"), new("status") { Content = Content.Words },
    ];

    public static void Write(ResultsFolder folder, int cellNumber, int replication, TextWriter output)
    {
        RefuseIfImpossible(folder, cellNumber, replication);
        var cell = folder.Study.Cells[cellNumber - 1];
        var design = CellDesign.Of(folder.Study, cell).Select(setting => $"{setting.Key} = {setting.Value}");
        output.WriteLine($"Replication {replication} of cell {cellNumber}: {string.Join(", ", design)}");
        output.WriteLine();

        var simulator = new Simulator();
        WriteSample(simulator.Draw(cell.Experiment, replication - 1), output);
        List<Row> rows = [];
        var matches = new List<bool?>();
        foreach (var (estimator, series) in cell.Estimators.Zip(folder.Plan.SeriesOf(cellNumber - 1)))
        {
            var columns = simulator.Run(cell.Experiment, estimator, replication - 1, 1, default);
            rows.AddRange(columns.Select((column, i) => RowOf(estimator, i, cell.Experiment, column)));
            matches.Add(MatchesStored(folder.Store, series, replication - 1, columns));
        }

        output.WriteLine();
        PlainTable.Write(new Table("The fits.", ["method", "target", "loss or interval"], Columns, rows), output);
        output.WriteLine(matches.Contains(false) ? "warning: these estimates differ from the stored ones."
            : matches.Contains(null) ? "The folder does not hold all of these estimates."
            : "These are the stored estimates, to the bit.");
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

        if (!folder.HasCurrentNumerics)
        {
            throw new InputException($"{folder.Path} was made by SimFarm {manifest.ProgramVersion}, which computes other numbers "
                + "than this release. Replay it with that one, or run the study again.");
        }
    }

    private static void WriteSample(Sample sample, TextWriter output)
    {
        output.WriteLine(
            $"The sample: {Wording.Count(sample.Units, "unit")}, {Wording.Count(sample.Failures, "failure time")} seen. "
            + "As a data file for `simfarm fit`:");
        output.WriteLine("lower,upper,count");
        foreach (var (lower, upper, count) in sample.Observations)
        {
            output.WriteLine($"{(double.IsFinite(lower) ? lower : null)},{(double.IsFinite(upper) ? upper : null)},{count}");
        }
    }

    private static Row RowOf(Estimator estimator, int index, Experiment experiment, OutputColumn column)
    {
        var (output, status) = (estimator.Outputs[index], column.Status[0]);
        var notes = Enum.GetValues<Cautions>().Where(flag => (column.Cautions[0] & flag) != 0).Select(flag => flag.Explanation());
        Entry Number(double? value, bool isShown) => !isShown ? Entry.Blank
            : new Entry(value is { } number && !double.IsNaN(number) ? Wording.Signed($"{number:G7}") : Entry.Absent);

        return new Row(
            [StudyText.Name(estimator), output.Target.Text, output.Interval?.Name ?? output.Loss?.Text ?? ""],
            [
                Number(output.Target.Truth(experiment.Source, experiment.Theta) ?? column.Realised?[0], true),
                Number(column.Value[0], output.Interval is null),
                Number(column.Value[0], output.Interval is not null),
                Number(column.Upper?[0], output.Interval is not null),
                new Entry(status.Name()) { Notes = status == Status.Ok ? [.. notes] : [status.Explanation(), .. notes] },
            ])
        {
            Above = index == 0 ? Break.Block : Break.None,
            Repeated = index == 0 ? 0 : 1,
        };
    }

    /// <summary>Null if the replication is not stored.</summary>
    private static bool? MatchesStored(ReplicationStore store, Series series, long replication, OutputColumn[] columns)
    {
        if (store.Cover(series.Key, new Stretch(replication, replication + 1)).Single().Stored is not { } stored)
        {
            return null;
        }

        var at = replication - stored.Stretch.First;
        return store.Read(stored).Columns.Zip(columns).All(pair =>
            pair.First.Status[at] == pair.Second.Status[0] && pair.First.Value[at].Equals(pair.Second.Value[0])
            && (pair.First.Upper?[at] ?? double.NaN).Equals(pair.Second.Upper?[0] ?? double.NaN));
    }
}
