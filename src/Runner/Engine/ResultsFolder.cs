using System.Collections.Concurrent;
using SimFarm.Estimators.Methods;
using SimFarm.Estimators.Simulation;
using SimFarm.Scenarios;
using SimFarm.Scenarios.Studies;
using SimFarm.SimRunner.Measures;
using SimFarm.SimRunner.Storage;

namespace SimFarm.SimRunner.Engine;

/// <summary>
/// Reads a results folder, finished or not, and changes nothing in it. A finished one is read without its study file,
/// so it opens whichever release and whichever methods made it.
/// </summary>
internal sealed class ResultsFolder
{
    private readonly bool hasSummary;
    private readonly int currentNumerics;
    private readonly ConcurrentDictionary<string, bool> damagedParts = new();
    private readonly Lazy<StudyOnRecord> record;
    private readonly Lazy<Study> study;
    private readonly Lazy<Workload> workload;
    private readonly Lazy<ReplicationStore> store;
    private readonly Lazy<(List<SummaryRow> Rows, bool IsComplete)> summary;

    private ResultsFolder(FolderLayout layout, MethodCatalog? methods, Action<string> warn, int currentNumerics)
    {
        (Layout, Warn, this.currentNumerics) = (layout, warn, currentNumerics);
        Manifest = Manifest.Read(layout);
        hasSummary = File.Exists(layout.SummaryParquet);
        record = new(() => new StudyOnRecord(layout, Manifest));
        study = new(() => Record.Read(methods, Farm.DefaultThreads));
        workload = new(() => new Workload(Study, Farm.DefaultThreads, Manifest.NumericsVersion));
        store = new(() => OpenStore(isReadOnce: false));
        summary = new(() => hasSummary ? (ReadSummary(), true) : SummariseSoFar());
    }

    public FolderLayout Layout { get; }

    public string Path => Layout.Root;

    public Manifest Manifest { get; }

    public StudyOnRecord Record => record.Value;

    /// <summary>The one that ran, whatever became of study.yaml.</summary>
    public Study Study => study.Value;

    public Workload Workload => workload.Value;

    public ReplicationStore Store => store.Value;

    /// <summary>Of an unfinished study, the values so far: each row has its true count and a warning.</summary>
    public IReadOnlyList<SummaryRow> Rows => summary.Value.Rows;

    public bool IsComplete => hasSummary || summary.Value.IsComplete;

    /// <summary>Whether this release computes the same numbers as the one that made the folder.</summary>
    public bool HasCurrentNumerics => Manifest.NumericsVersion == currentNumerics;

    /// <summary>What a reader of the results should know about where they come from.</summary>
    public IEnumerable<string> Notes
    {
        get
        {
            if (!HasCurrentNumerics)
            {
                yield return $"These results were computed by SimFarm {Manifest.ProgramVersion}, with numerics "
                    + $"version {Manifest.NumericsVersion}. SimFarm {Manifest.CurrentProgram} has version "
                    + $"{currentNumerics}, and may give other estimates for the same samples.";
            }

            if (Record.WasEdited)
            {
                yield return "The folder's study.yaml was edited after the run, and is not used: "
                    + (Record.Path is null
                        ? "formulas, priors and options of the study that ran are not known."
                        : "these are the results of the study that ran.");
            }
        }
    }

    private Action<string> Warn { get; }

    /// <param name="warn">Is told of damage. By default that goes to stderr.</param>
    /// <param name="currentNumerics">Differs from this release's only in tests of an upgrade.</param>
    public static ResultsFolder Open(
        string path, MethodCatalog? methods = null, Action<string>? warn = null,
        int currentNumerics = Simulator.NumericsVersion) => new(
        new FolderLayout(path),
        methods,
        warn ?? (text => Console.Error.WriteLine($"warning: {text}")),
        currentNumerics);

    /// <summary>Summarises the stored replications anew, whatever summary the folder has.</summary>
    /// <returns>The cells that lack replications.</returns>
    public List<int> Summarise(Action<List<SummaryRow>>? take, CancellationToken cancel) =>
        new Farm(Workload, OpenStore(isReadOnce: true), Farm.DefaultThreads).Summarise(Workload.Cells, take, cancel);

    /// <summary>The estimates behind a row, in ascending order. Those of an unfinished study may have gaps.</summary>
    public IEnumerable<ReplicationBatch> Replications(SummaryRow row)
    {
        if (row.Key is not { } key)
        {
            yield break;
        }

        var left = row.Replications;
        foreach (var (stretch, stored) in Store.Cover(
            key.Series, new Stretch(0, IsComplete ? left : Manifest.Replications)))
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
                    Cut(column.Realised, row.Truth is null), column.Status.AsMemory(start, count));
                left -= count;
            }
        }

        if (left > 0)
        {
            throw new FailureException(
                $"Some replications of cell {row.Cell} are missing from {Layout.Replications} or damaged. "
                    + "Running the study again computes them anew.");
        }
    }

    private ReplicationStore OpenStore(bool isReadOnce) => new(Layout, WarnOfDamage, isReadOnce);

    /// <summary>Once for each part, though several stores may meet it.</summary>
    private void WarnOfDamage(string part)
    {
        if (damagedParts.TryAdd(part, true))
        {
            Warn($"{part} is damaged and is left out.");
        }
    }

    private (List<SummaryRow>, bool) SummariseSoFar()
    {
        List<SummaryRow> rows = [];
        var unfinished = new Farm(Workload, Store, Farm.DefaultThreads)
            .Summarise(Workload.Cells, rows.AddRange, default);
        return ([.. rows.OrderBy(row => row.Cell)], unfinished.Count == 0);
    }

    /// <summary>A summary that is in doubt gives way to the replications, whose files have checksums.</summary>
    private List<SummaryRow> ReadSummary()
    {
        const string Repair = "`simfarm merge` writes both summary files again.";
        var (parquet, csv) = (Layout.SummaryParquet, Layout.SummaryCsv);
        var stored = StoredSummary.Read(Layout, Manifest);
        if (stored.State == SummaryState.Sound)
        {
            return stored.Rows;
        }

        var fault = stored.State == SummaryState.Damaged
            ? $"{parquet} is damaged, or does not belong to manifest.json."
            : stored.State == SummaryState.Disputed ? $"{parquet} and {csv} disagree, so one is damaged or was edited."
            : $"{parquet} cannot be checked for damage, since summary.csv is missing.";
        if (SummariseAnew() is { } rows)
        {
            if (stored.State != SummaryState.Unchecked || !stored.AgreesWith(rows))
            {
                Warn($"{(stored.State == SummaryState.Unchecked ? $"{parquet} is damaged." : fault)} "
                    + $"These results are computed from the replications instead. {Repair}");
            }

            return rows;
        }

        if (stored.State == SummaryState.Unchecked)
        {
            Warn(fault);
            return stored.Rows;
        }

        throw new InputException($"{fault} The folder lacks the replications or the study file to make it anew. "
            + (stored.State == SummaryState.Disputed ? "If you edited summary.csv, move it away. Otherwise run" : "Run")
            + " the study again.");
    }

    /// <summary>Null if the study or some of its replications are not at hand.</summary>
    private List<SummaryRow>? SummariseAnew()
    {
        try
        {
            return Store.Parts.Count > 0 && SummariseSoFar() is (var rows, true) ? rows : null;
        }
        catch (InputException)
        {
            return null;
        }
    }
}
