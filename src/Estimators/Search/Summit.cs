using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Outcomes;
using static SimFarm.Estimators.Search.SearchRules;

namespace SimFarm.Estimators.Search;

/// <summary>
/// Finishes one climb per lane on the whole data, and says what it reached. Only here does a point earn the status ok
/// or boundary.
/// </summary>
internal sealed class Summit
{
    // A peak is tested by steps that should lose this much, but that are short enough for the quadratic to hold.
    private const double TestDrop = 1e-4, LongestTestStep = 0.02;

    // The cubic term may take this share of the expected drop. A plateau has none of it.
    private const double LeastShareOfDrop = 0.4;

    // This far out, a coordinate is within rounding of its finite end.
    private const double AtEnd = 60;

    // In standard coordinates.
    private const double FarOut = 12, Jitter = 1e-9;

    private readonly Model model;
    private readonly Frame frame;
    private readonly ParameterSpace space;
    private readonly Edges edges;
    private readonly Climber climber;
    private readonly Diagnosis diagnosis;
    private readonly Lanes[] probe, stop;
    private Simplex? simplex;
    private Walls? walls;
    private Mask isAtWall;

    public Summit(Model model, Frame frame, ParameterSpace space)
    {
        (this.model, this.frame, this.space, edges, climber) = (model, frame, space, new(model, space), new(frame));
        (diagnosis, probe, stop, Top) =
            (new(frame, space), new Lanes[frame.Size], new Lanes[frame.Size], new(frame.Size));
    }

    /// <summary>In the coordinates of the parameter space. On an edge a coordinate is infinite.</summary>
    public Jet Top { get; }

    public Verdict Verdict { get; private set; }

    /// <param name="start">In standard coordinates.</param>
    public void Run(ISurface surface, ReadOnlySpan<Lanes> start, in Mask wanted, Patience patience)
    {
        start.CopyTo(climber.Top.Point);
        climber.Patience = patience;
        isAtWall = Mask.None;
        climber.Climb(surface, wanted);
        Mask isStuck = space.Walls.Length == 0
            ? Mask.None
            : wanted & !(climber.Ended(Ending.Peak) | climber.Ended(Ending.Level));
        if (!isStuck.Any)
        {
            Judge(surface, wanted);
            return;
        }

        // Each lane begins again, so that none depends on whether another was stuck.
        start.CopyTo(climber.Top.Point);

        (walls ??= Walls.Around(model, surface)!).Inner = surface;
        isAtWall = walls.Approach(climber, frame, isStuck, Walls.AllStages);
        for (int i = 0; i < frame.Size && patience.KeepsOffWalls; i++)
        {
            // A weight of 1 is the density of the logarithm of the room.
            walls.Weight = Lanes.Select(isAtWall, 1, 0);
            climber.Top.Point[i] = Lanes.Select(isAtWall, start[i], climber.Top.Point[i]);
        }

        climber.Climb(walls, wanted);
        Judge(walls, wanted);
        Top.Value = Lanes.Select(
            isAtWall & Verdict.IsUsable, surface.At(Top.Point, isAtWall & Verdict.IsUsable), Top.Value);
        Verdict = Verdict.Select(
            isAtWall & !Verdict.IsUsable, new(Verdict.CodeOf(Status.NoMaximum, Cause.PoleAtEndOfSupport)),
            Verdict.Select(patience.KeepsOffWalls ? Mask.None : isAtWall, Status.Boundary, Verdict));
    }

    private void Judge(ISurface surface, in Mask wanted)
    {
        Mask isPeak = Verify(surface, climber.Ended(Ending.Peak)), failed = wanted & !isPeak;
        Top.Take(Mask.Every, climber.Top);
        Verdict = Status.Ok;
        if (!failed.Any)
        {
            frame.ToSpace(Top);
            return;
        }

        Verdict = Verdict.Select(failed, diagnosis.Of(climber, failed), Status.Ok);
        Mask isRough = failed & edges.IsRough(climber);
        Mask onEdge = MoveToEdge(surface, failed & climber.Ended(Ending.Level));
        if ((isRough & !onEdge).Any)
        {
            simplex ??= new(frame, space);
            Verdict = simplex.Polish(surface, Top, isRough & !onEdge, Verdict);
        }

        frame.ToSpace(Top);
        for (int i = 0; i < frame.Size; i++)
        {
            Top.Point[i] = Lanes.Select(onEdge & climber.Pinned[i], stop[i] * double.PositiveInfinity, Top.Point[i]);
        }

        Array.Clear(climber.Pinned);
    }

