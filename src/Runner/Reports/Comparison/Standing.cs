namespace SimFarm.SimRunner.Reports.Comparison;

/// <summary>A rank from 1, shared as an average among equals, and the ranks that Monte Carlo error allows.</summary>
internal readonly record struct Rank(double Value, double Best, double Worst)
{
    public bool IsCertain => Best == Worst;
}

/// <summary>
/// Some estimators in the order of a quantity of which less is better: as the study found it, and as it came out in
/// each of the study's <see cref="Repetitions"/>.
/// </summary>
/// <param name="quantities">By repetition, with the study's own first, and then by estimator.</param>
internal sealed class Standing(double[][] quantities)
{
    // Of the repetitions on each side, which leaves a range of 95%.
    private const double Tail = 0.025;

    private readonly double[][] ranks = Array.ConvertAll(quantities, RanksOf);

    public IReadOnlyList<double> Quantities => quantities[0];

    /// <summary>The order of the sums of the ranks in several standings.</summary>
    public static Standing OfRankSums(IEnumerable<Standing> parts)
    {
        double[][]? sums = null;
        foreach (Standing part in parts)
        {
            sums ??= Array.ConvertAll(part.ranks, ranks => new double[ranks.Length]);
            foreach (var (sum, ranks) in sums.Zip(part.ranks))
            {
                for (int i = 0; i < sum.Length; i++)
                {
                    sum[i] += ranks[i];
                }
            }
        }

        return new(sums!);
    }

    public Rank RankOf(int estimator)
    {
        double[] others = [.. ranks.Skip(1).Select(repetition => repetition[estimator]).Order()];
        double own = ranks[0][estimator];
        int outside = (int)(Tail * others.Length);
        return new(own, Math.Min(own, others[outside]), Math.Max(own, others[^(outside + 1)]));
    }

    private static double[] RanksOf(double[] values)
    {
        var ranks = new double[values.Length];
        for (int i = 0; i < values.Length; i++)
        {
            // Each value meets itself too, which gives the other half of the first rank.
            ranks[i] = 0.5;
            foreach (double other in values)
            {
                ranks[i] += other < values[i] ? 1 : other == values[i] ? 0.5 : 0;
            }
        }

        return ranks;
    }
}
