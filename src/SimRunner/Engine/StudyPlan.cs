using SimFarm.Estimators.Methods;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Simulation;
using SimFarm.Scenarios.Studies;

namespace SimFarm.SimRunner.Engine;

/// <summary>One estimator applied to the replications of one experiment: the unit in which work is stored and reused.</summary>
/// <param name="key">A hash of all that decides the numbers, and of nothing else.</param>
internal sealed class Series(long key, Experiment experiment, Estimator estimator)
{
    public long Key { get; } = key;

    public Experiment Experiment { get; } = experiment;

    public Estimator Estimator { get; } = estimator;

    /// <summary>Rough nanoseconds per replication.</summary>
    public double Cost { get; } = Math.Max(1, Simulator.Cost(experiment, estimator));
}

/// <param name="Samples">Equal for cells that see the same samples.</param>
/// <param name="Series">One for each of the cell's estimators.</param>
internal sealed record PlannedCell(Cell Cell, long Samples, IReadOnlyList<Series> Series);

/// <summary>A study as distinct series. Cells that differ only in what an estimator does not see share that series.</summary>
internal sealed class StudyPlan
{
    // Keys have 53 bits, so that they stay exact in programs that read every number as a double.
    private const int DroppedBits = 11;

    public StudyPlan(Study study, int numericsVersion = Simulator.NumericsVersion)
    {
        Study = study;
        var known = new OrderedDictionary<long, Series>();
        var estimatorKeys = new Dictionary<Estimator, long>();
        Cells = [.. study.Cells.Select(cell =>
        {
            var samples = StreamKey.Of(cell.Experiment.Key).With(numericsVersion);
            return new PlannedCell(
                cell, (long)samples.High, [.. cell.Estimators.Select(estimator => Find(samples, cell.Experiment, estimator))]);
        })];
        Series = known.Values;

        Series Find(StreamKey samples, Experiment experiment, Estimator estimator)
        {
            if (!estimatorKeys.TryGetValue(estimator, out var estimatorKey))
            {
                var outputs = string.Join('\n', estimator.Outputs.Select(output => output.Key));
                estimatorKeys[estimator] = estimatorKey = (long)StreamKey.Of(estimator.Key).With(outputs).High;
            }

            var key = (long)(samples.With(estimatorKey).High >> DroppedBits);
            return known.TryGetValue(key, out var series) ? series : known[key] = new Series(key, experiment, estimator);
        }
    }

    public Study Study { get; }

    public IReadOnlyList<PlannedCell> Cells { get; }

    public IReadOnlyList<Series> Series { get; }

    public bool StopsAtPrecision => Study.Replications.StopsAtPrecision;

    /// <summary>Every replication that a cell may need.</summary>
    public Storage.Stretch Whole => new(0, Study.Replications.Maximum);
}
