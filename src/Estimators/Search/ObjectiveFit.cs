using System.Runtime.InteropServices;
using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Objectives;
using SimFarm.Estimators.Outcomes;
using SimFarm.Estimators.Samples;
using SimFarm.Estimators.Targets;

namespace SimFarm.Estimators.Search;

/// <summary>The maximum of an objective, with the inverse of its curvature there.</summary>
internal sealed class ObjectiveFit : IThetaFit
{
    // Ranges and whole numbers have a likelihood of at most 1, and reach it only where the law collapses onto one.
    private const double PerfectFit = -1e-6;

    private readonly Model model;
    private readonly Maximizer maximizer;
    private readonly PartialMaximum? partial;
    private readonly Curvature curvature;
    private readonly LaneMatrix inverse;
    private readonly Lanes[] slopes, gradient;
    private readonly List<Data?> previewed = [];
    private readonly List<Data> restated = [], spares = [];

    /// <param name="guide">What <see cref="IObjective.GuideFor"/> gives for the data that will come.</param>
    public ObjectiveFit(IObjective objective, SearchOptions? options = null, IObjective? guide = null)
    {
        Options = options ?? SearchOptions.None;
        (model, options) = (objective.Model, Options);
        Bounds[] ranges = [.. model.Parameters.Select((own, i) => options.RangeOf(i, own.Bounds) ?? own.Bounds)];
        Surface = new(objective, Space());
        maximizer = new(model, Surface, () => new ObjectiveSurface(objective.ForWeightedRows(), Space()))
        {
            Start = options.Start,
            Guide = guide is null ? null : new(guide, Surface.Space),
            IsEquation = objective.IsEquation,
            MayIgnoreFailures = objective.MayIgnoreFailures,
            NeedsCurvature = objective.IsInformation,
            Rippled = [.. model.Variables
                .Where(theta => objective.HasRipples && SupportEnd.Of(model).Any(end => end.Position.DependsOn(theta)))
                .Select(theta => theta.Index)],
        };
        partial = PartialMaximum.AppliesTo(model) ? new(model, Surface, Frame) : null;
        (curvature, inverse) = (new(ranges.Length), new(ranges.Length));
        (Theta, slopes, gradient) = (new Lanes[ranges.Length], new Lanes[ranges.Length], new Lanes[ranges.Length]);

        ParameterSpace Space() => new(model, ranges, objective.LeavesRoomAt);
    }

    public SearchOptions Options { get; }

    public ObjectiveSurface Surface { get; }

    public Frame Frame => maximizer.Frame;

    /// <summary>After a failure, the highest point that was reached.</summary>
    public Lanes[] Theta { get; }

    /// <summary>The same in the coordinates of the parameter space.</summary>
    public Lanes[] Point => maximizer.Top.Point;

    public Lanes Height => maximizer.Top.Value;

    public Verdict Verdict { get; private set; }

    public Mask IsOnlyLocal => maximizer.IsHigherElsewhere & Verdict.IsUsable;

    public Mask IsPartial => partial?.Found ?? Mask.None;

    public bool WantsPreview => maximizer.WantsPreview;

    /// <summary>Of θ. Like the standard errors, it has a meaning only at an interior maximum.</summary>
    public Lanes Covariance(int i, int j) => Lanes.Select(
        IsPartial, IsPartial.Any ? partial!.Covariance(i, j) : 0, inverse[i, j] * slopes[i] * slopes[j]);

    /// <summary>Where a parameter is left open by a part without failures.</summary>
    public Mask IsLoose(int parameter) => IsPartial.Any ? partial!.IsLoose(parameter) : Mask.None;

    public Lanes StandardError(int parameter) => Lanes.Select(
        IsPartial,
        IsPartial.Any ? partial!.StandardError(parameter) : 0,
        Lanes.Sqrt(inverse[parameter, parameter]) * slopes[parameter]);

    public void Preview(ReadOnlySpan<Data> pool, in Mask wanted, bool thorough)
    {
        previewed.Clear();
        restated.Clear();
        foreach (Data samples in WantsPreview ? pool : [])
        {
            if (Surface.Objective.ObstacleIn(samples) == Cause.None)
            {
                restated.Add(Restate(samples));
                previewed.Add(samples);
            }
        }

        maximizer.Preview(CollectionsMarshal.AsSpan(restated), wanted, thorough);
    }

