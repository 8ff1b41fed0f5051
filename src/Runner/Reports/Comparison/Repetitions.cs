using MathNet.Numerics.Distributions;
using SimFarm.SimRunner.Measures;

namespace SimFarm.SimRunner.Reports.Comparison;

/// <summary>
/// What a measure might have been with other random numbers, by a multiplier bootstrap. The replications are dealt into
/// groups, and each repetition gives every group a normal weight. All rows and measures get the same weights, so they
/// move together as far as their samples make them.
/// </summary>
internal sealed class Repetitions(Findings findings)
{
    // With these, a standard error is known to 4% and the ends of a 95% range to a tenth of a standard error.
    private const int Groups = 256, Count = 600;

    // Fixed seeds, so that a table is the same each time it is printed.
    private static readonly double[][] Weights =
        [.. Normal.Samples(new Random(1), 0, 1).Take(Count * Groups).Chunk(Groups)];

    private readonly Random unpaired = new(2);

    /// <summary>
    /// The order by distance from the measure's ideal, on the <see cref="SharedReplications"/>. An estimator that is
    /// not compared comes last.
    /// </summary>
    public Standing Rank(Measure measure, IEnumerable<SummaryRow?> rivals)
    {
        var shared = SharedReplications.Of(findings, measure, rivals);
        var distances = shared.Rows.Select(row => row is null
            ? [.. Enumerable.Repeat(double.PositiveInfinity, Count + 1)]
            : Distances(shared.Findings, measure, row)).ToArray();
        return new([.. Enumerable.Range(0, Count + 1).Select(index => Array.ConvertAll(distances, own => own[index]))]);
    }

    private static double Dot(double[] weights, double[] shares)
    {
        double sum = 0;
        for (int group = 0; group < Groups; group++)
        {
            sum += weights[group] * shares[group];
        }

        return sum;
    }

    /// <summary>What each group adds to the error of the mean score.</summary>
    private static double[] Shares(Scoring scoring, SummaryRow row, IEnumerable<Replicate> replicates)
    {
        var (sums, counts, score) = (new double[Groups], new long[Groups], scoring.Score(row));
        foreach (var (index, one) in replicates.Index().Where(one => scoring.Counts(one.Item)))
        {
            sums[index % Groups] += score(one);
            counts[index % Groups]++;
        }

        var (count, total) = (counts.Sum(), sums.Sum());

        // Centring takes one degree of freedom from the groups that have values.
        int used = counts.Count(size => size > 0);
        double scale = Math.Sqrt(used / Math.Max(1, used - 1.0)) / count;
        return [.. sums.Zip(counts, (sum, size) => scale * (sum - (total * size / count)))];
    }

    private double[] Distances(Findings shared, Measure measure, SummaryRow row)
    {
        var scoring = new Scoring(shared, measure);

        // The RMSE has the order of the MSE, whose scores it has.
        bool isRoot = measure == Measure.Rmse;
        double offset = scoring.Offset(row);
        double? error = measure.In(row).Mcse;
        double[]? shares = error is not null && shared.Replicates is { } replicates
            ? Shares(scoring, row, replicates(row))
            : null;
        return [Math.Abs(offset), .. Weights.Select(weights => Math.Abs(offset + Shift(weights)))];

        // A value without a standard error might be anything of its size.
        double Shift(double[] weights) => shares is null ? (error ?? offset) * Normal.Sample(unpaired, 0, 1)
            : isRoot && offset > 0 ? Dot(weights, shares) / (2 * offset)
            : Dot(weights, shares);
    }
}
