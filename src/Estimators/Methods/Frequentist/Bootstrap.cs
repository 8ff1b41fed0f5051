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
internal sealed class Bootstrap(
    PlugInMethod method, Estimator estimator, EstimandKernel?[] targets, Workspace workspace)
{
    public static readonly MethodOption Resamples =
        new("resamples", 1_000, 20, 50_000, "the size of the bootstrap, where one is needed")
        {
            IsAlwaysInKey = true,
            Phrase = count => $"{count} resamples",
        };

    private readonly int count = estimator.Method[Resamples];
    private readonly Trial trial = new(estimator.Model);
    private readonly DataPool resamples = new(estimator.Model.Laws.Count);
    private readonly RandomLanes random = new();
    private readonly Mask[] diverges = new Mask[targets.Length];
    private RowTrial? rowTrial;
    private IThetaFit? refit;
    private Mask wanted;
    private Verdict verdict;

    public void Run(Batch batch, IThetaFit fit)
    {
        RowPlan? rows = batch.RowPlan?.Value;
        SampleShape? shape = batch.Plan?.Shape ?? rows?.Shape;
        verdict = shape is null
            ? new(Verdict.CodeOf(Status.NotApplicable, Cause.UnknownPlan))
            : Verdict.Select(fit.IsPartial, Status.Ok, fit.Verdict);
        wanted = verdict.IsUsable;
        Array.Clear(diverges);
        if (shape is null || !wanted.Any)
        {
            return;
        }

        refit ??= method.CreateFit(estimator.Model, shape.Value, estimator.Method.Search);
        rowTrial = rows is null ? null : new(estimator.Model, rows);
        rowTrial?.Set(fit.Theta);
        trial.Set(fit.Theta);
        int mostRows = batch.Plan?.MostFailures ?? rows!.Units;
        batch.Rekey(random, "bootstrap");

        // The lanes of one real sample would all repeat the same work, so they share out its resamples.
        bool isOneSample = batch.OneSample is not null;
        bool thorough = isOneSample && !method.ResamplesForErrors;
        int stride = isOneSample ? Lanes.Count : 1, rounds = (count + stride - 1) / stride;
        for (int round = 0; round < rounds;)
        {
            ReadOnlySpan<Data> pool = resamples.Take(refit.WantsPreview ? rounds - round : 1, mostRows);
            for (int i = 0; i < pool.Length; i++)
            {
                Draw(batch, (round + i) * stride, pool[i]);
            }

            refit.Preview(pool, wanted, thorough);
            foreach (Data resample in pool)
            {
                batch.Cancel.ThrowIfCancellationRequested();
                (refit as IDirectFit)?.Expect(batch, round * stride);
                refit.Run(resample, wanted, thorough);
                Record(refit, round++ * stride, stride);
            }
        }
    }

    /// <summary>Where the target was infinite in some resample, and not by overflow.</summary>
    public Mask Diverges(int target) => diverges[target];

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

    /// <summary>The standard deviation of the resampled estimates.</summary>
    public (Lanes Error, Verdict Verdict, Lanes Cautions) StandardError(int target, in Lanes estimate)
    {
        Lanes mean = estimate + Bias(target, estimate).Bias, unit = double.Epsilon, squares = 0, usable = 0;
        foreach (ref readonly Lanes value in Values(target))
        {
            unit = Lanes.Select(Lanes.IsFinite(value), Lanes.Max(unit, Lanes.Abs(value - mean)), unit);
        }

        foreach (ref readonly Lanes value in Values(target))
        {
            Lanes gap = Lanes.Select(Lanes.IsFinite(value), (value - mean) / unit, 0);
            (squares, usable) = (Lanes.Fma(gap, gap, squares), usable + Lanes.Select(Lanes.IsFinite(value), 1, 0));
        }

        return (unit * Lanes.Sqrt(squares / (usable - 1)), Judge(usable), Caution(usable));
    }

    public IntervalEstimate Percentile(int target, double level) => Quantiles(Values(target), level);

    public IntervalEstimate Studentised(int target, double level, in Lanes estimate, in Lanes error)
    {
        Span<Lanes> values = Values(target), errors = Errors(target), pivots = workspace.Rows("pivots", count);
        for (int i = 0; i < count; i++)
        {
            pivots[i] = (values[i] - estimate) / errors[i];
        }

        IntervalEstimate t = Quantiles(pivots, level);
        return new(
            estimate - (t.Upper * error), estimate - (t.Lower * error), verdict.IfInterior.And(t.Verdict), t.Cautions);
    }

    private void Draw(Batch batch, int first, Data into)
    {
        if (batch.OneSample is null)
        {
            verdict = verdict.Unless(trial.Draw(batch.Plan!, random, into), Status.ExtremeDraw);
            return;
        }

        random.Rekey(batch.Streams.With("bootstrap"), first);
        Mask isExtreme = (rowTrial?.Draw(random, into) ?? trial.Draw(batch.Plan!, random, into))
            & Lanes.From(lane => first + lane) < count;
        verdict = verdict.Unless(isExtreme.Any ? Mask.Every : Mask.None, Status.ExtremeDraw);
    }

    /// <param name="stride">How many resamples of one sample the lanes hold.</param>
    private void Record(IThetaFit fitted, int first, int stride)
    {
        for (int target = 0; target < targets.Length; target++)
        {
            if (targets[target] is not { } kernel)
            {
                continue;
            }

            Lanes value = fitted.Estimate(kernel, out Lanes error, out Verdict own);
            value = Lanes.Select(own.IsUsable, value, double.NaN);
            error = Lanes.Select(own.IfInterior.IsUsable & error > 0, error, double.NaN);
            if (Lanes.Abs(value) > double.MaxValue is { Any: true } isInfinite)
            {
                isInfinite &= !kernel.OverflowsAt(fitted.Theta) & Lanes.From(lane => first + (lane % stride)) < count;
                diverges[target] |= stride > 1 && isInfinite.Any ? Mask.Every : isInfinite;
            }

            for (int i = 0; i < Math.Min(stride, count - first); i++)
            {
                (Values(target)[first + i], Errors(target)[first + i]) =
                    stride == 1 ? (value, error) : (value[i], error[i]);
            }
        }
    }

    private Span<Lanes> Values(int target) => workspace.Rows("resampled values", count, target);

    private Span<Lanes> Errors(int target) => workspace.Rows("resampled errors", count, target);

    /// <summary>A resample without an estimate is left out and reported; it is never drawn again.</summary>
    private IntervalEstimate Quantiles(ReadOnlySpan<Lanes> values, double level)
    {
        Span<Lanes> weights = workspace.Rows("resample weights", count);
        Lanes usable = 0;
        for (int i = 0; i < count; i++)
        {
            usable += weights[i] = Lanes.Select(Lanes.IsNaN(values[i]), 0, 1);
        }

        (Lanes lower, Lanes upper) = workspace.Shared<DrawQuantiles>()
            .Interval(IntervalKind.EqualTail, level, values, weights, wanted);
        return new(lower, upper, Judge(usable), Caution(usable));
    }

    private Verdict Judge(in Lanes usable) => verdict.Unless(usable < 0.5 * count, Status.NotConverged);

    private Lanes Caution(in Lanes usable) => Answers.Caution(usable < count, Cautions.FailedResamples);
}
