using SimFarm.Estimators;
using SimFarm.Estimators.GoodnessOfFit;
using SimFarm.Estimators.Methods;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Outcomes;
using SimFarm.Estimators.Simulation;
using SimFarm.Estimators.Targets;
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

    /// <summary>
    /// Why a point estimate has no SE or posterior SD. Null if it has one, or if its status and reason tell why.
    /// </summary>
    public string? WhyNoDeviation(Estimate estimate) =>
        estimate is not { Deviation: null, Output.Interval: null } || !estimate.Status.IsUsable() ? null
        : estimator.Prior is { Expectation: not null } ? "There is no posterior SD: E-Bayes averages many posteriors."
        : IsBayesian ? $"There is no posterior SD: {WhyNoSd(estimate.DeviationStatus)}."
        : estimate.Status == Status.Boundary ? "There is no standard error at the edge of the parameter space."
        : estimate.Reason.IsCorner ? null
        : $"There is no standard error: {WhyNoError(estimate)}.";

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

    private static string WhyNoSd(Status status) => status switch
    {
        Status.Divergent => "the variance is infinite, or rests on the far tail of the posterior",
        _ => (status.IsUsable() ? Status.OutOfRange : status).Explanation(),
    };

    private string WhyNoError(Estimate estimate) => estimate.Output.Target switch
    {
        { IsPrediction: true } => "this method gives none for a prediction",
        Estimand { MovesInSteps: true } => "the target moves in steps, so it has no slope",
        _ when estimator.Method.Method is MaximumLikelihood or MaximumSpacing =>
            "the curvature at the maximum gives no finite one",
        _ when estimator.Method.Method is UserMethod && !estimator.Intervals.Contains(IntervalKind.BootstrapP) =>
            "an estimator of your own gets one only with the interval bootstrap-p",
        _ => "it needs a bootstrap, but the data are too many or show no plan to repeat, "
            + "or too few resamples gave an estimate",
    };
}
