using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.Search;

/// <summary>
/// Finds where to start a search from the data alone. Each parameter is taken to be of the order of a small power of a typical
/// time, and the best combination of powers wins.
/// </summary>
internal sealed class Starts(int dimension)
{
    // Within this factor of 1 (in logarithms) the data's scale costs Newton's method less than a search would.
    private const double OrdinaryScale = 1.5;

    // Beyond this many parameters the combinations are tried one parameter at a time.
    private const int MostCrossed = 3;

    private static readonly double[] Powers = [0, 1, -1, 2, -2];

    private readonly Lanes[] candidate = new Lanes[dimension];
    private Lanes highest;

    public static Mask IsFarScale(SampleExtent extent) => Lanes.Abs(Elementary.Log(Lanes.Abs(extent.Typical))) > OrdinaryScale;

    /// <summary>Moves a start to one of a fixed sequence of places around it, a few units away.</summary>
    public static void Scatter(ParameterSpace space, ReadOnlySpan<Lanes> centre, int attempt, Span<Lanes> into)
    {
        for (int i = 0; i < into.Length; i++)
        {
            double offset = Scattering.InCube(attempt, i);
            into[i] = centre[i] + (offset * (space.Coordinates[i].IsFree ? 1 + Lanes.Abs(centre[i]) : 3));
        }
    }

    /// <param name="searching">Lanes that must search even if their scale is ordinary.</param>
    /// <param name="runnerUp">Whether to find the best combination that is worse than the one found last.</param>
    public void Find(ISurface surface, in Lanes typical, Mask searching, Span<Lanes> best, bool runnerUp = false)
    {
        Lanes logScale = Elementary.Log(Lanes.Abs(typical));
        searching |= Lanes.Abs(logScale) > OrdinaryScale;
        best.Clear();
        if (!searching.Any)
        {
            return;
        }

        logScale = Lanes.Select(Lanes.Abs(logScale) > OrdinaryScale & Lanes.IsFinite(logScale), logScale, OrdinaryScale);
        Lanes ceiling = runnerUp ? highest : double.PositiveInfinity;
        highest = double.NegativeInfinity;
        bool crossed = dimension <= MostCrossed;
        int tries = crossed ? (int)Math.Pow(Powers.Length, dimension) : 3 * dimension * Powers.Length;
        for (int attempt = 0; attempt < tries; attempt++)
        {
            for (int i = 0, code = attempt; i < dimension; i++, code /= crossed ? Powers.Length : 1)
            {
                candidate[i] = crossed || i == attempt / Powers.Length % dimension
                    ? Guess(surface.Space.Coordinates[i], Powers[code % Powers.Length], typical, logScale)
                    : best[i];
            }

            Lanes value = surface.At(candidate, searching);
            Mask isBetter = searching & value > highest & value < ceiling;
            highest = Lanes.Select(isBetter, value, highest);
            for (int i = 0; i < dimension; i++)
            {
                best[i] = Lanes.Select(isBetter, candidate[i], best[i]);
            }
        }
    }

    /// <summary>A real parameter may be a location, of the time or of its logarithm.</summary>
    private static Lanes Guess(Coordinate coordinate, double power, in Lanes typical, in Lanes logScale) =>
        coordinate.IsFree ? Math.Abs(power) == 2 ? power / 2 * typical : power * logScale
        : coordinate.HasLower && coordinate.HasUpper ? power
        : power * logScale;
}
