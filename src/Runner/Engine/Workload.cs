using SimFarm.Estimators;
using SimFarm.Estimators.Methods;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Simulation;
using SimFarm.Scenarios;
using SimFarm.Scenarios.Studies;

namespace SimFarm.SimRunner.Engine;

/// <summary>
/// One estimator applied to the replications of one experiment: the unit in which work is stored and reused.
/// </summary>
/// <param name="Index">Among the workload's series.</param>
/// <param name="Key">
/// A hash of all that decides the numbers, and of nothing else but for <c>Workload.SetApart</c>.
/// </param>
/// <param name="Cost">Rough nanoseconds per replication.</param>
/// <param name="Cell">The index of the first cell that has it.</param>
/// <param name="Position">Among that cell's estimators.</param>
internal readonly record struct Series(int Index, long Key, double Cost, int Cell, int Position, int Outputs);

/// <summary>
/// A study as distinct series. Cells that differ only in what an estimator does not see share that series. The workload
/// holds a few numbers for each, and knows cells by their index, from 0.
/// </summary>
internal sealed class Workload
{
    // Keys have 53 bits, so that they stay exact in programs that read every number as a double.
    private const int DroppedBits = 11;

    // The blocks of a cell are handed out together, so few cells are at work at once.
    private const int CellsAtWork = 64;

    private readonly BoundedCache<int, Cell> recentCells = new(CellsAtWork);
    private readonly List<int> seriesOfCells;
    private readonly List<int> firstWithSameSamples;

    public Workload(Study study, int threads = 1, int numericsVersion = Simulator.NumericsVersion)
    {
        (Study, NumericsVersion) = (study, numericsVersion);
        Estimators = study.Cells[0].Estimators;
        (seriesOfCells, firstWithSameSamples) = (new(CellCount * Estimators.Count), new(CellCount));
        var series = new List<Series>(CellCount);
        var indexByKey = new Dictionary<long, int>(CellCount);
        var cellBySamples = new Dictionary<ulong, int>(CellCount);
        var truthByKey = new Dictionary<long, string>();
        foreach (var (cell, (samples, own)) in Cells.SelectOn(threads, cell => Outline(cell, numericsVersion)).Index())
        {
            cellBySamples.TryAdd(samples, cell);
            firstWithSameSamples.Add(cellBySamples[samples]);
            foreach (var one in own.Select(one => SetApart(one.Series, one.Truth, truthByKey)))
            {
                if (indexByKey.TryAdd(one.Key, series.Count))
                {
                    series.Add(one with { Index = series.Count });
                }

                seriesOfCells.Add(indexByKey[one.Key]);
            }
        }

        Series = series;
    }

    public Study Study { get; }

    public int NumericsVersion { get; }

    public IEnumerable<int> Cells => Enumerable.Range(0, CellCount);

    public IReadOnlyList<Series> Series { get; }

    /// <summary>The first cell's, whose methods, labels and kinds of output are those of every cell.</summary>
    public IReadOnlyList<Estimator> Estimators { get; }

    public int RowsPerCell => Estimators.Sum(estimator => estimator.Outputs.Count);

    public bool StopsAtPrecision => Study.Replications.StopsAtPrecision;

    /// <summary>Every replication that a cell may need.</summary>
    public Storage.Stretch Whole => new(0, Study.Replications.Maximum);

    private int CellCount => Study.Cells.Count;

    /// <summary>One for each of the cell's estimators.</summary>
    public IEnumerable<Series> SeriesOf(int cell) =>
        Enumerable.Range(cell * Estimators.Count, Estimators.Count).Select(place => Series[seriesOfCells[place]]);

    /// <summary>Each once.</summary>
    public List<Series> SeriesOf(IEnumerable<int> cells) =>
        [.. cells.SelectMany(SeriesOf).DistinctBy(series => series.Index)];

    /// <summary>Equal for cells that see the same samples, which alone can share a series.</summary>
    public int SamplesOf(int cell) => firstWithSameSamples[cell];

    public (Experiment Experiment, Estimator Estimator) Open(Series series)
    {
        var cell = recentCells.Get(series.Cell, () => Study.Cells[series.Cell]);
        return (cell.Experiment, cell.Estimators[series.Position]);
    }

    /// <summary>
    /// A series is scored against one truth, so the same estimates with another truth get a key of their own.
    /// </summary>
    private static Series SetApart(Series series, string truth, Dictionary<long, string> truthByKey) =>
        truth.Length == 0 || truthByKey.TryAdd(series.Key, truth) || truthByKey[series.Key] == truth
            ? series
            : series with { Key = Shortened(StreamKey.Of(truth).With(series.Key)) };

    private static long Shortened(StreamKey key) => (long)(key.High >> DroppedBits);

    private (ulong Samples, (Series Series, string Truth)[] Series) Outline(int index, int numericsVersion)
    {
        var cell = Study.Cells[index];
        var samples = StreamKey.Of(cell.Experiment.Key).With(numericsVersion);
        return (samples.High, [.. cell.Estimators.Select((estimator, position) =>
        {
            var outputs = string.Join('\n', estimator.Outputs.Select(output => output.Key));
            var key = Shortened(samples.With((long)StreamKey.Of(estimator.Key).With(outputs).High));
            var cost = Math.Max(1, Simulator.Cost(cell.Experiment, estimator));
            return (new Series(0, key, cost, index, position, estimator.Outputs.Count), estimator.Questions.TruthKey);
        })]);
    }
}
