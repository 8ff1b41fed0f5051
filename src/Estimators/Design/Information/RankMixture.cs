namespace SimFarm.Estimators.Design;

/// <summary>
/// A plan in terms of the ranks of all n lifetimes, withdrawn units included. A progressive plan's failures have random
/// ranks, with a law that is free of θ. Unlike the alternating sums for its densities,
/// the shares here are all positive.
/// </summary>
/// <param name="First">The rank of the first recorded failure.</param>
/// <param name="Ends">
/// The plan has the information of this mixture of plans that record from First to each rank.
/// </param>
/// <param name="Stops">The law of the rank of the last recorded failure.</param>
internal sealed record RankMixture(int First, (int Rank, double Share)[] Ends, (int Rank, double Share)[] Stops)
{
    public static RankMixture Between(int first, int last) => new(first, [(last, 1)], [(last, 1)]);

    /// <summary>
    /// Walks through the lifetimes in order. The next one is recorded with the probability that a living unit is still
    /// on test. That probability falls only at withdrawals, and its expected fall at a rank is the share of ending
    /// there.
    /// </summary>
    public static RankMixture Progressive(int units, int[] removals)
    {
        int failures = removals.Length;
        int[] onTest = new int[failures];
        for (int i = 0, running = units; i < failures; running -= 1 + removals[i++])
        {
            onTest[i] = running;
        }

        double[] recorded = new double[failures + 1];
        recorded[0] = 1;
        List<(int, double)> ends = [], stops = [];
        for (int rank = 1; rank <= units; rank++)
        {
            double living = units - rank + 1, withdrawn = 0;
            recorded[failures] = 0;
            for (int i = Math.Min(rank, failures) - 1; i >= 0 && onTest[i] <= living; i--)
            {
                double seen = recorded[i] * (onTest[i] / living);
                recorded[i] -= seen;
                recorded[i + 1] += seen;
                withdrawn += seen * removals[i];
            }

            AddIfPositive(ends, rank, rank < units ? withdrawn / (units - rank) : recorded[failures]);
            AddIfPositive(stops, rank, recorded[failures]);
        }

        return new(1, [.. ends], [.. stops]);
    }

    private static void AddIfPositive(List<(int, double)> shares, int rank, double share)
    {
        if (share > 0)
        {
            shares.Add((rank, share));
        }
    }
}
