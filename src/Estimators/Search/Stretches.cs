using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.Search;

/// <summary>
/// Stretches of a small sample's ordered failures. A distance may be least for a law that fits one of them closely and
/// gives the other failures up, and a fit to that stretch alone lies near it.
/// </summary>
internal sealed class Stretches(int laws)
{
    // In simulated samples of 10, one climb missed the least distance once in 200 to 500, and with more than this many
    // failures less than once in 1,000.
    private const int MostFailures = 15;

    private readonly Data stretch = new(laws);

    /// <summary>As shares of the failures.</summary>
    public static IReadOnlyList<(double From, double To)> All { get; } = [(0, 0.6), (0.25, 0.75), (0.4, 1)];

    /// <summary>The lanes in which some group has few failures.</summary>
    public static Mask MatterIn(Data failures)
    {
        Mask few = Mask.None;
        foreach (SampleLanes sample in failures.Laws)
        {
            few |= sample.Exact.TotalWeight() <= MostFailures;
        }

        return few;
    }

    /// <param name="failures">One to a row, in order.</param>
    /// <returns>Is overwritten by the next call.</returns>
    public Data Of(Data failures, (double From, double To) shares)
    {
        for (int law = 0; law < laws; law++)
        {
            stretch.Laws[law].Reset(SampleShape.Exact);
            (SampleTable all, SampleTable some) = (failures.Laws[law].Exact, stretch.Laws[law].Exact);
            some.Resize(all.Rows);
            all.Time.Span[..all.Rows].CopyTo(some.Time.Span);
            Lanes count = all.TotalWeight(), first = shares.From * count, last = shares.To * count, middle = 0.5;
            for (int row = 0; row < all.Rows; middle += all.Weight[row++])
            {
                some.Weight[row] = Lanes.Select(middle >= first & middle <= last, all.Weight[row], SampleTable.Padding);
            }
        }

        return stretch;
    }
}
