using System.Numerics;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Outcomes;

namespace SimFarm.Estimators.Search;

/// <summary>Says why a climb found no peak, and which parameters it was moving along the flattest direction.</summary>
internal sealed class Diagnosis(Frame frame, ParameterSpace space)
{
    // Up a pole, ℓ gains about 1 for each unit of distance, for ever. On the way to a limit the gain dies away.
    private const double PoleSlope = 0.4;

    // A climb that is level within this distance of the centre is on a ridge. Further out it is nearing a limit.
    private const double RidgeDistance = 4;

    // A parameter takes part if it would change by this much, in logarithms, were the climb to go as far again.
    private const double LeastChange = 0.25;

    // So far towards a bound that the data set, a parameter has all but reached it, and its direction may be rounding.
    private const double AtBound = 12;

    // So short that the move in the space's own coordinates is still straight.
    private const double SmallStep = 1e-4;

    private readonly Lanes[] axis = new Lanes[frame.Size], here = new Lanes[frame.Size], ahead = new Lanes[frame.Size];
    private Lanes distance, slope;

    public Verdict Of(Climber climber, in Mask failed)
    {
        Measure(climber);
        Lanes codes = 0;
        for (uint rest = failed.Bits; rest != 0; rest &= rest - 1)
        {
            int lane = BitOperations.TrailingZeroCount(rest);
            (Status status, Reason reason) = Of(climber.Top, climber.EndingIn(lane), climber.IsSpike[lane], lane);
            Lanes.Doubles(ref codes)[lane] = Verdict.CodeOf(status, reason);
        }

        return new(codes);
    }

    private void Measure(Climber climber)
    {
        Lanes least = double.PositiveInfinity, outward = 0;
        for (int k = 0; k < frame.Size; k++)
        {
            Lanes curvature = Lanes.Abs(climber.Spectrum.Curvature(k));
            for (int i = 0; i < frame.Size; i++)
            {
                axis[i] = Lanes.Select(curvature < least, climber.Spectrum.Component(k, i), axis[i]);
            }

            least = Lanes.Min(least, curvature);
        }

        (distance, slope) = (0, 0);
        for (int i = 0; i < frame.Size; i++)
        {
            distance = Lanes.Max(distance, Lanes.Abs(climber.Top.Point[i]));
            (outward, slope) =
                (outward + (axis[i] * climber.Top.Point[i]), slope + (axis[i] * climber.Top.Gradient[i]));
        }

        Lanes sign = Lanes.Select(outward < 0, -1, 1);
        slope *= sign;
        for (int i = 0; i < frame.Size; i++)
        {
            ahead[i] = climber.Top.Point[i] + (SmallStep * sign * axis[i]);
        }

        frame.ToSpace(ahead, ahead);
        frame.ToSpace(climber.Top.Point, here);
    }

    private (Status, Reason) Of(Jet top, Ending ending, bool isSpike, int lane)
    {
        bool isFar = distance[lane] > RidgeDistance, isLevel = ending is Ending.Level or Ending.Peak;
        if (ending == Ending.NoStart || !(isFar || isLevel || isSpike))
        {
            return (Status.NotConverged, ending == Ending.NoStart ? Cause.NoStart : Cause.None);
        }

        Reason reason = !isFar && isLevel ? Cause.Ridge
            : !isLevel && slope[lane] > PoleSlope ? Cause.Pole
            : Cause.RunsOff;
        for (int i = 0; i < frame.Size; i++)
        {
            double unit = space.Coordinates[i].IsFree ? frame.Units[i][lane] : 1;
            double change = (ahead[i][lane] - here[i][lane]) / (SmallStep * unit)
                * Math.Max(distance[lane], RidgeDistance);
            bool moves = Math.Abs(change) > LeastChange;
            if (moves && !isLevel && space.IsBoundBySample(i, isLower: change < 0))
            {
                return (Status.NoMaximum, Cause.PoleAtEndOfSupport);
            }

            double way = top.Point[i][lane];
            reason = (Math.Abs(way) > AtBound && space.EndsAtSample(i, isLower: way < 0)[lane])
                || (moves && space.EndsAtSample(i, isLower: change < 0)[lane]) ? reason.WithBoundOfData(i)
                : moves ? reason.With(i, change)
                : reason;
        }

        return (Status.NoMaximum, reason);
    }
}
