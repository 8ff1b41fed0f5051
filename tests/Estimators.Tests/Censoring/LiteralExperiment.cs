using SimFarm.Estimators.Censoring;

namespace SimFarm.Estimators.Tests.Censoring;

/// <summary>
/// Each scheme as a technician would run it: every unit gets a lifetime, and withdrawn units are picked by lot.
/// </summary>
internal sealed class LiteralExperiment(Random random)
{
    public double Lifetime() => Math.Sqrt(-Math.Log(1 - random.NextDouble()));

    public double Uniform() => random.NextDouble();

    /// <summary>Runs n units until the time that <paramref name="stop"/> picks from their sorted lifetimes.</summary>
    public Sample Watch(int n, Func<double[], double> stop, params int[] missing)
    {
        double[] lives = [.. Enumerable.Range(0, n).Select(_ => Lifetime()).Order()];
        double end = stop(lives);
        double[] timed = [.. lives.Where((life, i) => life <= end && !missing.Contains(i + 1))];
        return new Sample(lives.Select(life =>
            life > end ? Observation.After(end)
            : timed.Contains(life) ? Observation.At(life)
            : new Observation(
                timed.LastOrDefault(t => t < life, double.NegativeInfinity),
                timed.FirstOrDefault(t => t > life, end))));
    }

    /// <param name="endAt">The test ends then, if it has had its least failures.</param>
    /// <param name="runOnTo">It goes on until then, if it has had its planned failures sooner.</param>
    public Sample Withdraw(
        int[] removals,
        int groupSize = 1,
        double endAt = double.PositiveInfinity,
        double keepAfter = double.PositiveInfinity,
        int least = 0,
        double runOnTo = 0)
    {
        List<double> groups = [.. Enumerable.Range(0, removals.Length + removals.Sum())
            .Select(_ => Enumerable.Range(0, groupSize).Min(_ => Lifetime()))];
        var seen = new List<Observation>();
        double now = 0;
        for (int i = 0; groups.Count > 0; i++)
        {
            double next = groups.Min(), deadline = i < removals.Length ? endAt : runOnTo;
            if (i >= least && next > deadline)
            {
                seen.Add(Observation.After(Math.Max(now, deadline), groups.Count * groupSize));
                break;
            }

            groups.Remove(now = next);
            seen.AddRange([Observation.At(next), Observation.After(next, groupSize - 1)]);
            for (int left = i >= removals.Length - 1 || next > keepAfter ? 0 : removals[i]; left > 0; left--)
            {
                groups.RemoveAt(random.Next(groups.Count));
                seen.Add(Observation.After(next, groupSize));
            }
        }

        return new Sample(seen);
    }

    /// <summary>A coin for each spare unit at each failure, or without a chance one die for them all.</summary>
    public int[] RandomRemovals(int n, int m, double? chance = null)
    {
        int[] removals = [.. new int[m - 1], n - m];
        for (int i = 0; i < m - 1; i++)
        {
            removals[i] = chance is null
                ? random.Next(removals[^1] + 1)
                : Enumerable.Range(0, removals[^1]).Count(_ => Uniform() < chance);
            removals[^1] -= removals[i];
        }

        return removals;
    }

    public Sample Inspect(int n, double[] times, double[] shares)
    {
        List<double> running = [.. Enumerable.Range(0, n).Select(_ => Lifetime())];
        List<Observation> seen = [];
        foreach ((double before, double time, double share) in times.Prepend(double.NegativeInfinity)
            .Zip(times, shares))
        {
            seen.Add(new(before, time, running.RemoveAll(life => life <= time)));
            for (int left = (int)(share * running.Count); left > 0; left--)
            {
                running.RemoveAt(random.Next(running.Count));
                seen.Add(Observation.After(time));
            }
        }

        return new(seen);
    }

    public Sample RankSets(int size, int cycles) => new(
        from set in Enumerable.Range(0, size * cycles)
        let lives = Enumerable.Range(0, size).Select(_ => Lifetime()).Order().ToArray()
        let time = lives[set % size]
        from life in lives
        select life < time ? Observation.Before(time) : life > time ? Observation.After(time) : Observation.At(time));

    /// <param name="sign">1 for upper records, and −1 for lower ones.</param>
    public Sample WaitForRecords(int count, int sign)
    {
        List<double> records = [Lifetime()];
        while (records.Count < count)
        {
            if (Lifetime() is var next && sign * next > sign * records[^1])
            {
                records.Add(next);
            }
        }

        return new(records.Select(time => Observation.At(time)))
        {
            Windows =
                [.. records.SkipLast(1).Select(time => sign > 0 ? Observation.After(time) : Observation.Before(time))],
        };
    }

    /// <summary>Fills each place in the study with the first unit that fails within the place's window.</summary>
    public Sample Recruit(int n, Func<int, double> entry, Func<double> span, bool seesSurvivors)
    {
        List<Observation> seen = [], windows = [];
        for (int place = 0; place < n; place++)
        {
            double from = entry(place), end = from + span(), to = seesSurvivors ? double.PositiveInfinity : end, life;
            do
            {
                life = Lifetime();
            }
            while (life <= from || life > to);
            seen.Add(life <= end ? Observation.At(life) : Observation.After(end));
            windows.Add(new(from > 0 ? from : double.NegativeInfinity, to));
        }

        return new(seen) { Windows = [.. windows.Where(Window.IsBounded)] };
    }

    public Sample Compete(int n, Func<double> censoringTime) => new(Enumerable.Range(0, n)
        .Select(_ => (Life: Lifetime(), Limit: censoringTime()))
        .Select(unit => unit.Life <= unit.Limit ? Observation.At(unit.Life) : Observation.After(unit.Limit)));
}
