using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Targets;

/// <summary>The mode of a law and the course of its hazard, read from a fine grid of its quantiles.</summary>
/// <param name="Mode">Null where the density is level.</param>
/// <param name="Turns">1 for each stretch on which the hazard rises, and −1 for each on which it falls.</param>
internal sealed record LawShape(double? Mode, IReadOnlyList<int> Turns)
{
    // The grid runs over these cumulative hazards: from a chance of 1e-12 to fail, to one of 1e-87 to survive.
    private const double LeastHazard = 1e-12, MostHazard = 200;
    private const int GridPoints = 1024, FinerPoints = 32, Refinements = 7;

    // A typed formula loses digits in a far tail. A point counts if its quantile is right to this, and a turn if the
    // hazard then changes by more.
    private const double Trusted = 1e-8, LeastTurn = 1e-6;

    // Logarithms of a density that differ by less are equal but for rounding.
    private const double Level = 1e-11;

    // Beyond this whole number, a probability that is a difference of two tails has too few digits to show a turn.
    private const double LargestTrusted = 1e7;

    public static LawShape Of(Law law, IReadOnlyList<double> theta) =>
        law.WithEvaluator(theta, LawForms.Safe, evaluator =>
        {
            double[] hazards = [.. Enumerable.Range(0, GridPoints)
                .Select(i => LeastHazard * Math.Pow(MostHazard / LeastHazard, i / (GridPoints - 1.0)))];
            double[] all = Map(hazards, hazard => evaluator.TimeAt(hazard));
            if (law.Values is { } values)
            {
                return OnIntegers(evaluator, values, all);
            }

            double[] reached = Map(all, time => evaluator.CumulativeHazardAt(time));
            double[] times = [.. all.Where((_, i) => Math.Abs((reached[i] / hazards[i]) - 1) < Trusted)];
            return new LawShape(
                FindMode(evaluator, times),
                FindTurns(Map(times, time => evaluator.LogDensityAt(time, out Lanes hazard) + hazard)));
        });

    /// <summary>Applies a function to many values, a lane for each.</summary>
    public static double[] Map(IReadOnlyList<double> values, Func<Lanes, Lanes> function) =>
        [.. values.Chunk(Lanes.Count).SelectMany(chunk =>
        {
            Lanes results = function(Lanes.From(lane => chunk[Math.Min(lane, chunk.Length - 1)]));
            return chunk.Select((_, lane) => results[lane]);
        })];

    /// <summary>Of two values that are equally likely, the mode is the lower.</summary>
    private static LawShape OnIntegers(LawEvaluator law, DiscreteSupport values, double[] quantiles)
    {
        double[] times = [.. quantiles.Where(time => time < LargestTrusted).Prepend(values.First).Distinct()];
        double[] logs = Map(times, time => law.LogDensityAt(time));
        int best = Array.IndexOf(logs, logs.Max());
        (double low, double high) = (times[Math.Max(best - 1, 0)], times[Math.Min(best + 1, times.Length - 1)]);
        while (low < high)
        {
            double middle = Math.Floor((low + high) / 2);
            bool rises = law.LogDensityAt(middle + 1)[0] > law.LogDensityAt(middle)[0] + Level;
            (low, high) = rises ? (middle + 1, high) : (low, middle);
        }

        return new(
            logs.Length > 1 && logs.All(log => log > logs[best] - Level) ? null : low,
            FindTurns(Map(times, time => law.LogDensityAt(time) + law.CumulativeHazardAt(time - 1))));
    }

    private static double? FindMode(LawEvaluator law, double[] times)
    {
        double[] logs = Map(times, time => law.LogDensityAt(time));
        double top = logs.DefaultIfEmpty().Max();
        if (logs.All(log => log > top - Level))
        {
            return null;
        }

        if ((logs[0] > top - Level ? law.Lower[0] : logs[^1] > top - Level ? law.Upper[0] : double.NaN) is var end
            && double.IsFinite(end))
        {
            return end;
        }

        int best = Array.IndexOf(logs, top);
        for (int round = 0; round < Refinements; round++)
        {
            (double from, double to) = (times[Math.Max(best - 1, 0)], times[Math.Min(best + 1, times.Length - 1)]);
            times = [.. Enumerable.Range(0, FinerPoints).Select(i => double.Lerp(from, to, i / (FinerPoints - 1.0)))];
            logs = Map(times, time => law.LogDensityAt(time));
            best = Array.IndexOf(logs, logs.Max());
        }

        return times[best];
    }

    private static List<int> FindTurns(IEnumerable<double> logRates)
    {
        List<int> turns = [];
        double? extreme = null;
        foreach (double log in logRates.Where(double.IsFinite))
        {
            double change = log - (extreme ??= log);
            if (turns.Count > 0 && change * turns[^1] > 0)
            {
                extreme = log;
            }
            else if (Math.Abs(change) > LeastTurn)
            {
                turns.Add(Math.Sign(change));
                extreme = log;
            }
        }

        return turns;
    }
}
