using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Outcomes;
using SimFarm.Estimators.Samples;
using SimFarm.Estimators.Search;
using SimFarm.Estimators.Targets;

namespace SimFarm.Estimators.Methods;

/// <summary>Turns an estimate of θ into estimates and confidence intervals of every target.</summary>
internal sealed class PlugInSolver : ISolver
{
    private readonly Estimator estimator;
    private readonly bool correctsBias;
    private readonly IThetaFit fit;
    private readonly EstimandKernel?[] kernels;
    private readonly ProfileInterval?[,] profiles;
    private readonly LawEvaluator?[] laws;
    private readonly Bootstrap? bootstrap;
    private readonly bool alwaysResamples, hasInformation;

    // The normal quantile of each interval's level.
    private readonly double[] critical;

    public PlugInSolver(PlugInMethod method, Estimator estimator, SampleShape shape, Workspace workspace)
    {
        (this.estimator, correctsBias) = (estimator, method.CorrectsBias);
        fit = method.CreateFit(estimator.Model, shape, estimator.Method.Search);
        kernels = EstimandKernel.ForEach(estimator.Questions.Targets, order: 1);
        profiles = new ProfileInterval[kernels.Length, estimator.Intervals.Count];
        laws = new LawEvaluator[kernels.Length];
        (alwaysResamples, hasInformation) = (method.Resamples(estimator), method.Intervals.Contains(IntervalKind.Wald));
        bootstrap = alwaysResamples || method.ResamplesForErrors ? new(method, estimator, kernels, workspace) : null;
        critical = [.. estimator.Intervals.Select(
            (_, i) => -Special.NormalQuantileOfLog(Elementary.Log((1 - estimator.LevelOf(i)) / 2))[0])];
    }

    public IThetaFit Fit => fit;

    public bool WantsPreview => fit.WantsPreview;

    public void Preview(ReadOnlySpan<Data> pool) => fit.Preview(pool, Mask.Every, thorough: false);

    public void Solve(Batch batch, Answers answers)
    {
        (fit as IDirectFit)?.Expect(batch, firstResample: -1);
        fit.Run(batch.Samples, Mask.Every, thorough: batch.OneSample is not null);
        if (alwaysResamples || batch.OneSample is not null)
        {
            bootstrap?.Run(batch, fit);
        }

        for (int target = 0; target < kernels.Length; target++)
        {
            if (kernels[target] is { } kernel)
            {
                Estimate(target, kernel, answers, batch.OneSample);
            }
            else
            {
                Predict(target, batch.Samples, answers);
            }
        }
    }

    private void Estimate(int target, EstimandKernel kernel, Answers answers, Diagnostics? diagnostics)
    {
        Lanes value = fit.Estimate(kernel, out Lanes error, out Verdict own);
        Mask isInfinite = Lanes.Abs(value) > double.MaxValue;
        Mask overflows = isInfinite & own.IsUsable;
        overflows &= overflows.Any ? kernel.OverflowsAt(fit.Theta) : Mask.None;
        own = own.Unless(overflows, Status.OutOfRange, Cause.Overflow);
        own = kernel.Target.QuantilesOfCures.Count > 0 || kernel.Target.MayDiverge
            ? own.Unless(isInfinite, Status.Divergent)
            : own;
        Lanes local = Answers.Caution(fit.IsOnlyLocal, Cautions.HigherElsewhere);
        if (correctsBias)
        {
            (Lanes bias, Verdict verdict, Lanes cautions) = bootstrap!.Bias(target, value);
            Bounds bounds = kernel.Target.Bounds;
            verdict = Resampled(own, verdict)
                .Unless(value - bias < bounds.Lower | value - bias > bounds.Upper, Status.OutOfRange);
            answers.Set(estimator.PointOutput(target), value - bias, verdict, cautions + local);
        }
        else
        {
            answers.Set(estimator.PointOutput(target), value, own, local);
        }

        if (diagnostics is not null && StandardError(target, value, error, own) is { } found)
        {
            diagnostics.Deviations[target] = found;
        }

        for (int i = 0; i < estimator.Intervals.Count; i++)
        {
            IntervalKind kind = estimator.Intervals[i];
            IntervalEstimate limits = Interval(i, target, value, error, own);
            Verdict verdict = Verdict.Select(
                overflows | (kernel.Target.MayDiverge ? own.Is(Status.Divergent) : Mask.None), own, limits.Verdict);
            bool mayBeOpen = kind == IntervalKind.Profile || kind == IntervalKind.OwnLimits;
            if (!mayBeOpen && (limits.Lower < double.MinValue | limits.Upper > double.MaxValue) is { Any: true } open)
            {
                Mask diverges = isInfinite | (kind.IsBootstrap ? bootstrap!.Diverges(target) : Mask.None);
                verdict = verdict.Unless(open & !diverges, Status.OutOfRange, Cause.Overflow);
            }

            answers.SetInterval(
                estimator.IntervalOutput(target, i), limits.Lower, limits.Upper, verdict,
                limits.Cautions + local, mayBeOpen);
        }
    }

