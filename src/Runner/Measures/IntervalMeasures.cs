using System.Globalization;

namespace SimFarm.SimRunner.Measures;

/// <summary>
/// Length, coverage and limits of an interval, whose limits belong to it. One with an infinite limit is open: it counts
/// for the coverage and the median length, but not for the averages.
/// </summary>
/// <param name="isInRandomOrder">See <see cref="Median"/>.</param>
internal sealed class IntervalMeasures(bool isInRandomOrder = false) : IMeasures
{
    private readonly Median medianLength = new(isInRandomOrder);
    private readonly LargestTerms longest = new();
    private Moments lengths;
    private Moments lowers;
    private Moments uppers;
    private long covered;
    private long below;
    private long closed;

    public static string[] Names { get; } =
        ["ail", "cp", "mean_lower", "mean_upper", "median_length", "open_share", "miss_below", "miss_above"];

    public long Count { get; private set; }

    public IReadOnlyDictionary<string, MeasureValue> ByName => Count == 0 ? MeasureValues.Empty : new MeasureValues(
        Names, Average(lengths), Share(covered), Average(lowers), Average(uppers), medianLength.Measure(), Share(Open),
        Share(below), Share(Count - covered - below));

    public IEnumerable<string> Warnings
    {
        get
        {
            if (Open > 0)
            {
                yield return closed == 0
                    ? "every interval is open, so there is no average length or limit, and the median is infinite"
                    : string.Create(CultureInfo.InvariantCulture, $"{Open:N0} of {Count:N0} intervals are open: ")
                        + $"they count for coverage, but not for the average length or limits{OnMedianLength()}";
            }

            if (Count == 1)
            {
                yield return "only one usable replication, so there are no standard errors";
            }
            else if (closed == 1)
            {
                yield return "only one interval is closed, so the averages have no standard errors";
            }
            else if (closed > 1 && Array.Exists([lengths, lowers, uppers], one => !double.IsFinite(Average(one).Mcse)))
            {
                yield return "some limits are so large that measures overflow and are left empty: see the medians";
            }
            else if (longest.Dominance(closed, lengths.Mean * closed, "lengths") is { } share)
            {
                yield return $"a few intervals dominate the average length ({share}), "
                    + "so it and its standard error cannot be trusted: see the median length";
            }
        }
    }

    private long Open => Count - closed;

    public void Add(double lower, double upper, double truth)
    {
        Count++;
        covered += lower <= truth & truth <= upper ? 1 : 0;
        below += upper < truth ? 1 : 0;
        if (!double.IsFinite(lower) || !double.IsFinite(upper))
        {
            medianLength.Add(double.PositiveInfinity);
            return;
        }

        var weight = 1.0 / ++closed;
        lengths.Add(upper - lower, weight);
        longest.Add(upper - lower);
        lowers.Add(lower, weight);
        uppers.Add(upper, weight);
        medianLength.Add(upper - lower);
    }

    private string OnMedianLength() => Open >= closed ? ", and make the median length infinite"
        : double.IsFinite(medianLength.Measure().Mcse) ? ""
        : ", and leave the median length without a standard error";

    private (double Value, double Mcse) Average(Moments moments) =>
        closed == 0 ? (double.NaN, double.NaN) : (moments.Mean, moments.StandardError(closed));

    private (double Value, double Mcse) Share(long part)
    {
        var share = (double)part / Count;
        return (share, Count == 1 ? double.NaN : Math.Sqrt(share * (1 - share) / Count));
    }
}
