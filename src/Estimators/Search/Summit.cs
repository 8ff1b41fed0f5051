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

    // Where an end of the support may pass a failure, the kink and the next peak can be far closer than those steps.
    private const double RippleDrop = 1e-9;

    // The cubic term may take this share of the expected drop. A plateau has none of it.
    private const double LeastShareOfDrop = 0.4;

    // This near the centre, neither rounding nor the bend of a ridge makes a smooth surface this curved.
    private const double EvidentDistance = 5, EvidentCurvature = 0.05;

    // This far out, a coordinate is within rounding of its finite end.
    private const double AtEnd = 60;

    // In standard coordinates.
    private const double Jitter = 1e-9;

    private readonly Model model;
    private readonly Frame frame;
    private readonly ParameterSpace space;
    private readonly Edges edges;
    private readonly Climber climber;
    private readonly Diagnosis diagnosis;
    private readonly Lanes[] probe, stop;
    private readonly FarView farView;
    private Climber? farClimber;
    private Simplex? simplex;
    private Walls? walls;
    private Mask isAtWall;

    public Summit(Model model, Frame frame, ParameterSpace space)
    {
        (this.model, this.frame, this.space, edges, climber) = (model, frame, space, new(model, space), new(frame));
        (diagnosis, probe, stop, Top) =
            (new(frame, space), new Lanes[frame.Size], new Lanes[frame.Size], new(frame.Size));
        farView = new(model, frame, space);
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
        Mask isPeak = Verify(surface, climber), failed = wanted & !isPeak;
        Top.Take(Mask.Every, climber.Top);
        Verdict = Status.Ok;
        if (!failed.Any)
        {
            frame.ToSpace(Top);
            return;
        }

        Verdict = Verdict.Select(failed, diagnosis.Of(climber, failed), Status.Ok);
        Mask isRough = failed & edges.IsRough(climber);
        Mask isFar = climber.Patience.LooksFar
            ? failed & !isAtWall & !climber.IsSpike & farView.IsNeededAt(Top.Point)
            : Mask.None;
        Mask onEdge = MoveToEdge(surface, failed & climber.Ended(Ending.Level));
        if ((isRough & !onEdge).Any)
        {
            simplex ??= new(frame, space);
            Verdict = simplex.Polish(surface, Top, isRough & !onEdge, Verdict);
        }

        LookFar(surface, isFar & Verdict.Is(Status.NoMaximum));
        frame.ToSpace(Top);
        for (int i = 0; i < frame.Size; i++)
        {
            Top.Point[i] = Lanes.Select(onEdge & climber.Pinned[i], stop[i] * double.PositiveInfinity, Top.Point[i]);
        }

        Array.Clear(climber.Pinned);
    }

    /// <summary>Climbs on from where the frame's own unit is too short to tell a peak from a limit.</summary>
    private void LookFar(ISurface surface, in Mask lanes)
    {
        if (!lanes.Any)
        {
            return;
        }

        Jet top = (farClimber ??= new(frame, farView) { Patience = Patience.InFarView }).Top;
        Top.Point.CopyTo(top.Point, 0);
        farView.FromStandard(top.Point);
        farClimber.Climb(surface, lanes);
        Mask peaks = Verify(surface, farClimber), runsOut = farClimber.Ended(Ending.EndOfDoubles);
        farView.ToStandard(top.Point, top.Point);
        frame.Expand(surface, top, peaks | runsOut);
        Top.Take(peaks | runsOut, top);
        Verdict = Verdict.Select(
            peaks, Status.Ok, Verdict.Select(runsOut, Verdict.WithCause(Cause.RunsOutOfDoubles), Verdict));
    }

    /// <summary>Takes Newton's last step. From a peak in doubt, steps both ways along each principal axis.</summary>
    private Mask Verify(ISurface surface, Climber climb)
    {
        (Jet top, Mask peaks) = (climb.Top, climb.Ended(Ending.Peak));
        top.Value += Lanes.Select(peaks, 0.5 * climb.Promise, 0);
        for (int i = 0; i < frame.Size; i++)
        {
            top.Point[i] += Lanes.Select(peaks, climb.Step[i], 0);
        }

        peaks &= !IsRoundingNoise(surface, climb, peaks);
        Mask isEvident = model.HasKinks ? Mask.None : Mask.Every;
        for (int i = 0; i < frame.Size; i++)
        {
            isEvident &= Lanes.Abs(top.Point[i]) < EvidentDistance & climb.Spectrum.Curvature(i) > EvidentCurvature;
        }

        double wished = space.HasPassableEnds ? RippleDrop : TestDrop;
        Lanes noise = 1e3 * Rounding * (1 + Lanes.Abs(top.Value));
        for (int axis = 0; axis < frame.Size && (peaks & !isEvident).Any; axis++)
        {
            Lanes curvature = climb.Spectrum.Curvature(axis);
            Lanes drop = Lanes.Max(Lanes.Min(wished, 0.5 * curvature * LongestTestStep * LongestTestStep), noise);
            Lanes length = Lanes.Sqrt(2 * drop / curvature);
            for (int side = -1; side <= 1; side += 2)
            {
                for (int i = 0; i < frame.Size; i++)
                {
                    probe[i] = Lanes.Fma(side * length, climb.Spectrum.Component(axis, i), top.Point[i]);
                }

                // A barrier is quadratic only far closer in than these steps.
                peaks &= climb.Pinned[axis] | isAtWall | isEvident
                    | climb.HeightAt(surface, probe, peaks & !isEvident) < top.Value - (LeastShareOfDrop * drop);
            }
        }

        return peaks;
    }

    /// <summary>
    /// Far out, terms of a typed formula may cancel. Its value then jumps at a step too short to matter.
    /// </summary>
    private Mask IsRoundingNoise(ISurface surface, Climber climb, in Mask peaks)
    {
        Mask isFar = climb == farClimber ? peaks : Mask.None;
        for (int i = 0; i < frame.Size; i++)
        {
            isFar |= peaks & !climb.Pinned[i] & Lanes.Abs(climb.Top.Point[i]) > FarOut;
            probe[i] = climb.Top.Point[i] + (Jitter * (i + 1));
        }

        isFar &= !isAtWall;
        return isFar.Any
            ? isFar & !(Lanes.Abs(climb.HeightAt(surface, probe, isFar) - climb.Top.Value) < TestDrop)
            : isFar;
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
        Mask holds = Verify(surface, climber) & top.Value > Top.Value - SameHeight;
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
