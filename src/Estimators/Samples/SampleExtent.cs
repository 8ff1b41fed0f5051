
using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Samples;

/// <summary>Where each lane's data lie on the time axis.</summary>
internal sealed class SampleExtent
{
    private Data data = new();

    public Mask HasExactTime => Has(SampleShape.Exact);

    public Mask HasFailure => Has(SampleShape.Exact | SampleShape.Left | SampleShape.Interval);

    public void Measure(Data measured)
    {
        data = measured;
        data.ForgetLogarithms();
    }

    /// <summary>
    /// The mean and standard deviation of the times, or of the logarithms of their sizes. A censoring time counts once,
    /// however many units it holds.
    /// </summary>
    public (Lanes Mean, Lanes Spread) Moments(bool ofLogarithms)
    {
        // Measured from each lane's first time, so that a small spread far from 0 keeps its digits.
        Lanes origin = 0, count = 0, total = 0, squares = 0;
        foreach (SampleLanes sample in data.Laws)
        {
            foreach (SampleTable table in sample.Tables)
            {
                if (table.Rows == 0)
                {
                    continue;
                }

                bool isInterval = table.Kind == SampleShape.Interval, countsOnce = table.Kind == SampleShape.Right;
                ReadOnlySpan<Lanes> times = (isInterval ? table.Upper : table.Time).Span[..table.Rows];
                ReadOnlySpan<Lanes> values = ofLogarithms && !isInterval ? table.LogTime.Span : times;
                ReadOnlySpan<Lanes> weights = table.Weight.Span;
                for (int row = 0; row < times.Length; row++)
                {
                    Lanes value = ofLogarithms && (isInterval || (times[row] < 0).Any)
                        ? Elementary.Log(Lanes.Abs(times[row]))
                        : values[row];
                    Mask counts = weights[row] > 0 & Lanes.IsFinite(value);
                    origin = Lanes.Select(count > 0, origin, value);
                    Lanes gap = Lanes.Select(counts, value - origin, 0);
                    Lanes weight = Lanes.Select(counts, countsOnce ? 1 : weights[row], 0);
                    (count, total) = (count + weight, Lanes.Fma(weight, gap, total));
                    squares = Lanes.Fma(weight * gap, gap, squares);
                }
            }
        }

        Lanes mean = total / count;
        return (origin + mean, Lanes.Sqrt(Lanes.Max((squares / count) - (mean * mean), 0)));
    }

    /// <summary>The first time by which some unit of a law is known to have failed.</summary>
    public Lanes Earliest(int law)
    {
        SampleLanes sample = data.Laws[law];
        Lanes inRanges = Lanes.Max(
            Largest(sample.Left, isUpper: false, -1), Largest(sample.Interval, isUpper: true, -1));
        return -Lanes.Max(Largest(sample.Exact, isUpper: false, -1), inRanges);
    }

    /// <summary>The last time that some unit of a law is known to have reached.</summary>
    public Lanes Latest(int law)
    {
        SampleLanes sample = data.Laws[law];
        Lanes inRanges = Lanes.Max(
            Largest(sample.Right, isUpper: false, 1), Largest(sample.Interval, isUpper: false, 1));
        return Lanes.Max(Largest(sample.Exact, isUpper: false, 1), inRanges);
    }

    private Mask Has(SampleShape kinds)
    {
        Mask has = Mask.None;
        foreach (SampleLanes sample in data.Laws)
        {
            foreach (SampleTable table in sample.Tables)
            {
                for (int row = 0; (kinds & table.Kind) != 0 && row < table.Rows && !has.All; row++)
                {
                    has |= table.Shared is null ? table.Holds(row) : Mask.Every;
                }
            }
        }

        return has;
    }

    private static Lanes Largest(SampleTable table, bool isUpper, double sign)
    {
        if (table is { Rows: > 0, Shared: { } shared })
        {
            return (isUpper ? shared.Upper : shared.Time).Max(time => sign * time);
        }

        LaneBuffer times = isUpper ? table.Upper : table.Time;
        Lanes largest = double.NegativeInfinity;
        for (int row = 0; row < table.Rows; row++)
        {
            largest = Lanes.Select(table.Holds(row) & sign * times[row] > largest, sign * times[row], largest);
        }

        return largest;
    }
}
