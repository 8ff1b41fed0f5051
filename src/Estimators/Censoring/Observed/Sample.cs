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

    public long Units { get; }

    /// <summary>The units whose time is known exactly.</summary>
    public long Failures => UnitsOf(SampleShape.Exact);

    public bool IsComplete => Failures == Units;

    /// <summary>
    /// The plan that would repeat this experiment, or null if the data do not say how they were censored.
    /// </summary>
    public Plan? Plan
    {
        get => statedPlan ?? EvidentPlan();
        init => statedPlan = value;
    }

    public long UnitsOf(SampleShape kind) => unitsByKind[(int)kind];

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
            Plan = CanSimulate(removals.Sum(count => count + 1L), removals.Count) ? PlainPlans.Progressive(removals) : null,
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
        if (!CanSimulate(Units, Failures))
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
