using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Methods;
using SimFarm.Estimators.Models;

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

internal sealed record AnalysisModel(Model Model, IReadOnlyList<Estimator> Estimators);
