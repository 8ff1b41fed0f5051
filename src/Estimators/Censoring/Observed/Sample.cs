using SimFarm.Estimators.Censoring.Schemes;
using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.Censoring;

/// <summary>What one experiment showed: exact times and counted ranges.</summary>
internal sealed class Sample
{
    private readonly Plan? statedPlan;
    private readonly long[] unitsByKind = new long[(int)SampleShape.Interval + 1];

    public Sample(IEnumerable<Observation> observations)
    {
        Observation[] all = [.. observations];
        Sort(all);
        int kept = 0;
        foreach (Observation next in all)
        {
            Units += next.Count;
            unitsByKind[(int)next.Kind] += next.Count;
            if (kept > 0 && all[kept - 1] is var last && (last.Lower, last.Upper) == (next.Lower, next.Upper)
                && (long)last.Count + next.Count <= int.MaxValue)
            {
                all[kept - 1] = last with { Count = last.Count + next.Count };
            }
            else if (next.Count != 0)
            {
                all[kept++] = next;
            }
        }

        Observations = kept == all.Length ? all : all[..kept];
    }

    /// <summary>
    /// Sorted by lower end, then upper end. Equal ranges are one observation with their counts added.
    /// </summary>
    public IReadOnlyList<Observation> Observations { get; }

    /// <summary>
    /// The ranges in which units had to fail to be seen at all, in the same order. Which unit had which makes no
    /// difference to the likelihood.
    /// </summary>
    public IReadOnlyList<Observation> Windows { get; init => field = new Sample(value).Observations; } = [];

    /// <summary>Which of the kinds in <see cref="SampleShape.Unordered"/> it is, if any.</summary>
    public SampleShape Origin { get; init; }

    /// <summary>The survivors withdrawn at each failure, if the data list them.</summary>
    public IReadOnlyList<int>? Removals { get; init; }

    public long Units { get; }

    /// <summary>The units whose time is known exactly.</summary>
    public long Failures => UnitsOf(SampleShape.Exact);

    /// <summary>Whether it is a plain random sample, with every time known.</summary>
    public bool IsComplete => Failures == Units && Origin == SampleShape.None;

    /// <summary>
    /// The plan that would repeat this experiment, or null if the data do not say how they were censored.
    /// </summary>
    public Plan? Plan
    {
        get => statedPlan ?? EvidentPlan();
        init => statedPlan = value;
    }

    public long UnitsOf(SampleShape kind) => unitsByKind[(int)kind];

    /// <summary>Other observations that were gathered in the same way. The plan is not kept.</summary>
    public Sample With(IEnumerable<Observation> observations) =>
        new(observations) { Windows = Windows, Origin = Origin, Removals = Removals };

    public static Sample Pool(IReadOnlyList<Sample> samples) => new(samples.SelectMany(sample => sample.Observations))
    {
        Windows = [.. samples.SelectMany(sample => sample.Windows)],
        Origin = samples.Aggregate(SampleShape.None, (all, sample) => all | sample.Origin),
    };

    /// <summary>Records in the order in which they were set.</summary>
    public static Sample FromRecords(IReadOnlyList<double> times, bool isUpper) =>
        new(times.Select(time => Observation.At(time)))
        {
            Windows =
                [.. times.SkipLast(1).Select(time => isUpper ? Observation.After(time) : Observation.Before(time))],
            Origin = isUpper ? SampleShape.UpperRecords : SampleShape.LowerRecords,
            Plan = CanSimulate(times.Count, times.Count) ? Records.Of(times.Count, isUpper) : null,
        };

    /// <summary>Each time has the given rank in a set of its own. Only equally frequent ranks show a plan.</summary>
    public static Sample FromRankedSets(IReadOnlyList<(double Time, int Rank)> timed, int size) => new(timed.SelectMany(
        one => (Observation[])
        [
            Observation.Before(one.Time, one.Rank - 1), Observation.At(one.Time),
            Observation.After(one.Time, size - one.Rank),
        ]).Where(seen => seen.Count > 0))
    {
        Origin = SampleShape.RankedSets,
        Plan = CanSimulate((long)size * timed.Count, timed.Count)
            && timed.CountBy(one => one.Rank).All(rank => (long)rank.Value * size == timed.Count)
            ? RankedSet.Of(size, timed.Count / size)
            : null,
    };

    /// <summary>The failures of the given ranks, counted from 1, among <paramref name="n"/> units.</summary>
    public static Sample FromRanks(IReadOnlyList<double> times, IReadOnlyList<int> ranks, int n)
    {
        var observations = new List<Observation>();
        (double time, int rank) previous = (double.NegativeInfinity, 0);
        foreach ((double time, int rank) in times.Zip(ranks).OrderBy(failure => failure.Second))
        {
            // Between tied times this range has equal ends, which makes the missing ranks exact.
            observations.Add(new Observation(previous.time, time, rank - previous.rank - 1));
            observations.Add(Observation.At(time));
            previous = (time, rank);
        }

        observations.Add(Observation.After(previous.time, n - previous.rank));
        return new Sample(observations)
        {
            Plan = CanSimulate(n, ranks.Count) ? Multiply.Of(n, [.. Enumerable.Range(1, n).Except(ranks)]) : null,
        };
    }

    /// <summary>Ascending failure times, with the number of survivors withdrawn at each.</summary>
    public static Sample FromRemovals(IReadOnlyList<double> times, IReadOnlyList<int> removals) =>
        new(times.Select(time => Observation.At(time)).Concat(times.Zip(removals, Observation.After)))
        {
            Plan = CanSimulate(removals.Sum(count => count + 1L), removals.Count)
                ? PlainPlans.Progressive(removals)
                : null,
            Removals = removals,
        };

    /// <summary>Sorting by plain numbers is quicker than by a comparison, and most samples come sorted.</summary>
    private static void Sort(Span<Observation> all)
    {
        double[] keys = new double[all.Length];
        bool ascend = true;
        for (int i = 0; i < all.Length; i++)
        {
            keys[i] = all[i].Lower;
            ascend &= i == 0 || keys[i - 1] <= keys[i];
        }

        if (!ascend)
        {
            keys.AsSpan().Sort(all);
        }

        for (int start = 0, end = 0; start < all.Length; start = end)
        {
            for (; end < all.Length && all[end].Lower.Equals(all[start].Lower); end++)
            {
                keys[end] = all[end].Upper;
            }

            if (end > start + 1)
            {
                keys.AsSpan(start..end).Sort(all[start..end]);
            }
        }
    }

    private static bool CanSimulate(long units, long failures) => failures > 0 && units <= Plan.MaxUnits;

    // Survivors that all leave together show a test that stopped at its last failure (Type-II) or after it (Type-I).
    private Plan? EvidentPlan()
    {
        if (!CanSimulate(Units, Failures) || Origin != SampleShape.None)
        {
            return null;
        }

        if (IsComplete)
        {
            return PlainPlans.Complete((int)Units);
        }

        Observation survivors = Observations[^1];
        return survivors.Kind != SampleShape.Right || survivors.Count != Units - Failures ? null
            : survivors.Lower == Observations[^2].Lower ? PlainPlans.Type2((int)Units, (int)Failures)
            : PlainPlans.Type1((int)Units, survivors.Lower);
    }
}
