using SimFarm.Estimators.Methods;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Outcomes;
using SimFarm.Estimators.Simulation;
using SimFarm.Scenarios;
using SimFarm.SimRunner.Storage;

namespace SimFarm.SimRunner.Engine;

/// <summary>
/// The outputs that earlier versions of a study stored. A series gets a new key when a target, loss or interval is
/// added, but an output's numbers never depend on the other outputs, so they can be copied into the new series.
/// </summary>
internal sealed class EarlierOutputs
{
    private readonly ReplicationStore store;
    private readonly Dictionary<StreamKey, List<(long Series, int Output)>> places = [];

    private EarlierOutputs(ReplicationStore store) => this.store = store;

    /// <summary>Null if the folder holds nothing but the workload's own series, or all of those.</summary>
    public static EarlierOutputs? Find(Workload workload, ReplicationStore store, FolderLayout layout, int threads)
    {
        var unknown = store.Series.Except(workload.Series.Select(series => series.Key)).ToHashSet();
        if (unknown.Count == 0
            || workload.Series.All(series => store.CountMissing(series.Key, workload.Whole, false) == 0))
        {
            return null;
        }

        var found = new EarlierOutputs(store);
        foreach (var earlier in EarlierWorkloads(workload, layout, threads))
        {
            foreach (var series in earlier.Series.Where(series => unknown.Remove(series.Key)))
            {
                found.Add(earlier, series);
            }

            if (unknown.Count == 0)
            {
                break;
            }
        }

        return found.places.Count > 0 ? found : null;
    }

    /// <summary>Cuts a stretch where the stored replications of any output begin or end.</summary>
    public IEnumerable<Stretch> Cut(Experiment experiment, Estimator estimator, Stretch stretch)
    {
        var bounds = new SortedSet<long> { stretch.First, stretch.End };
        var sources = Identities(experiment, estimator).SelectMany(PlacesOf).Select(place => place.Series).Distinct();
        foreach (var gap in sources.SelectMany(series => store.Cover(series, stretch)).Where(one => one.Stored is null))
        {
            bounds.UnionWith([gap.Stretch.First, gap.Stretch.End]);
        }

        return bounds.Zip(bounds.Skip(1), (first, end) => new Stretch(first, end));
    }

    /// <summary>A column for each output of the estimator, or null where the whole stretch is not stored.</summary>
    public OutputColumn?[] Read(Experiment experiment, Estimator estimator, Stretch stretch) =>
    [
        .. Identities(experiment, estimator).Select(identity => PlacesOf(identity)
            .Where(place => store.CountMissing(place.Series, stretch) == 0)
            .Select(place => Read(place.Series, place.Output, stretch))
            .FirstOrDefault()),
    ];

    /// <summary>Newest first. The store's keys are hashes, so only the study files tell what they stand for.</summary>
    private static IEnumerable<Workload> EarlierWorkloads(Workload workload, FolderLayout layout, int threads)
    {
        var methods = new MethodCatalog(
            [.. MethodCatalog.BuiltIn.All.UnionBy(
                workload.Estimators.Select(one => one.Method.Method), one => one.Name)]);
        var folders = Directory.Exists(layout.Earlier) ? Directory.GetDirectories(layout.Earlier) : [];

        // Versions that differ only in their number of replications have the same series.
        HashSet<string?> texts = [];
        return folders.OrderByDescending(Directory.GetLastWriteTimeUtc).Select(WorkloadIn).OfType<Workload>();

        Workload? WorkloadIn(string folder)
        {
            try
            {
                var earlier = new FolderLayout(folder);
                if (Manifest.Find(earlier) is not { } manifest
                    || (manifest.Seed, manifest.NumericsVersion) != (workload.Study.Seed, workload.NumericsVersion))
                {
                    return null;
                }

                var record = new StudyOnRecord(earlier, manifest);
                return texts.Add(record.Text)
                    ? new Workload(record.Read(methods, threads), threads, workload.NumericsVersion)
                    : null;
            }
            catch (Exception error) when (error is InputException or IOException or UnauthorizedAccessException)
            {
                // Its outputs are then computed again.
                return null;
            }
        }
    }

    /// <summary>For each output, a hash of all that decides its numbers. The level matters to intervals only.</summary>
    private static IEnumerable<StreamKey> Identities(Experiment experiment, Estimator estimator)
    {
        var samples = StreamKey.Of(experiment.Key);
        return estimator.Outputs.Select(output => samples.With(estimator.KeyAt(output.Level ?? 0)).With(output.Key));
    }

    private List<(long Series, int Output)> PlacesOf(StreamKey identity) => places.GetValueOrDefault(identity) ?? [];

    private void Add(Workload earlier, Series series)
    {
        var (experiment, estimator) = earlier.Open(series);
        foreach (var (output, identity) in Identities(experiment, estimator).Index())
        {
            places[identity] = [.. PlacesOf(identity), (series.Key, output)];
        }
    }

    private OutputColumn Read(long series, int output, Stretch stretch)
    {
        var pieces = store.Cover(series, stretch).Select(piece => (
            Column: store.Read(piece.Stored!, willReadAgain: true).Columns[output],
            Start: (int)(piece.Stretch.First - piece.Stored!.Stretch.First),
            piece.Stretch)).ToList();
        return new OutputColumn(
            Join(column => column.Value, double.NaN)!,
            Join(column => column.Upper, double.NaN),
            Join(column => column.Realised, double.NaN),
            Join(column => column.Status, Status.Ok)!,
            Join(column => column.Cautions, Cautions.None)!)
        {
            Reasons = Join(column => column.Reasons, default),
        };

        // A block stores nothing for a column in which every replication failed.
        T[]? Join<T>(Func<OutputColumn, T[]?> pick, T absent)
        {
            T[]? joined = null;
            foreach (var (column, start, part) in pieces)
            {
                if (pick(column) is { } values)
                {
                    joined ??= PartDecoder.Filled((int)stretch.Count, absent);
                    Array.Copy(values, start, joined, part.First - stretch.First, part.Count);
                }
            }

            return joined;
        }
    }
}
