using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Methods;

/// <summary>Medians and credible intervals from draws, weighted or not.</summary>
internal sealed class DrawQuantiles
{
    // Keeps 0.025 × 8000 at 200, whichever way the level was rounded.
    private const double Rounding = 1e-12;

    private readonly TailDraws lower = new(1), upper = new(-1);

    public Lanes Quantile(double share, ReadOnlySpan<Lanes> values, ReadOnlySpan<Lanes> weights, in Mask wanted)
    {
        Lanes total = Total(values.Length, weights);
        lower.Gather(values, weights, share, total, wanted);
        return Lanes.From(lane => lower.Select(lane, share * total[lane]));
    }

    public (Lanes Lower, Lanes Upper) Interval(
        IntervalKind kind, double level, ReadOnlySpan<Lanes> values, ReadOnlySpan<Lanes> weights, in Mask wanted)
    {
        double share = kind == IntervalKind.Hpd ? 1 - level : (1 - level) / 2;
        Lanes total = Total(values.Length, weights), from = default, to = default;
        lower.Gather(values, weights, share, total, wanted);
        upper.Gather(values, weights, share, total, wanted);
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            double outside = share * total[lane];
            (Lanes.Doubles(ref from)[lane], Lanes.Doubles(ref to)[lane]) = kind == IntervalKind.Hpd
                ? Shortest(lane, outside * (1 + Rounding))
                : (lower.Select(lane, outside * (1 - Rounding)), upper.Select(lane, outside * (1 - Rounding)));
        }

        return (from, to);
    }

    private static Lanes Total(int count, ReadOnlySpan<Lanes> weights)
    {
        Lanes total = weights.IsEmpty ? count : 0;
        foreach (ref readonly Lanes weight in weights)
        {
            total += weight;
        }

        return total;
    }

    /// <summary>
    /// The shortest interval between two draws that leaves out no more than the given weight (Chen and Shao, 1999).
    /// </summary>
    private (double Lower, double Upper) Shortest(int lane, double outside)
    {
        lower.Sort(lane);
        upper.Sort(lane);
        (double Lower, double Upper) best = (double.NaN, double.NaN);
        for (int i = 0, j = upper.Count(lane) - 1; i < lower.Count(lane) && j >= 0 && Beyond(lower, i) <= outside; i++)
        {
            while (Beyond(lower, i) + Beyond(upper, j) > outside)
            {
                j--;
            }

            if (!(upper.Value(lane, j) - lower.Value(lane, i) >= best.Upper - best.Lower))
            {
                best = (lower.Value(lane, i), upper.Value(lane, j));
            }
        }

        return best;

        double Beyond(TailDraws tail, int index) => index == 0 ? 0 : tail.Mass(lane, index - 1);
    }
}
