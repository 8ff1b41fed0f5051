namespace SimFarm.SimRunner.Measures;

/// <summary>Average length, coverage and average limits of an interval, whose limits belong to it.</summary>
internal sealed class IntervalMeasures : IMeasures
{
    private Moments lengths;
    private Moments lowers;
    private Moments uppers;
    private long covered;

    public static string[] Names { get; } = ["ail", "cp", "mean_lower", "mean_upper"];

    public long Count { get; private set; }

    public IReadOnlyDictionary<string, MeasureValue> ByName
    {
        get
        {
            if (Count == 0)
            {
                return MeasureValues.Empty;
            }

            var coverage = (double)covered / Count;
            return new MeasureValues(
                Names,
                (lengths.Mean, lengths.StandardError(Count)),
                (coverage, Count == 1 ? double.NaN : Math.Sqrt(coverage * (1 - coverage) / Count)),
                (lowers.Mean, lowers.StandardError(Count)),
                (uppers.Mean, uppers.StandardError(Count)));
        }
    }

    public IEnumerable<string> Warnings
    {
        get
        {
            if (Count == 1)
            {
                yield return "only one usable replication, so there are no standard errors";
            }
            else if (Count > 1 && ByName.Values.Count(measured => measured.Mcse is not null) < Names.Length)
            {
                yield return "some limits are infinite or so large that figures overflow and are left empty";
            }
        }
    }

    public void Add(double lower, double upper, double truth)
    {
        var weight = 1.0 / ++Count;
        lengths.Add(upper - lower, weight);
        lowers.Add(lower, weight);
        uppers.Add(upper, weight);
        covered += lower <= truth & truth <= upper ? 1 : 0;
    }
}
