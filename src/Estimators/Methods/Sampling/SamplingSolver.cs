using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Outcomes;
using SimFarm.Estimators.Posteriors;
using SimFarm.Estimators.Samples;
using SimFarm.Estimators.Targets;

namespace SimFarm.Estimators.Methods;

/// <summary>Turns a sampler's draws of θ into estimates and intervals of every target.</summary>
internal abstract class SamplingSolver : BayesianSolver
{
    /// <summary>
    /// With fewer effective draws than this, the Monte Carlo error passes a tenth of the posterior's spread.
    /// </summary>
    protected const double LowEffectiveSize = 100;

    // A pilot gains little from more draws than this for each parameter. One real sample can afford a longer one.
    private const int MostPilotDraws = 3_000, OneSampleFactor = 4;

    private readonly Workspace workspace;
    private readonly bool isWeighted;
    private readonly Draws draws;
    private readonly DrawQuantiles quantiles;
    private readonly TabulatedLikelihood? tabulated;
    private readonly Risk?[] risks;
    private Mask lanesRead;

    protected SamplingSolver(Estimator estimator, SampleShape shape, Workspace workspace, bool isWeighted)
        : base(estimator, shape)
    {
        (this.workspace, this.isWeighted) = (workspace, isWeighted);
        draws = new(workspace, "draws", Posterior.Dimension, isWeighted);
        quantiles = workspace.Shared<DrawQuantiles>();
        tabulated = TabulatedLikelihood.Of(Posterior.Surface.Likelihood);
        risks = Risk.ForEach(Losses);
        Adaptive = new(Posterior, tabulated);
    }

    protected AdaptiveProposal Adaptive { get; }

    protected bool IsTabulated => tabulated is not null;

    protected sealed override void Estimate(Batch batch, Answers answers)
    {
        lanesRead = batch.OneSample is null ? Mask.Every : Lanes.From(lane => lane) < Draws.ParallelRuns;
        tabulated?.Tabulate(Posterior.Surface.Space, Posterior.Region);
        Sample(batch, draws);
        Draws used = batch.OneSample is null ? draws : draws.Pool();
        Lanes effectiveSize = EffectiveSize(used);
        if (batch.OneSample is { } diagnostics)
        {
            (diagnostics.Chains, diagnostics.EffectiveSize) =
                isWeighted ? (null, effectiveSize[0]) : (draws.Runs(), (double?)null);
        }

        Lanes cautions = Answers.Caution(!(effectiveSize >= LowEffectiveSize), Cautions.LowEffectiveSize)
            + Answers.Caution(MissesTail(used), Cautions.MissedTail);
        for (int target = 0; target < Targets.Length; target++)
        {
            Mask wanted = Posterior.Verdict.IsUsable & Targets[target].Exists;
            ReadOnlySpan<Lanes> values = Targets[target].Sample(used, batch, workspace.Rows("values", used.Count));
            LossAverages averages = Averages[target];
            averages.Begin(Targets[target].Typical);
            averages.Add(values, used.Weights);
            for (int loss = 0; loss < Losses.Count; loss++)
            {
                Lanes estimate = Losses[loss].Summary switch
                {
                    Summary.Median => quantiles.Quantile(0.5 + Losses[loss].Order, values, used.Weights, wanted),
                    Summary.LeastRisk => LeastRisk(target, loss, values, used, batch, wanted),
                    _ => averages.Estimate(loss),
                };
                Mask isDominated = averages.IsDominated(loss)
                    | HasHeavyTerms(averages, loss, values, used.Weights, wanted & Adaptive.Mixture.IsMixed);
                Lanes dominated = Answers.Caution(isDominated, Cautions.DominatedByFewDraws);
                answers.Set(
                    Estimator.PointOutput(target, loss), estimate, averages.Existence(loss), cautions + dominated);
            }

            for (int i = 0; i < Estimator.Intervals.Count; i++)
            {
                (Lanes lower, Lanes upper) =
                    quantiles.Interval(Estimator.Intervals[i], Estimator.LevelOf(i), values, used.Weights, wanted);
                answers.SetInterval(Estimator.IntervalOutput(target, i), lower, upper, Status.Ok, cautions);
            }
        }
    }

    /// <summary>The log posterior density of the coordinates. It leaves θ in the posterior's surface.</summary>
    protected Lanes HeightAt(ReadOnlySpan<Lanes> point, in Mask wanted) =>
        Posterior.Surface.At(point, wanted & lanesRead, tabulated);

    protected void Adapt(Batch batch, int pilotDraws) => Adaptive.Adapt(
        Math.Min(pilotDraws, MostPilotDraws * Posterior.Dimension) * (batch.OneSample is null ? 1 : OneSampleFactor),
        batch.Cancel);

    protected abstract void Sample(Batch batch, Draws into);

    protected abstract Lanes EffectiveSize(Draws sampled);

    private Lanes LeastRisk(int target, int loss, ReadOnlySpan<Lanes> values, Draws used, Batch batch, in Mask wanted)
    {
        LaneBuffer truths = workspace.Buffer("truths");
        truths.Reserve(values.Length);
        values.CopyTo(truths.Span);
        return risks[loss]!.Minimise(
            sums => sums.Add(truths.Span[..used.Count], used.Weights),
            Targets[target].Typical,
            Targets[target].Target.Bounds,
            batch.MleOf(Targets[target].Target),
            wanted & Averages[target].Existence(loss).IsUsable);
    }

    private Mask MissesTail(Draws used) => TailCoverage.Misses(used, Posterior)
        | (isWeighted ? workspace.Shared<ParetoTail>().IsHeavy(used.Weights, Posterior.Verdict.IsUsable) : Mask.None);

    private Mask HasHeavyTerms(
        LossAverages averages, int loss, ReadOnlySpan<Lanes> values, ReadOnlySpan<Lanes> weights, in Mask wanted)
    {
        if (!wanted.Any || Losses[loss].Summary == Summary.Median)
        {
            return Mask.None;
        }

        Span<Lanes> terms = workspace.Rows("terms", values.Length);
        averages.TermSizes(loss, values, weights, terms);
        return workspace.Shared<ParetoTail>().IsHeavy(terms, wanted);
    }
}
