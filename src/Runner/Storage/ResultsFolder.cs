using SimFarm.Estimators.Methods;
using SimFarm.Estimators.Simulation;
using SimFarm.Scenarios;
using SimFarm.Scenarios.Studies;
using SimFarm.SimRunner.Engine;
using SimFarm.SimRunner.Measures;

namespace SimFarm.SimRunner.Storage;

/// <summary>
/// Reads a results folder, finished or not, and changes nothing in it. A finished one is read without its study file, so it
/// opens whichever release and whichever methods made it.
/// </summary>
internal sealed class ResultsFolder
{
    private readonly bool hasSummary;
    private readonly Lazy<Study> study;
    private readonly Lazy<StudyPlan> plan;
    private readonly Lazy<ReplicationStore> store;
    private readonly Lazy<(List<SummaryRow> Rows, bool IsComplete)> summary;

    private ResultsFolder(FolderLayout layout, MethodCatalog? methods)
    {
        Layout = layout;
        Manifest = Manifest.Read(layout);
        hasSummary = File.Exists(layout.SummaryParquet);
        study = new(() =>
            StudyReader.Read(layout.Study, Manifest.Overrides, methods, Farm.DefaultThreads) with { Name = Manifest.Name });
        plan = new(() => new StudyPlan(Study, Farm.DefaultThreads, Manifest.NumericsVersion));
        store = new(() => OpenStore(isReadOnce: false));
        summary = new(() => hasSummary ? (ReadSummary(), true) : SummariseSoFar());
    }

    public FolderLayout Layout { get; }

    public string Path => Layout.Root;

    public Manifest Manifest { get; }

    public Study Study => study.Value;

    public StudyPlan Plan => plan.Value;

    public ReplicationStore Store => store.Value;

    /// <summary>Of an unfinished study, the figures so far: each row has its true count and a warning.</summary>
    public IReadOnlyList<SummaryRow> Rows => summary.Value.Rows;

    public bool IsComplete => hasSummary || summary.Value.IsComplete;

    /// <summary>Whether this release computes the same numbers as the one that made the folder.</summary>
    public bool HasCurrentNumerics => Manifest.NumericsVersion == Simulator.NumericsVersion;

    public static ResultsFolder Open(string path, MethodCatalog? methods = null) => new(new FolderLayout(path), methods);

    /// <summary>Summarises the stored replications anew, whatever summary the folder has.</summary>
    /// <returns>The cells that lack replications.</returns>
    public List<int> Summarise(Action<List<SummaryRow>>? take, CancellationToken cancel) =>
        new Farm(Plan, OpenStore(isReadOnce: true), Farm.DefaultThreads).Summarise(Plan.Cells, take, cancel);

    /// <summary>The estimates behind a row, in ascending order. Those of an unfinished study may have gaps.</summary>
    public IEnumerable<ReplicationBatch> Replications(SummaryRow row)
    {
        if (row.Key is not { } key)
        {
            yield break;
        }

        var left = row.Replications;
        foreach (var (stretch, stored) in Store.Cover(key.Series, new Stretch(0, IsComplete ? left : Manifest.Replications)))
        {
            if (stored is not null && left > 0)
            {
                var column = Store.Read(stored).Columns[key.Output];
                var (start, count) = ((int)(stretch.First - stored.Stretch.First), (int)Math.Min(left, stretch.Count));

                // Columns that hold nothing but failures are not stored.
                ReadOnlyMemory<double> Cut(double[]? values, bool applies) =>
                    !applies ? default : values?.AsMemory(start, count) ?? PartDecoder.Filled(count, double.NaN);

                yield return new ReplicationBatch(
                    stretch.First, Cut(column.Value, true), Cut(column.Upper, row.Interval is not null),
                    Cut(column.Realised, row.Truth is null));
                left -= count;
            }
        }

        if (left > 0)
        {
            throw new FailureException($"Some replications of cell {row.Cell} are missing from {Layout.Replications} or damaged. "
                + "Running the study again computes them anew.");
        }
    }

    private ReplicationStore OpenStore(bool isReadOnce) =>
        new(Layout, part => Console.Error.WriteLine($"warning: {part} is damaged and is left out."), isReadOnce);

    private (List<SummaryRow>, bool) SummariseSoFar()
    {
        List<SummaryRow> rows = [];
        var unfinished = new Farm(Plan, Store, Farm.DefaultThreads).Summarise(Plan.Cells, rows.AddRange, default);
        return ([.. rows.OrderBy(row => row.Cell)], unfinished.Count == 0);
    }

    private List<SummaryRow> ReadSummary()
    {
        try
        {
            return SummaryParquet.Read(Layout.SummaryParquet);
        }
        catch (Exception error) when (error is not UnauthorizedAccessException)
        {
            throw new InputException(
                $"{Layout.SummaryParquet} is damaged. `simfarm merge` writes it again from the replications.", error);
        }
    }
}
