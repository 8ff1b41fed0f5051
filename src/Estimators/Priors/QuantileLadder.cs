using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Priors;

/// <summary>
/// The times at a rising series of cumulative hazards. Without a closed quantile, each search starts on the parabola
/// through the last three roots, from the middle outward.
/// </summary>
internal static class QuantileLadder
{
    // In the logarithm of the time. Beyond a root that has left the doubles, all others have too.
    private const double Farthest = 708;

    // A law as narrow as this has scores that are mostly rounding, and roots that only halving finds. It gets no times.
    private const double LeastRise = 1e-9;

    public static void Climb(LawEvaluator law, ReadOnlySpan<Lanes> hazards, Span<Lanes> times)
    {
        if (law.HasClosedQuantile)
        {
            for (int i = 0; i < times.Length; i++)
            {
                times[i] = law.TimeAt(hazards[i]);
            }

            return;
        }

        int middle = times.Length / 2;
        Lanes start = Elementary.Log(hazards[middle]), first = law.PositionAt(start, 0, Mask.Every);
        times[middle] = law.TimeAtCoordinate(first, out _);
        foreach (int side in (ReadOnlySpan<int>)[1, -1])
        {
            Lanes last = start, before = start, position = first, slope = 0, bend = 0;
            for (int i = middle + side; i >= 0 && i < times.Length; i += side)
            {
                Lanes next = Elementary.Log(hazards[i]), step = next - last;
                Lanes guess = position + (step * (slope + (bend * (next - before))));
                Mask moves = side * position < Farthest;
                Lanes found = Lanes.Select(moves, law.PositionAt(next, guess, moves), position);
                Lanes rise = (found - position) / step;
                found = Lanes.Select(side * found >= Farthest | rise > LeastRise * Lanes.Abs(found), found, double.NaN);
                bend = i == middle + side ? 0 : (rise - slope) / (next - before);
                (before, last, position, slope) = (last, next, found, rise);
                times[i] = law.TimeAtCoordinate(position, out _);
            }
        }
    }
}
