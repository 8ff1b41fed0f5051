using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Search;

/// <summary>
/// Centres the frame of a model that cannot follow a change of the unit of time, such as Chen's. Each parameter is
/// taken to be of the order of a small power of the data's scale, and the highest combination wins.
/// </summary>
internal static class ScaleGuess
{
    // Within this distance of 1, in logarithms, the data's scale costs Newton's method less than a search would.
    private const double OrdinaryScale = 1.5;

    // Beyond this many parameters the combinations are tried one parameter at a time.
    private const int MostCrossed = 3;

    // Stands for a shape that shrinks as the logarithm of the scale grows, as a does in x^a.
    private const double OverLog = 0.5;

    private static ReadOnlySpan<double> Powers => [0, 1, -1, 2, -2, OverLog];

    public static void Centre(Frame frame, ISurface surface, Mask wanted)
    {
        wanted &= Lanes.Abs(frame.LogScale) > OrdinaryScale;
        if (frame.Symmetry.FollowsUnit || !wanted.Any)
        {
            return;
        }

        Lanes[] best = [.. frame.Offsets], candidate = new Lanes[frame.Size];
        Lanes highest = double.NegativeInfinity;
        bool crossed = frame.Size <= MostCrossed;
        int tries = crossed
            ? Enumerable.Repeat(Powers.Length, frame.Size).Aggregate((a, b) => a * b)
            : 3 * frame.Size * Powers.Length;
        for (int attempt = 0; attempt < tries; attempt++)
        {
            for (int i = 0, code = attempt; i < frame.Size; i++, code /= crossed ? Powers.Length : 1)
            {
                candidate[i] = crossed || i == attempt / Powers.Length % frame.Size
                    ? frame.Offsets[i]
                        + Move(surface.Space.Coordinates[i], Powers[code % Powers.Length], frame.LogScale)
                    : best[i];
            }

            Lanes value = surface.At(candidate, wanted);
            Mask isBetter = wanted & value > highest;
            highest = Lanes.Select(isBetter, value, highest);
            for (int i = 0; i < frame.Size; i++)
            {
                best[i] = Lanes.Select(isBetter, candidate[i], best[i]);
            }
        }

        best.CopyTo(frame.Offsets, 0);
    }

    /// <summary>A real parameter may be a location, of the time or of its logarithm.</summary>
    private static Lanes Move(Coordinate coordinate, double power, in Lanes logScale) =>
        coordinate.IsFree && Math.Abs(power) == 2 ? power / 2 * Elementary.Exp(logScale)
        : coordinate is { HasLower: true, HasUpper: true } ? power
        : power == OverLog ? -Elementary.Log(Lanes.Abs(logScale))
        : power * logScale;
}
