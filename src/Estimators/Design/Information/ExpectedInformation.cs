using System.Buffers;
using System.Runtime.CompilerServices;
using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Design;

/// <summary>
/// The expected Fisher information of every plan on n units, at one θ per lane. Order statistics form a Markov chain,
/// so a plan's information is that of its first recorded failure plus a step for each later one. The step is E[gg′],
/// with g the gradient of ln h at that failure. Running totals of the steps then give any plan in a few additions.
/// </summary>
/// <param name="mayBeIrregular">
/// Whether a score can grow without bound, as it does towards an end that moves with θ.
/// </param>
internal sealed class ExpectedInformation(ScoreProfile profile, bool mayBeIrregular)
{
    // An integral that has this share of its value in the grid's fringe diverges, or too nearly does.
    private const double LargestFringeShare = 0.02;

    // Of the squared mean of a score to its mean square. The mean is 0 unless the density jumps at a moving end.
    private const double LargestMeanShare = 1e-4;

    private readonly int size = profile.Size, entries = profile.Size * (profile.Size + 1) / 2;
    private readonly LaneBuffer totals = new(1), openings = new(1);
    private readonly bool[] canOpen = new bool[profile.Grid.MostUnits + 1];
    private readonly int[] irregularSteps = new int[profile.Grid.MostUnits + 1];

    public ScoreProfile Profile => profile;

    /// <summary>The laws of all ranks, for <see cref="Tabulate"/>. An unbounded score needs their far tails.</summary>
    public static (int Start, double[] Weights)[] Ranks(HazardGrid grid, int units, bool mayBeIrregular) =>
        [.. Enumerable.Range(1, units)
            .Select(rank => grid.OrderStatistic(rank, units, depth: mayBeIrregular ? 120 : 30))];

    public void Tabulate((int Start, double[] Weights)[] ranks)
    {
        totals.Reserve((profile.Grid.MostUnits + 1) * entries);
        openings.Reserve(totals.Length);
        Lanes[] scores = ArrayPool<Lanes>.Shared.Rent(profile.Grid.Count * size);
        for (int rank = 1; rank <= ranks.Length; rank++)
        {
            (int start, double[] weights) = ranks[rank - 1];
            Span<Lanes> total = totals.Span.Slice(rank * entries, entries);
            Span<Lanes> opening = openings.Span.Slice(rank * entries, entries);
            ReadOnlySpan<Lanes> rateScores = profile.RateScores[(start * size)..];
            ScoreAlone(rank, ranks.Length, start, weights.Length, scores);
            Moments(rateScores, weights, total);
            Moments(scores, weights, opening);

            bool canStep = !mayBeIrregular || Converges(rateScores, start, weights, needsZeroMean: false);
            canOpen[rank] = !mayBeIrregular || Converges(scores, start, weights, needsZeroMean: true);
            irregularSteps[rank] = irregularSteps[rank - 1] + (canStep ? 0 : 1);
            for (int entry = 0; entry < entries; entry++)
            {
                total[entry] = totals[((rank - 1) * entries) + entry] + (canStep ? total[entry] : 0);
                opening[entry] -= total[entry];
            }
        }

        ArrayPool<Lanes>.Shared.Return(scores);
    }

    /// <summary>Whether the plan has a finite Fisher information in every lane.</summary>
    public bool IsRegular(RankMixture mixture) =>
        canOpen[mixture.First] && irregularSteps[mixture.Ends[^1].Rank] == irregularSteps[mixture.First];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Of(RankMixture mixture, LaneMatrix into)
    {
        ReadOnlySpan<Lanes> total = totals.Span, opening = openings.Span[(mixture.First * entries)..];
        for (int i = 0, entry = 0; i < size; i++)
        {
            for (int j = 0; j <= i; j++, entry++)
            {
                Lanes sum = opening[entry];
                foreach ((int rank, double share) in mixture.Ends)
                {
                    sum = Lanes.Fma(share, total[(rank * entries) + entry], sum);
                }

                into[i, j] = into[j, i] = sum;
            }
        }
    }

    /// <summary>
    /// The score of one order statistic, whose density is proportional to h·F^(rank − 1)·S^(n − rank + 1).
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ScoreAlone(int rank, int units, int start, int nodes, Span<Lanes> into)
    {
        ReadOnlySpan<Lanes> rate = profile.RateScores[(start * size)..],
            survival = profile.SurvivalScores[(start * size)..];
        for (int node = 0; node < nodes; node++)
        {
            Lanes power = units - rank + 1 - ((rank - 1) * profile.Grid.SurvivalOdds[start + node]);
            for (int at = node * size; at < (node + 1) * size; at++)
            {
                into[at] = Lanes.Fma(power, survival[at], rate[at]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Moments(ReadOnlySpan<Lanes> scores, double[] weights, Span<Lanes> into)
    {
        for (int i = 0, entry = 0; i < size; i++)
        {
            for (int j = 0; j <= i; j++, entry++)
            {
                Lanes sum = 0;
                for (int node = 0; node < weights.Length; node++)
                {
                    sum = Lanes.Fma(weights[node] * scores[(node * size) + i], scores[(node * size) + j], sum);
                }

                into[entry] = sum;
            }
        }
    }

    private bool Converges(ReadOnlySpan<Lanes> scores, int start, double[] weights, bool needsZeroMean)
    {
        Mask fails = Mask.None;
        for (int i = 0; i < size; i++)
        {
            Lanes mean = 0, square = 0, inFringe = 0;
            for (int node = 0; node < weights.Length; node++)
            {
                Lanes score = scores[(node * size) + i], term = weights[node] * score;
                mean += term;
                square += term * score;
                inFringe += profile.Grid.IsInFringe(start + node) ? term * score : 0;
            }

            fails |= inFringe > LargestFringeShare * square
                | (needsZeroMean ? mean * mean > LargestMeanShare * square : Mask.None);
        }

        return !(fails & profile.IsComputable).Any;
    }
}
