using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Outcomes;
using SimFarm.Estimators.Samples;
using SimFarm.Estimators.Search;
using SimFarm.Estimators.Targets;

namespace SimFarm.Estimators.Methods;

/// <summary>
/// The parametric bootstrap: each lane repeats its own experiment, under the same plan, at its own estimate of θ.
/// </summary>
internal sealed class Bootstrap(PlugInMethod method, Estimator estimator, EstimandKernel?[] targets, Workspace workspace)
{
    public static readonly MethodOption Resamples =
        new("resamples", 1_000, 20, 50_000, "the size of the bootstrap, where one is needed")
        {
            IsAlwaysInKey = true,
            Phrase = count => $"{count} resamples",
        };

    private readonly int count = estimator.Method[Resamples];
    private readonly Trial trial = new(estimator.Model);
    private readonly Data resample = new(estimator.Model.Laws.Count);
    private readonly RandomLanes random = new();
    private IThetaFit? refit;
    private Mask wanted;
    private Verdict verdict;

    public void Run(Batch batch, IThetaFit fit)
    {
        verdict = batch.Plan is null ? Status.NotApplicable : fit.Verdict;
        wanted = verdict.IsUsable;
        if (batch.Plan is not { } plan || !wanted.Any)
        {
            return;
        }

        refit ??= method.CreateFit(estimator.Model, plan.Shape);
        trial.Set(fit.Theta);
        batch.Rekey(random, "bootstrap");
        for (int i = 0; i < count; i++)
        {
            batch.Cancel.ThrowIfCancellationRequested();
            verdict = verdict.Unless(trial.Draw(plan, random, resample), Status.ExtremeDraw);
            refit.Run(resample, wanted, thorough: false, fit.Theta);
            for (int target = 0; target < targets.Length; target++)
            {
                if (targets[target] is { } kernel)
                {
                    Values(target)[i] = Lanes.Select(refit.Verdict.IsUsable, refit.Estimate(kernel, out Lanes error), double.NaN);
                    Errors(target)[i] = Lanes.Select(refit.Verdict.Is(Status.Ok) & error > 0, error, double.NaN);
                }
            }
        }
    }

    /// <summary>The mean of the resampled estimates less the estimate itself.</summary>
    public (Lanes Bias, Verdict Verdict, Lanes Cautions) Bias(int target, in Lanes estimate)
    {
        Lanes total = 0, usable = 0;
        foreach (ref readonly Lanes value in Values(target))
        {
            total += Lanes.Select(Lanes.IsFinite(value), value - estimate, 0);
            usable += Lanes.Select(Lanes.IsFinite(value), 1, 0);
        }

        return (total / usable, Judge(usable), Caution(usable));
    }

    public IntervalEstimate Percentile(int target) => Quantiles(Values(target));

    public IntervalEstimate Studentised(int target, in Lanes estimate, in Lanes error)
    {
        Span<Lanes> values = Values(target), errors = Errors(target), pivots = workspace.Rows("pivots", count);
        for (int i = 0; i < count; i++)
        {
            pivots[i] = (values[i] - estimate) / errors[i];
        }

        IntervalEstimate t = Quantiles(pivots);
        return new(estimate - (t.Upper * error), estimate - (t.Lower * error), verdict.IfInterior.And(t.Verdict), t.Cautions);
    }

    private Span<Lanes> Values(int target) => workspace.Rows("resampled values", count, target);

    private Span<Lanes> Errors(int target) => workspace.Rows("resampled errors", count, target);

    /// <summary>A resample without an estimate is left out and reported; it is never drawn again.</summary>
    private IntervalEstimate Quantiles(ReadOnlySpan<Lanes> values)
    {
        Span<Lanes> weights = workspace.Rows("resample weights", count);
        Lanes usable = 0;
        for (int i = 0; i < count; i++)
        {
            usable += weights[i] = Lanes.Select(Lanes.IsNaN(values[i]), 0, 1);
        }

        (Lanes lower, Lanes upper) = workspace.Shared<DrawQuantiles>()
            .Interval(IntervalKind.EqualTail, estimator.Questions.Level, values, weights, wanted);
        return new(lower, upper, Judge(usable), Caution(usable));
    }

    private Verdict Judge(in Lanes usable) => verdict.Unless(usable < 0.5 * count, Status.NotConverged);

    private Lanes Caution(in Lanes usable) => Answers.Caution(usable < count, Cautions.FailedResamples);
}
