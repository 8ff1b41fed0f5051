using SimFarm.Estimators.Censoring.Schemes;
using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.Censoring;

/// <summary>What one experiment showed: exact times and counted ranges.</summary>
internal sealed class Sample
{
    private readonly Plan? statedPlan;

    public Sample(IEnumerable<Observation> observations)
    {
        var merged = new List<Observation>();
        foreach (Observation next in observations.Where(o => o.Count != 0).OrderBy(o => o.Lower).ThenBy(o => o.Upper))
        {
            if (merged is [.., Observation last] && (last.Lower, last.Upper) == (next.Lower, next.Upper)
                && last.Count <= int.MaxValue - next.Count)
            {
                merged[^1] = last with { Count = last.Count + next.Count };
            }
            else
            {
                merged.Add(next);
            }
        }

        Observations = merged;
        Units = merged.Sum(o => (long)o.Count);
        Failures = merged.Where(o => o.IsExact).Sum(o => (long)o.Count);
    }

    /// <summary>Sorted by lower end, then upper end. Equal ranges are one observation with their counts added.</summary>
    public IReadOnlyList<Observation> Observations { get; }

    public long Units { get; }

    /// <summary>The units whose time is known exactly.</summary>
    public long Failures { get; }

    public bool IsComplete => Failures == Units;

    /// <summary>The plan that would repeat this experiment, or null if the data do not say how they were censored.</summary>
    public Plan? Plan
    {
        get => statedPlan ?? EvidentPlan();
        init => statedPlan = value;
    }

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
            Plan = CanSimulate(removals.Sum(count => count + 1L), removals.Count) ? Progressive.Of(removals) : null,
        };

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
            return Complete.Of((int)Units);
        }

        Observation survivors = Observations[^1];
        return survivors.Kind != SampleShape.Right || survivors.Count != Units - Failures ? null
            : survivors.Lower == Observations[^2].Lower ? Type2.Of((int)Units, (int)Failures)
            : Type1.Of((int)Units, survivors.Lower);
    }
}