    public void Run(Data samples, bool thorough = false) => Run(samples, Mask.Every, thorough);

    public void Run(Data samples, in Mask wanted, bool thorough)
    {
        if (Surface.Objective.ObstacleIn(samples) is not Cause.None and var obstacle)
        {
            Verdict = new(Verdict.CodeOf(Status.NotApplicable, obstacle));
            partial?.Find(maximizer.Top, Verdict);
            Array.Fill(Theta, double.NaN);
            return;
        }

        int place = previewed.IndexOf(samples);
        maximizer.Guide?.Load(samples);
        maximizer.Run(place < 0 ? Restate(samples) : restated[place], wanted, thorough);
        if (place >= 0)
        {
            previewed[place] = null;
        }

        SampleExtent extent = Surface.Space.Extent;
        Mask isLost = wanted & maximizer.Verdict.Is(Status.NotConverged);
        Verdict = ((Verdict)Status.Ok)
            .Unless(!extent.HasFailure, Status.NoMaximum, Cause.NoFailures)
            .Unless(Surface.Objective.HasNoRoot, Status.NoMaximum, Cause.NoSolution)
            .Unless(
                isLost.Any && !model.IsDiscrete ? isLost & FailsAtAnEnd(extent) : Mask.None,
                Status.NoMaximum, Cause.FailureAtEndOfSupport)
            .Unless(
                (model.IsDiscrete && !Surface.Objective.IsEquation ? Mask.Every : !extent.HasExactTime)
                    & Height > PerfectFit & !maximizer.Verdict.Is(Status.NoMaximum),
                Status.NoMaximum,
                Cause.RunsOff)
            .Unless(
                Surface.Objective.IsEquation
                    ? (maximizer.Verdict.IsUsable | maximizer.Verdict.Is(Status.NoMaximum))
                        & Height < SearchRules.Solved
                    : Mask.None,
                Status.NoMaximum,
                Cause.NoSolution)
            .And(maximizer.Verdict);

        partial?.Find(maximizer.Top, Verdict);
        curvature.Factor(maximizer.Top.Hessian);
        curvature.Invert(inverse);
        for (int i = 0; i < Theta.Length; i++)
        {
            Theta[i] = Surface.Space.Coordinates[i].Value(Point[i], out slopes[i]);
        }
    }

    /// <summary>The standard error is by the delta method.</summary>
    public Lanes Estimate(EstimandKernel target, out Lanes standardError)
    {
        // The square of a parameter such as 1e-200 is no double, so the gradient is scaled first.
        Lanes value = target.At(Theta), largest = double.Epsilon;
        for (int i = 0; i < gradient.Length; i++)
        {
            gradient[i] = target.Derivative(i) * slopes[i];
            largest = Lanes.Max(largest, Lanes.Abs(gradient[i]));
        }

        for (int i = 0; i < gradient.Length; i++)
        {
            gradient[i] /= largest;
        }

        standardError = largest * Lanes.Sqrt(inverse.Quadratic(gradient));
        return value;
    }

    public Lanes Estimate(EstimandKernel target, out Lanes standardError, out Verdict verdict)
    {
        Lanes value = Estimate(target, out standardError);
        verdict = IsPartial.Any ? partial!.Judge(target, Verdict, ref value, ref standardError) : Verdict;
        return value;
    }

    public Verdict VerdictOn(Law law) => Verdict.Select(
        model.Variables.Where(theta => IsPartial.Any && law.LogSurvival.DependsOn(theta))
            .Aggregate(IsPartial, (free, theta) => free & !partial!.IsLoose(theta.Index)),
        Status.Ok,
        Verdict);

    /// <summary>Into room that no previewed batch holds.</summary>
    private Data Restate(Data samples)
    {
        if (spares.Count == restated.Count)
        {
            spares.Add(new(model.Laws.Count));
        }

        return Surface.Objective.Restate(samples, spares[restated.Count]);
    }

    /// <summary>At the very end of the support, the density is 0 or has a pole.</summary>
    private Mask FailsAtAnEnd(SampleExtent extent) => model.Laws.Index().Aggregate(Mask.None, (any, law) => any
        | (law.Item.Lower is Constant lower ? extent.Earliest(law.Index) <= lower.Value : Mask.None)
        | (law.Item.Upper is Constant upper ? extent.Latest(law.Index) >= upper.Value : Mask.None));
}
