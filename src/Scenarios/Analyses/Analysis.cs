using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Methods;
using SimFarm.Estimators.Models;

namespace SimFarm.Scenarios.Analyses;

/// <param name="Models">One for each family, in the order given.</param>
/// <param name="Notes">How the files were read, where the user might have meant something else.</param>
internal sealed record Analysis(
    string Name,
    SampleSet Samples,
    TimeRange TimesRead,
    IReadOnlyList<AnalysisModel> Models,
    ulong Seed,
    IReadOnlyList<double> Levels,
    IReadOnlyList<string> Notes)
{
    /// <summary>All the units, whatever their group or cause.</summary>
    public Sample Sample { get; } = Samples.Pooled;

    /// <summary>The number of resamples behind the p-values of the measures of fit, if those are wanted.</summary>
    public int? Bootstrap { get; init; }

    /// <summary>The samples that the file cuts out of these data.</summary>
    public IReadOnlyList<CutSample> Cuts { get; init; } = [];

    /// <summary>Empty without a sweep. <see cref="Models"/> are those of its first point.</summary>
    public IReadOnlyList<SweepPoint> Sweep { get; init; } = [];
}

/// <summary>The extremes of the times as they were written, by which a user can see a misread at once.</summary>
internal readonly record struct TimeRange(double Smallest, double Largest);

internal sealed record AnalysisModel(Model Model, IReadOnlyList<Estimator> Estimators);
