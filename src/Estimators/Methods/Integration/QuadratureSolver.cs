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
                Settle(target, answers, isLast: size == sizes[^1]);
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

    private void Settle(int target, Answers answers, bool isLast)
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
                Mask settled = lanes & (Answer(target, output, lanes) < goal | (isLast ? Mask.Every : Mask.None));
                answers.Take(settled, trial, output);
                pending[output] &= !settled;
            }
        }
    }

    /// <summary>Puts one output into the trial answers, and returns how far the coarse grid is from it.</summary>
    private Lanes Answer(int target, int output, in Mask lanes)
    {
        (_, Loss? loss, IntervalKind? interval) = Estimator.Outputs[output];
        if (loss is null || loss.Summary == Summary.Median)
        {
            Lanes lower, upper;
            if (interval is null)
            {
                lower = upper = laws[target].Median(lanes);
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
        Lanes estimate = averages.Estimate(index);
        Lanes size = Lanes.Abs(estimate) + (Targets[target].Target.Bounds.IsPositive ? 0 : averages.MeanSize(index));
        Mask isCutShort = averages.IsCutShort(index);
        Lanes roughness = Lanes.Abs(coarse[target].Estimate(index) - estimate) / (size + double.Epsilon);
        trial.Set(output, estimate, averages.Existence(index), Caution(roughness, isCutShort));

        // A finer grid does not reach further out.
        return Lanes.Select(isCutShort | !averages.Existence(index).IsUsable, 0, roughness);
    }

    private Lanes Caution(in Lanes roughness, in Mask isCutShort) =>
        Answers.Caution(isCutShort | !(Lanes.Max(roughness, grid.Roughness) < Tolerance), Cautions.Inaccurate);

    private void Integrate(int target, in Mask wanted, bool withAverages)
    {
        Averages[target].Begin(Targets[target].Typical);
        coarse[target].Begin(Targets[target].Typical);
        if (margins[target] is { } margin)
        {
            IntegrateEstimand(target, margin, wanted);
            return;
        }

        ((PredictiveDistribution)laws[target]).Load();
        for (int node = 0; node < grid.Nodes && withAverages; node++)
        {
            Lanes weight = Lanes.Select(wanted, grid.Weights[node], 0);
            if ((weight > 0).Any)
            {
                grid.ThetaAt(node, theta);
                Targets[target].Accumulate(theta, weight, Averages[target]);
                if (grid.IsCoarse(node))
                {
                    Targets[target].Accumulate(theta, weight, coarse[target]);
                }
            }
        }
    }

    private void IntegrateEstimand(int target, GridMargin margin, in Mask wanted)
    {
        ReadOnlySpan<Lanes> values = margin.Load(), weights = margin.Weights;
        Averages[target].Add(values, weights);
        Span<Lanes> someValues = workspace.Rows("coarse values", grid.Size);
        Span<Lanes> someWeights = workspace.Rows("coarse weights", grid.Size);
        for (int node = 0, count = 0; node < values.Length; node++)
        {
            if (margin.IsCoarse(node))
            {
                someValues[count] = values[node];
                someWeights[count++] = weights[node];
            }

            if (count == someValues.Length || node == values.Length - 1)
            {
                coarse[target].Add(someValues[..count], someWeights[..count]);
                count = 0;
            }
        }

        if (Estimator.Intervals.Count > 0 || Losses.Any(loss => loss.Summary == Summary.Median))
        {
            ((GridDistribution)laws[target]).Load(values, Targets[target].Typical, wanted);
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
