using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Outcomes;
using SimFarm.Estimators.Posteriors;
using SimFarm.Estimators.Samples;
using SimFarm.Estimators.Targets;

namespace SimFarm.Estimators.Methods;

/// <summary>
/// Integrates on finer and finer grids. Each output of each lane comes from the first grid that agrees with its own
/// coarse half, so it depends neither on the other lanes nor on the other outputs.
/// </summary>
internal sealed class QuadratureSolver : BayesianSolver
{
    private const int CurvePoints = 200;

    // Nodes per axis, by dimension. One real sample can afford more than each of many replications.
    private static readonly int[][] StudySizes = [[65, 129, 257, 513], [33, 49, 73, 109, 163], [33, 49]];
    private static readonly int[][] FitSizes = [[513, 2049], [109, 217, 361], [49, 65]];

    // The disagreement allowed between a grid and its coarse half. For a smooth integrand the error is about its
    // square.
    private static readonly double[] Tolerances = [1e-4, 1e-3, 1e-2];

    // For one real sample the grid is refined until this much closer, though only the wider tolerance brings a caution.
    private const double FitStrictness = 1e-2;

    private readonly Workspace workspace;
    private readonly PosteriorGrid grid;
    private readonly GridMargin?[] margins;
    private readonly Distribution[] laws;
    private readonly LossAverages[] coarse;
    private readonly Answers trial;
    private readonly Mask[] pending;
    private readonly Lanes[] theta;
    private readonly Risk?[] risks;
    private double goal;

    public QuadratureSolver(Estimator estimator, SampleShape shape, Workspace workspace)
        : base(estimator, shape)
    {
        this.workspace = workspace;
        grid = new(Posterior, workspace);
        margins = [.. Targets.Select(
            target => target is PosteriorEstimand estimand ? new GridMargin(grid, estimand.Kernel, workspace) : null)];
        laws = [.. Targets.Zip(margins, (target, margin) => margin is null
            ? new PredictiveDistribution(grid, (PosteriorPrediction)target, Posterior.ModeTheta)
            : (Distribution)new GridDistribution(margin, workspace, ScaleOf((Estimand)target.Target)))];
        coarse = [.. Targets.Select(target => new LossAverages(Losses, target.Target.Bounds))];
        risks = Risk.ForEach(Losses);
        (trial, pending, theta) =
            (new(estimator.Outputs.Count), new Mask[estimator.Outputs.Count], new Lanes[Posterior.Dimension]);
    }

    private double Tolerance => Tolerances[grid.Dimension - 1];

    protected override void Estimate(Batch batch, Answers answers)
    {
        for (int output = 0; output < pending.Length; output++)
        {
            pending[output] = Posterior.Verdict.IsUsable & Targets[output / Estimator.OutputsPerTarget].Exists;
        }

        int[] sizes = (batch.OneSample is null ? StudySizes : FitSizes)[grid.Dimension - 1];
        goal = Tolerance * (batch.OneSample is null ? 1 : FitStrictness);
        foreach (int size in sizes)
        {
            Mask unfinished = Pending(0, pending.Length);
            if (!unfinished.Any)
            {
                break;
            }

            grid.Build(size, unfinished, batch.Cancel);
            for (int target = 0; target < Targets.Length; target++)
            {
                batch.Cancel.ThrowIfCancellationRequested();
                Settle(target, batch, answers, isLast: size == sizes[^1]);
            }
        }

        if (batch.OneSample is { } diagnostics && grid.Size > 0)
        {
            diagnostics.Marginals = [.. Enumerable.Range(0, grid.Dimension).Select(Marginal)];
        }
    }

    /// <summary>
    /// A reliability that a moving support takes to exactly 0 or 1 has a kink there, which a logit would make a pole.
    /// </summary>
    private Coordinate ScaleOf(Estimand estimand) => estimand.Parameter is int parameter
        ? Posterior.Surface.Space.Coordinates[parameter]
        : new(Estimator.Model.HasMovingSupport && estimand.Bounds == Bounds.Unit ? Bounds.Real : estimand.Bounds);

    private Mask Pending(int first, int count) =>
        pending.Skip(first).Take(count).Aggregate(Mask.None, (any, one) => any | one);

    private void Settle(int target, Batch batch, Answers answers, bool isLast)
    {
        Mask ready = isLast ? Mask.Every : grid.Roughness < goal;
        int first = Estimator.PointOutput(target);
        Mask wanted = ready & Pending(first, Estimator.OutputsPerTarget);
        if (!wanted.Any)
        {
            return;
        }

        Integrate(target, wanted, withAverages: (ready & Pending(first, Losses.Count)).Any);
        for (int output = first; output < first + Estimator.OutputsPerTarget; output++)
        {
            Mask lanes = ready & pending[output];
            if (lanes.Any)
            {
                Lanes roughness = Answer(target, output, batch, lanes);
                Mask settled = lanes & (roughness < goal | (isLast ? Mask.Every : Mask.None));
                answers.Take(settled, trial, output);
                pending[output] &= !settled;
            }
        }
    }

