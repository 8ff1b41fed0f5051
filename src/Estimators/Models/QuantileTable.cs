using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Models;

/// <summary>Where on the line a law's ln H has the given value, searched from a guess.</summary>
internal delegate Lanes PositionSearch(in Lanes logHazard, in Lanes guess, in Mask wanted);

/// <summary>
/// A quantile function as Chebyshev series in ln H, for drawing many lifetimes at one θ from a law whose cdf is an
/// integral. A piece is fitted when it is first needed. Where its series does not converge, the search takes over.
/// </summary>
internal sealed class QuantileTable(PositionSearch search, Func<Lanes, Lanes> timeAtPosition) : IQuantileTable
{
    // No draw has ln H outside these.
    private const double Lowest = -40, Highest = 8;

    // The usual laws are analytic within π/2 of the real ln H, so their terms fall by a factor of 3.4 on this width.
    private const int Width = 2, Terms = 24, SmallTerms = 2;

    // As a share of how far the piece's positions reach: the error of the integrals, and a little more.
    private const double Tolerance = 3e-11, Rounding = 1e-15;

    private readonly (Chebyshev Series, Mask Converged)?[] pieces =
        new (Chebyshev, Mask)?[(int)(Highest - Lowest) / Width];

    public void Reset(ReadOnlySpan<Lanes> theta) => Array.Clear(pieces);

    public Lanes TimeAt(in Lanes cumulativeHazard) => timeAtPosition(PositionAt(Elementary.Log(cumulativeHazard)));

    private Lanes PositionAt(in Lanes logHazard)
    {
        Lanes scaled = (logHazard - Lowest) * (1.0 / Width), index = Lanes.Floor(scaled), position = 0;
        Mask left = scaled >= 0 & scaled < pieces.Length, missing = !left;
        while (left.Any)
        {
            int piece = (int)index[System.Numerics.BitOperations.TrailingZeroCount(left.Bits)];
            (Chebyshev series, Mask converged) = pieces[piece] ??= Fit(piece);
            Mask inside = Lanes.Equal(index, piece);
            position = Lanes.Select(inside, series.At((2 * (scaled - piece)) - 1), position);
            (left, missing) = (left & !inside, missing | (inside & !converged));
        }

        return missing.Any ? Lanes.Select(missing, search(logHazard, 0, missing), position) : position;
    }

    private (Chebyshev, Mask) Fit(int piece)
    {
        var series = new Chebyshev(Terms);
        Lanes? first = null;
        Lanes last = 0;
        series.Fit(x =>
        {
            last = search(Lowest + (Width * (piece + (0.5 * (1 + x)))), last, Mask.Every);
            first ??= last;
            return last;
        });
        Lanes small = (Tolerance * Lanes.Abs(last - first!.Value)) + (Rounding * Lanes.Abs(last));
        return (series, series.Truncate(small, SmallTerms));
    }
}
