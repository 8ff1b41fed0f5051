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

    public Sample Withdraw(
        int[] removals,
        int groupSize = 1,
        double endAt = double.PositiveInfinity,
        double keepAfter = double.PositiveInfinity)
    {
        List<double> groups = [.. Enumerable.Range(0, removals.Length + removals.Sum())
            .Select(_ => Enumerable.Range(0, groupSize).Min(_ => Lifetime()))];
        var seen = new List<Observation>();
        for (int i = 0; i < removals.Length; i++)
        {
            double next = groups.Min();
            if (next > endAt)
            {
                seen.Add(Observation.After(endAt, groups.Count * groupSize));
                break;
            }

            groups.Remove(next);
            seen.AddRange([Observation.At(next), Observation.After(next, groupSize - 1)]);
            for (int left = i == removals.Length - 1 ? groups.Count
                : next > keepAfter ? 0
                : removals[i]; left > 0; left--)
            {
                groups.RemoveAt(random.Next(groups.Count));
                seen.Add(Observation.After(next, groupSize));
            }
        }

        return new Sample(seen);
    }

    public Sample Compete(int n, Func<double> censoringTime) => new(Enumerable.Range(0, n)
        .Select(_ => (Life: Lifetime(), Limit: censoringTime()))
        .Select(unit => unit.Life <= unit.Limit ? Observation.At(unit.Life) : Observation.After(unit.Limit)));
}