    /// <summary>Takes Newton's last step, and then steps away on both sides of every principal axis.</summary>
    private Mask Verify(ISurface surface, Mask peaks)
    {
        Jet top = climber.Top;
        top.Value += Lanes.Select(peaks, 0.5 * climber.Promise, 0);
        for (int i = 0; i < frame.Size; i++)
        {
            top.Point[i] += Lanes.Select(peaks, climber.Step[i], 0);
        }

        peaks &= !IsRoundingNoise(surface, peaks);
        Lanes noise = 1e3 * Rounding * (1 + Lanes.Abs(top.Value));
        for (int axis = 0; axis < frame.Size && peaks.Any; axis++)
        {
            Lanes curvature = climber.Spectrum.Curvature(axis);
            Lanes drop = Lanes.Max(Lanes.Min(TestDrop, 0.5 * curvature * LongestTestStep * LongestTestStep), noise);
            Lanes length = Lanes.Sqrt(2 * drop / curvature);
            for (int side = -1; side <= 1; side += 2)
            {
                for (int i = 0; i < frame.Size; i++)
                {
                    probe[i] = Lanes.Fma(side * length, climber.Spectrum.Component(axis, i), top.Point[i]);
                }

                // A barrier is quadratic only far closer in than these steps.
                peaks &= climber.Pinned[axis] | isAtWall
                    | frame.At(surface, probe, peaks) < top.Value - (LeastShareOfDrop * drop);
            }
        }

        return peaks;
    }

    /// <summary>
    /// Far out, terms of a typed formula may cancel. Its value then jumps at a step too short to matter.
    /// </summary>
    private Mask IsRoundingNoise(ISurface surface, in Mask peaks)
    {
        Mask isFar = Mask.None;
        for (int i = 0; i < frame.Size; i++)
        {
            isFar |= peaks & !climber.Pinned[i] & Lanes.Abs(climber.Top.Point[i]) > FarOut;
            probe[i] = climber.Top.Point[i] + (Jitter * (i + 1));
        }

        isFar &= !isAtWall;
        return isFar.Any ? isFar & !(Lanes.Abs(frame.At(surface, probe, isFar) - climber.Top.Value) < TestDrop) : isFar;
    }

    /// <summary>
    /// Holds coordinates at the finite ends that they were nearing. That is a maximum if the others then have a peak,
    /// the end itself is as high, and the way back inside falls.
    /// </summary>
    private Mask MoveToEdge(ISurface surface, Mask level)
    {
        Jet top = climber.Top;
        Mask any = Mask.None;
        for (int i = 0; i < frame.Size; i++)
        {
            stop[i] = top.Point[i];
            any |= climber.Pinned[i] = level & edges.IsNearEnd(top, i);
            top.Point[i] += Lanes.Select(
                climber.Pinned[i], Lanes.Select(stop[i] < 0, -AtEnd, AtEnd) / frame.Units[i], 0);
        }

        if (!any.Any)
        {
            return Mask.None;
        }

        climber.Patience = Patience.Finishing;
        climber.Climb(surface, any);
        Mask holds = Verify(surface, climber.Ended(Ending.Peak)) & top.Value > Top.Value - SameHeight;
        for (int i = 0; i < frame.Size; i++)
        {
            Mask held = holds & climber.Pinned[i];
            top.Point.CopyTo(probe, 0);
            probe[i] = Lanes.Clamp(0.25 * stop[i], -Edges.LeastDistance, Edges.LeastDistance);
            holds &=
                !(held.Any ? held & !(frame.At(surface, probe, held) < top.Value - (0.01 * SameHeight)) : Mask.None);
        }

        frame.ToSpace(top.Point, probe);
        for (int i = 0; i < frame.Size; i++)
        {
            probe[i] = Lanes.Select(climber.Pinned[i], stop[i] * double.PositiveInfinity, probe[i]);
        }

        holds &= holds.Any ? Lanes.Abs(surface.At(probe, holds) - top.Value) < SameHeight : Mask.None;
        Top.Take(holds, top);
        Verdict = Verdict.Select(holds, Status.Boundary, Verdict);
        return holds;
    }
}
