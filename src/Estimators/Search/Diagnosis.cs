using System.Numerics;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Outcomes;

namespace SimFarm.Estimators.Search;

/// <summary>Says why a climb found no peak, and which parameters it was moving.</summary>
internal sealed class Diagnosis(Frame frame, ParameterSpace space)
{
    // Up a pole, ℓ gains about 1 for each unit of distance, for ever. On the way to a limit the gain dies away.
    private const double PoleGain = 0.05;

    // A climb that is level within this distance of the centre is on a ridge. Further out it is nearing a limit.
    private const double RidgeDistance = 4;

    // A parameter takes part if it would change by this much, in logarithms, were the climb to go as far again.
    private const double LeastChange = 0.25;

    // So short that the move in the space's own coordinates is still straight.
    private const double SmallStep = 1e-3;

    private readonly Lanes[] here = new Lanes[frame.Size], ahead = new Lanes[frame.Size];

    public Verdict Of(Climber climber, in Mask failed)
    {
        Lanes codes = 0, distance = 0;
        foreach (Lanes coordinate in climber.Top.Point)
        {
            distance = Lanes.Max(distance, Lanes.Abs(coordinate));
        }

        for (uint rest = failed.Bits; rest != 0; rest &= rest - 1)
        {
            int lane = BitOperations.TrailingZeroCount(rest);
            double[] axis = Finding.Of(climber, lane, mayBeMaximum: false).SoftAxis;
            for (int i = 0; i < frame.Size; i++)
            {
                Lanes.Doubles(ref ahead[i])[lane] = climber.Top.Point[i][lane] + (SmallStep * axis[i]);
            }
        }

        frame.ToSpace(ahead, ahead);
        frame.ToSpace(climber.Top.Point, here);
        for (uint rest = failed.Bits; rest != 0; rest &= rest - 1)
        {
            int lane = BitOperations.TrailingZeroCount(rest);
            (Status status, Reason reason) = Of(climber.EndingIn(lane), climber.Promise[lane], distance[lane], lane);
            Lanes.Doubles(ref codes)[lane] = Verdict.CodeOf(status, reason);
        }

        return new(codes);
    }

    private (Status, Reason) Of(Ending ending, double promise, double distance, int lane)
    {
        bool isFar = distance > RidgeDistance;
        if (ending == Ending.NoStart || (!isFar && ending is Ending.Stalled or Ending.Far && promise < PoleGain * 1e9 && promise > 1e-3))
        {
            return (Status.NotConverged, ending == Ending.NoStart ? Cause.NoStart : Cause.None);
        }

        Reason reason = !isFar ? Cause.Ridge : promise > PoleGain && ending != Ending.Level ? Cause.Pole : Cause.RunsOff;
        for (int i = 0; i < frame.Size; i++)
        {
            double unit = space.Coordinates[i].IsFree ? frame.Units[i][lane] : 1;
            double change = (ahead[i][lane] - here[i][lane]) / (SmallStep * unit) * Math.Max(distance, RidgeDistance);
            if (Math.Abs(change) > LeastChange)
            {
                if (reason.Cause == Cause.Pole && space.IsBoundBySample(i, isLower: change < 0))
                {
                    return (Status.NoMaximum, Cause.PoleAtEndOfSupport);
                }

                reason = reason.With(i, change);
            }
        }

        return (Status.NoMaximum, reason);
    }
}
