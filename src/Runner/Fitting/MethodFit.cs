using SimFarm.Estimators.GoodnessOfFit;
using SimFarm.Estimators.Methods;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Outcomes;
using SimFarm.Estimators.Simulation;
using SimFarm.SimRunner.Formatting;

namespace SimFarm.SimRunner.Fitting;

/// <summary>What one method, under one prior, found for one family.</summary>
internal sealed class MethodFit(Estimator estimator, FitResult result)
{
    public const string Unmixed = "chains that have not mixed well, so ask for more draws";

    public Model Model => estimator.Model;

    public Estimator Estimator => estimator;

    public FitResult Result { get; private set; } = result;

    public string Method => estimator.Method.Label;

    public string? Prior => estimator.Prior?.Name;

    public OutcomeWords Words { get; } = OutcomeWords.Of(estimator);

    /// <summary>Whether its search was given bounds or a start.</summary>
    public bool IsGuided => estimator.Method.Search.Key.Length > 0;

    public bool IsBayesian => estimator.Method.Method.IsBayesian;

    /// <summary>Such as "gibbs, vague".</summary>
    public string Label => Prior is null ? Method : $"{Method}, {Prior}";

    /// <summary>
    /// One for each parameter, null where its chains stood still. Empty unless chains gave an estimate.
    /// </summary>
    public IReadOnlyList<ChainDiagnostics?> Mixing { get; } =
        result.Chains is { } chains && result.Estimates.Any(estimate => estimate.Status.IsUsable())
            ? Array.ConvertAll(chains, ChainDiagnostics.Of)
            : [];

    /// <summary>Lets go of what only plots need, since a sweep keeps many fits.</summary>
    public MethodFit WithoutDraws()
    {
        Result = Result with { Chains = null, Marginals = null };
        return this;
    }

    /// <summary>Why a value should not be taken as it stands, or null.</summary>
    public string? Warning(Estimate estimate)
    {
        string[] doubts =
        [
            .. Words.Explain(estimate.Cautions, estimate.Reason),
            estimate.DeviationCautions == Cautions.None
                ? ""
                : $"{estimate.DeviationCautions.Explanation()}, for its {(IsBayesian ? "posterior SD" : "SE")} only",
            Mixing.All(mixing => mixing is { HasMixed: true }) ? "" : Unmixed,
        ];
        return estimate.Status.IsUsable()
            && string.Join("; ", doubts.Where(doubt => doubt.Length > 0)) is [_, ..] text ? text : null;
    }
}
