using SimFarm.Estimators.Families;
using SimFarm.Estimators.Methods;
using SimFarm.Estimators.Simulation;

namespace SimFarm.Scenarios.Studies;

/// <param name="Name">Safe as the name of a folder.</param>
/// <param name="Source">The file's decoded text.</param>
/// <param name="Family">The family that the methods fit.</param>
/// <param name="Generator">The family that draws the samples: the same one, unless the file has `generate`.</param>
/// <param name="Notes">Skipped plans and the like, to show to the user.</param>
internal sealed record Study(
    string Name,
    string Source,
    Family Family,
    Family Generator,
    Replications Replications,
    ulong Seed,
    double Level,
    IReadOnlyList<Cell> Cells,
    IReadOnlyList<string> Notes);

/// <param name="Number">From 1, in the order of the grid.</param>
internal sealed record Cell(
    int Number,
    Experiment Experiment,
    IReadOnlyList<KeyValuePair<string, double>> Sweep,
    IReadOnlyList<Estimator> Estimators);

/// <param name="Precision">The Monte Carlo standard error to reach, by measure. Empty when the number is fixed.</param>
internal sealed record Replications(long Minimum, long Maximum, IReadOnlyDictionary<string, double> Precision)
{
    public bool StopsAtPrecision => Precision.Count > 0;
}

/// <summary>What the command line puts in place of the file's own values.</summary>
internal sealed record StudyOverrides(long? Replications = null, ulong? Seed = null);
