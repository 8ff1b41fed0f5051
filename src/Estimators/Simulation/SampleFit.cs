using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Methods;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Objectives;
using SimFarm.Estimators.Outcomes;
using SimFarm.Estimators.Samples;
using SimFarm.Estimators.Search;
using SimFarm.Estimators.Targets;

namespace SimFarm.Estimators.Simulation;

/// <param name="Value">The estimate, or an interval's lower limit. NaN if the status is a failure.</param>
internal sealed record Estimate(Output Output, Status Status, double Value, double Upper, Cautions Cautions)
{
    public Reason Reason { get; init; }

    /// <summary>Of a point estimate: its standard error, or the target's posterior standard deviation.</summary>
    public double? Deviation { get; init; }

    /// <summary>Those that the deviation has and the estimate has not.</summary>
    public Cautions DeviationCautions { get; init; }

    /// <summary>Of a posterior standard deviation, which may fail where the estimate does not.</summary>
    public Status DeviationStatus { get; init; }
}

internal sealed record FitResult(IReadOnlyList<Estimate> Estimates)
{
    /// <summary>By parameter, chain and draw, after the burn-in.</summary>
    public double[][][]? Chains { get; init; }

    /// <summary>Of importance weights.</summary>
    public double? EffectiveSize { get; init; }

    /// <summary>Each parameter's posterior density.</summary>
    public DensityCurve[]? Marginals { get; init; }

    /// <summary>Set if the method is maximum likelihood: the one that it found, under its bounds and start.</summary>
    public Maximum? Maximum { get; init; }
}

/// <param name="Theta">NaN, like the log-likelihood, if the status is a failure.</param>
/// <param name="StandardErrors">
/// Null unless the maximum is interior, but for the parameters that run off, which have NaN.
/// </param>
internal sealed record Maximum(
    Status Status, IReadOnlyList<double> Theta, double LogLikelihood, IReadOnlyList<double>? StandardErrors)
{
    public Reason Reason { get; init; }

    public Cautions Cautions { get; init; }

    /// <summary>The log-likelihood at the maximum, or its limit where a part of the model has no failure.</summary>
    public double? Supremum { get; init; }

    /// <summary>Where there is a supremum but no maximum: a θ at which it is reached, up to rounding.</summary>
    public IReadOnlyList<double>? NearLimit { get; init; }

    /// <summary>θ as far as the data determine it, with NaN for the other parameters.</summary>
    public IReadOnlyList<double> Determined => NearLimit is null
        ? Theta
        : [.. NearLimit.Zip(StandardErrors!, (value, error) => double.IsNaN(error) ? double.NaN : value)];
}

/// <summary>The simulation's solvers, applied to one given sample.</summary>
internal static class SampleFit
{
    /// <param name="scheduler">The threads that share the rows of a large sample. They change no result.</param>
    public static FitResult Run(
        SampleSet sample,
        Estimator estimator,
        ulong seed,
        Scheduler? scheduler = null,
        CancellationToken cancel = default)
    {
        var diagnostics = new Diagnostics();
        estimator = WithDeviation(estimator);
        Data samples = sample.Spread(estimator.Model);
        samples.Scheduler = scheduler ?? Schedulers.InTurn;
        var batch = new Batch(samples, sample.Plan, StreamKey.Of($"{seed}"), 0, cancel)
        {
            OneSample = diagnostics,
            RowPlan = new(() => sample.RowsToRepeat(estimator.Model)),
        };
        var answers = new Answers(estimator.Outputs.Count);
        ISolver solver = Solvers.Create(estimator, samples.Shape, new Workspace());
        solver.Solve(batch, answers);
        ISolver? own = solver is DiscreteSolver discrete ? discrete.Inner : solver;
        return new([.. Read(estimator, answers, diagnostics)])
        {
            Chains = diagnostics.Chains,
            EffectiveSize = diagnostics.EffectiveSize,
            Marginals = diagnostics.Marginals,
            Maximum = estimator.Method.Method is MaximumLikelihood
                && own is PlugInSolver { Fit: ObjectiveFit fit } ? MaximumOf(fit) : null,
        };
    }

    public static Maximum Maximize(SampleSet sample, Model model, Scheduler? scheduler = null)
    {
        Data samples = sample.Spread(model);
        samples.Scheduler = scheduler ?? Schedulers.InTurn;
        var likelihood = new Likelihood(model, samples.Shape);
        if (model.Parameters.Count == 0)
        {
            // A null hypothesis may leave nothing to estimate.
            likelihood.Load(samples);
            double height = likelihood.At([], Mask.Every)[0];
            return double.IsFinite(height)
                ? new(Status.Ok, [], height, []) { Supremum = height }
                : new(Status.NoMaximum, [], double.NaN, null) { Reason = Cause.NoStart };
        }

        var fit = new ObjectiveFit(likelihood);
        fit.Run(samples, thorough: true);
        return MaximumOf(fit);
    }

    /// <summary>E-Bayes averages over many posteriors, and so has no deviation.</summary>
    private static Estimator WithDeviation(Estimator asked) => asked.Prior is { Expectation: null }
        ? new(
            asked.Model, asked.Method, asked.Prior,
            asked.Questions with { Losses = [Loss.Deviation, .. asked.Questions.Losses] })
        : asked;

    private static IEnumerable<Estimate> Read(Estimator estimator, Answers answers, Diagnostics diagnostics)
    {
        // Each target's deviation comes before its estimates.
        Status ofDeviation = Status.Ok;
        foreach ((int i, Output output) in estimator.Outputs.Index())
        {
            if (output.Loss?.Summary == Summary.Deviation)
            {
                diagnostics.Deviations[i / estimator.OutputsPerTarget] =
                    (answers.Values[i][0], (Cautions)answers.Cautions[i][0]);
                ofDeviation = answers.Verdicts[i][0];
                continue;
            }

            (Status status, Cautions cautions) = (answers.Verdicts[i][0], (Cautions)answers.Cautions[i][0]);
            var estimate = new Estimate(output, status, answers.Values[i][0], answers.Uppers[i][0], cautions)
            {
                Reason = answers.Verdicts[i].ReasonIn(0),
                DeviationStatus = ofDeviation,
            };
            (double Value, Cautions Cautions) deviation =
                diagnostics.Deviations.GetValueOrDefault(i / estimator.OutputsPerTarget, (double.NaN, Cautions.None));
            yield return output.Interval is null && status.IsUsable() && double.IsFinite(deviation.Value)
                ? estimate with { Deviation = deviation.Value, DeviationCautions = deviation.Cautions & ~cautions }
                : estimate;
        }
    }

    private static Maximum MaximumOf(ObjectiveFit fit)
    {
        Status status = fit.Verdict[0];
        return new(
            status,
            [.. fit.Theta.Select(value => status.IsUsable() ? value[0] : double.NaN)],
            status.IsUsable() ? fit.Height[0] : double.NaN,
            fit.Verdict.IfInterior.IsUsable[0] || fit.IsPartial[0]
                ? [.. fit.Theta.Select((_, i) => fit.StandardError(i)[0])]
                : null)
        {
            Supremum = status.IsUsable() || fit.IsPartial[0] ? fit.Height[0] : null,
            NearLimit = !status.IsUsable() && fit.IsPartial[0] ? [.. fit.Theta.Select(value => value[0])] : null,
            Reason = fit.Verdict.ReasonIn(0),
            Cautions = fit.IsOnlyLocal[0] ? Cautions.HigherElsewhere : Cautions.None,
        };
    }
}
