using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Models;

/// <summary>Where each lane's sample lies on the time axis.</summary>
internal sealed class SampleExtent
{
    private SampleLanes samples = new();

    /// <summary>A time of the sample's order of magnitude.</summary>
    public Lanes Typical { get; private set; }

    public Mask HasExactTime { get; private set; }

    public Mask HasFailure { get; private set; }

    public void Measure(SampleLanes data)
    {
        samples = data;
        (Lanes exact, Lanes exactTotal) = Totals(samples.Exact, samples.Exact.Time);
        (Lanes left, Lanes leftTotal) = Totals(samples.Left, samples.Left.Time);
        (Lanes between, Lanes betweenTotal) = Totals(samples.Interval, samples.Interval.Upper);
        (Lanes right, Lanes rightTotal) = Totals(samples.Right, samples.Right.Time);
        HasExactTime = exact > 0;
        HasFailure = exact + left + between > 0;
        Typical = (exactTotal + leftTotal + betweenTotal + rightTotal) / (exact + left + between + right);
    }

    /// <summary>The first time by which some unit is known to have failed.</summary>
    public Lanes Earliest() => -Lanes.Max(
        Largest(samples.Exact, samples.Exact.Time, -1),
        Lanes.Max(Largest(samples.Left, samples.Left.Time, -1), Largest(samples.Interval, samples.Interval.Upper, -1)));

    /// <summary>The last time that some unit is known to have reached.</summary>
    public Lanes Latest() => Lanes.Max(
        Largest(samples.Exact, samples.Exact.Time, 1),
        Lanes.Max(Largest(samples.Right, samples.Right.Time, 1), Largest(samples.Interval, samples.Interval.Time, 1)));

    private static (Lanes Rows, Lanes Total) Totals(SampleTable table, LaneBuffer times)
    {
        Lanes rows = 0, total = 0;
        for (int row = 0; row < table.Rows; row++)
        {
            Mask present = table.Weight[row] > 0;
            rows += Lanes.Select(present, 1, 0);
            total += Lanes.Select(present, times[row], 0);
        }

        return (rows, total);
    }

    private static Lanes Largest(SampleTable table, LaneBuffer times, double sign)
    {
        Lanes largest = double.NegativeInfinity;
        for (int row = 0; row < table.Rows; row++)
        {
            largest = Lanes.Select(table.Weight[row] > 0 & sign * times[row] > largest, sign * times[row], largest);
        }

        return largest;
    }
}
