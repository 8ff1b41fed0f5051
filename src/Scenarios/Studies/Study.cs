using SimFarm.Estimators.Methods;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Simulation;

namespace SimFarm.Scenarios.Studies;

/// <param name="Name">Safe as the name of a folder.</param>
/// <param name="Source">The file's decoded text.</param>
/// <param name="Model">The family that the methods fit.</param>
/// <param name="Generator">The family that draws the samples: the same one, unless the file has `generate`.</param>
/// <param name="Cells">Each is made anew when it is asked for, on any thread, so that a grid takes no room.</param>
/// <param name="Notes">Skipped plans and the like, to show to the user.</param>
internal sealed record Study(
    string Name,
    string Source,
    Model Model,
    Model Generator,
    Replications Replications,
    ulong Seed,
    IReadOnlyList<double> Levels,
    IReadOnlyList<Cell> Cells,
    IReadOnlyList<string> Notes)
{
    /// <summary>What tables and reports show by default. Empty for the usual ones.</summary>
    public IReadOnlyList<MeasureKind> Measures { get; init; } = [];

    /// <summary>Null if the study asks for no relative efficiency.</summary>
    public Reference? Reference { get; init; }
}

internal sealed class Cell(int number, GridPoint point, Func<IReadOnlyList<Estimator>> bindEstimators)
{
    /// <summary>From 1, in the order of the grid.</summary>
    public int Number => number;

    public Experiment Experiment => point.Experiment;

    public IReadOnlyList<KeyValuePair<string, double>> Sweep => point.Sweep;

    /// <summary>
    /// Every cell has the same methods and labels here, in the same order. Only the numbers in them differ.
    /// </summary>
    public IReadOnlyList<Estimator> Estimators => field ??= bindEstimators();
}

/// <param name="Precision">The Monte Carlo standard error to reach, by measure. Empty when the number is fixed.</param>
internal sealed record Replications(long Minimum, long Maximum, IReadOnlyDictionary<string, double> Precision)
{
    public bool StopsAtPrecision => Precision.Count > 0;
}

/// <summary>What the command line puts in place of the file's own values.</summary>
internal sealed record StudyOverrides(long? Replications = null, ulong? Seed = null);
