using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Families;
using SimFarm.Estimators.Methods;

namespace SimFarm.Scenarios.Analyses;

/// <param name="Models">One for each family, in the order given.</param>
/// <param name="Notes">How the files were read, where the user might have meant something else.</param>
internal sealed record Analysis(
    string Name,
    Sample Sample,
    IReadOnlyList<AnalysisModel> Models,
    ulong Seed,
    double Level,
    IReadOnlyList<string> Notes);

internal sealed record AnalysisModel(Family Family, IReadOnlyList<Estimator> Estimators);
