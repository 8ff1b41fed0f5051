using System.Numerics;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Samples;
using static SimFarm.Estimators.Search.SearchRules;

namespace SimFarm.Estimators.Search;

/// <summary>
/// Runs many climbs, on any samples, through the lanes. A lane takes the next as soon as its own has ended, so a slow
/// climb keeps no other waiting. The climbs of one run know nothing of each other, so their order changes no result.
/// </summary>
internal sealed class ClimbQueue
{
    // A climb is compared with this many of the highest findings on its sample.
    private const int Landmarks = 3;

    private readonly IDataSurface surface;
    private readonly Frame frame;
    private readonly Climber climber;
    private readonly Edges edges;
    private readonly Data data;
    private readonly int[] jobInLane = new int[Lanes.Count];
    private readonly Prospect?[] prospectInLane = new Prospect[Lanes.Count];
    private readonly Landmark[] landmarks;

    public ClimbQueue(Model model, IDataSurface surface)
    {
        (this.surface, frame, data) = (surface, new(model, surface.Space), new(model.Laws.Count));
        climber = new(frame) { Patience = Patience.Exploring };
        edges = new(model, surface.Space);
        landmarks = [.. Enumerable.Range(0, Landmarks).Select(_ => new Landmark(frame.Size))];
    }

    public Finding[] Run(IReadOnlyList<(Prospect Prospect, Start Start)> jobs)
    {
        var findings = new Finding[jobs.Count];
        data.MakeRoomFor([.. jobs.Select(job => job.Prospect.Data).Distinct()]);
        Array.Clear(prospectInLane);
        for (int next = 0; next < jobs.Count || climber.Running.Any;)
        {
            // New data cost about a fifth of a step, so a single idle lane is not worth it.
            uint idle = (!climber.Running).Bits;
            if (next < jobs.Count && BitOperations.PopCount(idle) >= Lanes.Count / 8)
            {
                Refill(idle, jobs, ref next);
            }

            Mask before = climber.Running;
            climber.Advance(surface);
            climber.End(HeadsForLandmark(), Ending.Dropped);
            uint ended = (before & !climber.Running).Bits;
            Mask mayBeMaximum = ended == 0 ? Mask.None : edges.MayBeMaximum(climber);
            for (; ended != 0; ended &= ended - 1)
            {
                int lane = BitOperations.TrailingZeroCount(ended);
                findings[jobInLane[lane]] = Finding.Of(climber, lane, mayBeMaximum[lane]);
            }
        }

        return findings;
    }

    private void Refill(uint idle, IReadOnlyList<(Prospect Prospect, Start Start)> jobs, ref int next)
    {
        Lanes begins = 0, heldCoordinates = -1;
        for (; idle != 0 && next < jobs.Count; idle &= idle - 1, next++)
        {
            int lane = BitOperations.TrailingZeroCount(idle);
            (Prospect prospect, (double[] start, int held)) = jobs[next];
            (jobInLane[lane], Lanes.Doubles(ref begins)[lane]) = (next, 1);
            Lanes.Doubles(ref heldCoordinates)[lane] = held;
            for (int i = 0; i < start.Length; i++)
            {
                Lanes.Doubles(ref climber.Top.Point[i])[lane] = start[i];
            }

            if (!ReferenceEquals(prospectInLane[lane], prospect))
            {
                prospectInLane[lane] = prospect;
                data.CopyLane(lane, prospect.Data, prospect.Lane);
                frame.CopyLane(lane, prospect.Frame, prospect.Lane);
                for (int k = 0; k < Landmarks; k++)
                {
                    landmarks[k].Set(lane, k < prospect.Findings.Count ? prospect.Findings[k] : null);
                }
            }
        }

        surface.Load(data);
        for (int i = 0; i < frame.Size; i++)
        {
            climber.Pinned[i] = (climber.Pinned[i] & !(begins > 0)) | Lanes.Equal(heldCoordinates, i);
        }

        climber.Begin(begins > 0, heldCoordinates >= 0);
    }

    /// <summary>Newton's step lands beside a known peak, or the climb is far out on the way to a known limit.</summary>
    private Mask HeadsForLandmark()
    {
        Mask heads = Mask.None;
        foreach (Landmark landmark in landmarks)
        {
            Mask isBelow = climber.Running & !climber.IsHeld & climber.Top.Value < landmark.Height;
            if (!isBelow.Any)
            {
                continue;
            }

            Lanes miss = 0, product = 0, square = 0, otherSquare = 0, outward = 0;
            for (int i = 0; i < frame.Size; i++)
            {
                Lanes here = climber.Top.Point[i], there = landmark.Point[i];
                miss = Lanes.Max(miss, Lanes.Abs(here + climber.Step[i] - there));
                (product, square) = (Lanes.Fma(here, there, product), Lanes.Fma(here, here, square));
                (otherSquare, outward) =
                    (Lanes.Fma(there, there, otherSquare), Lanes.Fma(here, climber.Step[i], outward));
            }

            Mask isPeak = landmark.IsPeak > 0;
            Mask landsBeside = climber.IsHoming & miss < KnownPeak;
            Mask isOnTheWay = square > KnownDistance * KnownDistance & outward > 0 & climber.Promise < KnownPromise
                & product > KnownRidge * Lanes.Sqrt(square * otherSquare) & square < otherSquare;
            Mask isHopeless = climber.Top.Value + (HopelessFactor * climber.Promise) + HopelessGap < landmark.Height;
            heads |= isBelow & ((isPeak & (landsBeside | isHopeless)) | (!isPeak & isOnTheWay));
        }

        return heads;
    }

    private sealed class Landmark(int size)
    {
        public Lanes Height, IsPeak;

        public Lanes[] Point { get; } = new Lanes[size];

        public void Set(int lane, Finding? finding)
        {
            Lanes.Doubles(ref Height)[lane] = finding?.Height ?? double.NegativeInfinity;
            Lanes.Doubles(ref IsPeak)[lane] = finding?.Ending is Ending.Peak ? 1 : 0;
            for (int i = 0; i < size; i++)
            {
                Lanes.Doubles(ref Point[i])[lane] = finding?.Point[i] ?? 0;
            }
        }
    }
}