    /// <summary>
    /// Of one real sample: from the observed information if the method has that, else from the bootstrap.
    /// </summary>
    private (double, Cautions)? StandardError(int target, in Lanes value, in Lanes error, in Verdict own)
    {
        if (hasInformation || bootstrap is null)
        {
            bool holds = hasInformation && own.IfInterior.IsUsable[0] && !kernels[target]!.Target.MovesInSteps;
            return holds ? (error[0], Cautions.None) : null;
        }

        (Lanes deviation, Verdict verdict, Lanes cautions) = bootstrap.StandardError(target, value);
        return Resampled(own, verdict).IsUsable[0] ? (deviation[0], (Cautions)cautions[0]) : null;
    }

    private IntervalEstimate Interval(int index, int target, in Lanes value, in Lanes error, in Verdict own)
    {
        (IntervalKind kind, double level) = (estimator.Intervals[index], estimator.LevelOf(index));
        double z = critical[index];
        Estimand estimand = kernels[target]!.Target;
        if (estimand.MovesInSteps && kind.NeedsSmoothTarget)
        {
            return new(value, value, Status.NotApplicable);
        }

        IntervalEstimate limits = kind == IntervalKind.Wald
            ? new(value - (z * error), value + (z * error), own.IfInterior)
            : kind == IntervalKind.LogWald ? LogWald(estimand, value, z * error, own)
            : kind == IntervalKind.Profile
                ? (profiles[target, index] ??= new((ObjectiveFit)fit, estimand, z)).Find(value, error, own)
            : kind == IntervalKind.OwnLimits ? OwnLimits(estimand, index)
            : kind == IntervalKind.BootstrapP ? bootstrap!.Percentile(target, level)
            : bootstrap!.Studentised(target, level, value, error);
        return kind.IsBootstrap ? limits with { Verdict = Resampled(own, limits.Verdict) } : limits;
    }

    /// <summary>An estimator of the user's own is told the first level, and gives one pair of limits.</summary>
    private IntervalEstimate OwnLimits(Target target, int index) => estimator.LevelOf(index) == estimator.LevelOf(0)
        ? ((IDirectFit)fit).Limits(target)
        : new(double.NaN, double.NaN, Status.NotApplicable);

    /// <summary>
    /// A part without failures has none in the resamples either, so they say nothing of the targets that it touches.
    /// </summary>
    private Verdict Resampled(in Verdict own, in Verdict resamples) =>
        Verdict.Select(fit.IsPartial, own.IfInterior.And(resamples), resamples);

    private static IntervalEstimate LogWald(Estimand estimand, in Lanes value, in Lanes margin, in Verdict own)
    {
        Lanes factor = Elementary.Exp(margin / value);
        Mask hasLog = estimand.Parameter is null || estimand.Bounds.IsPositive ? value > 0 : Mask.None;
        return new(value / factor, value * factor, own.IfInterior.Unless(!hasLog, Status.NotApplicable));
    }

    /// <summary>
    /// The median under the fitted law. It has no interval, since one at a plugged-in θ would be too short.
    /// </summary>
    private void Predict(int target, Data samples, Answers answers)
    {
        var prediction = (Prediction)estimator.Questions.Targets[target];
        var unseen = UnseenFailure.Locate(prediction, samples);
        LawEvaluator law = laws[target] ??= new(prediction.Law);
        law.Set(fit.Theta);
        Lanes value = unseen.Quantile(law, 0);
        Verdict verdict = correctsBias ? Status.NotApplicable : fit.VerdictOn(prediction.Law);
        (fit as IDirectFit)?.Replace(prediction, ref value, ref verdict);
        answers.Set(
            estimator.PointOutput(target),
            value,
            verdict.Unless(!unseen.Exists, Status.NotApplicable, Cause.NothingToPredict),
            Answers.Caution(fit.IsOnlyLocal, Cautions.HigherElsewhere));
        for (int i = 0; i < estimator.Intervals.Count; i++)
        {
            IntervalEstimate limits = estimator.Intervals[i] == IntervalKind.OwnLimits
                ? OwnLimits(prediction, i)
                : new(double.NaN, double.NaN, Status.NotApplicable);
            answers.SetInterval(
                estimator.IntervalOutput(target, i), limits.Lower, limits.Upper,
                limits.Verdict.Unless(!unseen.Exists, Status.NotApplicable, Cause.NothingToPredict), mayBeOpen: true);
        }
    }
}