    /// <summary>Puts one output into the trial answers, and returns how far the coarse grid is from it.</summary>
    private Lanes Answer(int target, int output, Batch batch, in Mask lanes)
    {
        (_, Loss? loss, IntervalKind? interval) = Estimator.Outputs[output];
        if (loss is null || loss.Summary == Summary.Median)
        {
            Lanes lower, upper;
            if (interval is null)
            {
                lower = upper = laws[target].ValueAt(0.5 + loss!.Order, lanes);
            }
            else
            {
                (lower, upper) = laws[target].Interval(interval, Estimator.Outputs[output].Level!.Value, lanes);
            }

            trial.SetInterval(output, lower, upper, Status.Ok, Caution(laws[target].Roughness, Mask.None));
            return laws[target].Roughness;
        }

        int index = output - Estimator.PointOutput(target);
        LossAverages averages = Averages[target];
        (Lanes estimate, Lanes roughness) = risks[index] is { } risk
            ? LeastRisk(target, risk, batch, lanes & averages.Existence(index).IsUsable)
            : Average(target, index);
        Mask isCutShort = averages.IsCutShort(index);
        trial.Set(output, estimate, averages.Existence(index), Caution(roughness, isCutShort));

        // A finer grid does not reach further out.
        return Lanes.Select(isCutShort | !averages.Existence(index).IsUsable, 0, roughness);
    }

    private (Lanes Estimate, Lanes Roughness) Average(int target, int loss)
    {
        Lanes estimate = Averages[target].Estimate(loss);
        Lanes size =
            Lanes.Abs(estimate) + (Targets[target].Target.Bounds.IsPositive ? 0 : Averages[target].MeanSize(loss));
        return (estimate, Lanes.Abs(coarse[target].Estimate(loss) - estimate) / (size + double.Epsilon));
    }

    private (Lanes Estimate, Lanes Roughness) LeastRisk(int target, Risk risk, Batch batch, Mask lanes)
    {
        (Bounds bounds, Lanes mle) = (Targets[target].Target.Bounds, batch.MleOf(Targets[target].Target));
        Lanes estimate = risk.Minimise(
            sums =>
            {
                batch.Cancel.ThrowIfCancellationRequested();
                Feed(target, lanes, sums, null);
            },
            Targets[target].Typical, bounds, mle, lanes, laws[target].Below);
        risk.Begin(estimate, mle);
        Feed(target, lanes, null, risk);
        Lanes size = Lanes.Abs(estimate) + (bounds.IsPositive ? 0 : risk.Spread);

        // A minimum on a corner, as on a balanced loss's MLE, is not moved by the grid.
        return (
            estimate,
            Lanes.Select(risk.IsOnAnchor | Lanes.IsNaN(estimate), 0, risk.Miss(lanes, laws[target].Below) / size));
    }

    private Lanes Caution(in Lanes roughness, in Mask isCutShort) =>
        Answers.Caution(isCutShort | !(Lanes.Max(roughness, grid.Roughness) < Tolerance), Cautions.Inaccurate);

    private void Integrate(int target, in Mask wanted, bool withAverages)
    {
        Averages[target].Begin(Targets[target].Typical);
        coarse[target].Begin(Targets[target].Typical);
        if (margins[target] is not { } margin)
        {
            ((PredictiveDistribution)laws[target]).Load();
            Feed(target, withAverages ? wanted : Mask.None, Averages[target], coarse[target]);
            return;
        }

        ReadOnlySpan<Lanes> values = margin.Load();
        Feed(target, wanted, Averages[target], coarse[target]);
        if (Estimator.Intervals.Count > 0
            || Losses.Any(loss => loss.Summary == Summary.Median || loss.Formula is { HasKinks: true }))
        {
            ((GridDistribution)laws[target]).Load(values, Targets[target].Typical, wanted);
        }
    }

    /// <summary>Adds a target's values at all the nodes, and at those of the coarse grid.</summary>
    private void Feed(int target, in Mask wanted, IWeightedSums? all, IWeightedSums? some)
    {
        if (margins[target] is { } margin)
        {
            all?.Add(margin.Values, margin.Weights);
            FeedCoarse(margin, some);
            return;
        }

        for (int node = 0; node < grid.Nodes && wanted.Any; node++)
        {
            Lanes weight = Lanes.Select(wanted, grid.Weights[node], 0);
            foreach (IWeightedSums? sums in (ReadOnlySpan<IWeightedSums?>)[all, grid.IsCoarse(node) ? some : null])
            {
                if (sums is not null && (weight > 0).Any)
                {
                    grid.ThetaAt(node, theta);
                    Targets[target].Accumulate(theta, weight, sums);
                }
            }
        }
    }

    private void FeedCoarse(GridMargin margin, IWeightedSums? sums)
    {
        ReadOnlySpan<Lanes> values = margin.Values, weights = margin.Weights;
        Span<Lanes> someValues = workspace.Rows("coarse values", grid.Size);
        Span<Lanes> someWeights = workspace.Rows("coarse weights", grid.Size);
        for (int node = 0, count = 0; node < values.Length && sums is not null; node++)
        {
            if (margin.IsCoarse(node))
            {
                someValues[count] = values[node];
                someWeights[count++] = weights[node];
            }

            if (count == someValues.Length || node == values.Length - 1)
            {
                sums.Add(someValues[..count], someWeights[..count]);
                count = 0;
            }
        }
    }

    private DensityCurve Marginal(int parameter)
    {
        Model model = Estimator.Model;
        var alone = new Estimand(
            Formula.Parse(model.Parameters[parameter].Name), model, new Dictionary<string, double>());
        var margin = new GridMargin(grid, new EstimandKernel(alone, 0), workspace);
        var law = new GridDistribution(margin, workspace, Posterior.Surface.Space.Coordinates[parameter]);
        law.Load(margin.Load(), Posterior.ModeTheta[parameter], Mask.Every);
        return law.Curve(CurvePoints);
    }
}
