using System.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.IntegralTransforms;
using MathNet.Numerics.Statistics;

namespace SimFarm.Estimators.GoodnessOfFit;

/// <summary>
/// How well parallel Markov chains of one quantity have mixed, after Vehtari, Gelman, Simpson, Carpenter and Bürkner
/// (2021). It works on the ranks of half-chains, so it needs no moments and sees a drift that all chains share.
/// </summary>
/// <param name="RHat">The larger of the split R-hats for location and for spread.</param>
/// <param name="EffectiveSize">Of all chains together, for the middle of the posterior.</param>
/// <param name="TailEffectiveSize">The smaller of those for the 5% and 95% quantiles.</param>
internal sealed record ChainDiagnostics(double RHat, double EffectiveSize, double TailEffectiveSize)
{
    /// <summary>The limits that those authors recommend.</summary>
    public const double MaxRHat = 1.01, MinEffectiveSize = 400;

    private const int MinDraws = 8;

    public bool HasMixed => RHat <= MaxRHat && Math.Min(EffectiveSize, TailEffectiveSize) >= MinEffectiveSize;

    /// <summary>Null if the chains are too short, hold a value that is not finite, or never moved.</summary>
    /// <param name="chains">Equally long, without their burn-in.</param>
    public static ChainDiagnostics? Of(IReadOnlyList<double[]> chains)
    {
        if (chains.Count == 0 || chains[0].Length < MinDraws)
        {
            return null;
        }

        var length = chains[0].Length / 2;
        double[] draws = [.. chains.SelectMany(chain => chain[..length].Concat(chain[^length..]))];
        if (!draws.All(double.IsFinite) || draws.Chunk(length).All(half => half.Min() == half.Max()))
        {
            return null;
        }

        double[] sorted = [.. draws];
        Array.Sort(sorted);
        var median = SortedArrayStatistics.Median(sorted);
        var scores = NormalScores(draws).Chunk(length).ToArray();
        var spreads = NormalScores([.. draws.Select(draw => Math.Abs(draw - median))]).Chunk(length).ToArray();
        return new(
            double.MaxNumber(SplitRHat(scores), SplitRHat(spreads)),
            EffectiveSizeOf(scores),
            Math.Min(ForQuantile(0.05), ForQuantile(0.95)));

        double ForQuantile(double level)
        {
            var quantile = SortedArrayStatistics.Quantile(sorted, level);
            return EffectiveSizeOf([.. draws.Select(draw => draw <= quantile ? 1.0 : 0).Chunk(length)]);
        }
    }

    private static double[] NormalScores(double[] draws) => Array.ConvertAll(
        ArrayStatistics.RanksInplace([.. draws]), rank => Normal.InvCDF(0, 1, (rank - 0.375) / (draws.Length + 0.25)));

    private static double SplitRHat(double[][] halves)
    {
        var (within, pooled) = Variances(halves);
        return Math.Sqrt(pooled / within);
    }

    private static (double Within, double Pooled) Variances(double[][] halves)
    {
        var within = halves.Average(ArrayStatistics.Variance);
        return (within, within * (1 - 1.0 / halves[0].Length) + halves.Select(ArrayStatistics.Mean).Variance());
    }

    /// <summary>
    /// Sums autocorrelations in pairs while these stay positive, never letting them rise (Geyer, 1992).
    /// </summary>
    private static double EffectiveSizeOf(double[][] halves)
    {
        var (within, pooled) = Variances(halves);
        if (pooled == 0)
        {
            return 0;
        }

        var covariance = MeanAutocovariance(halves);
        double time = -1, pair = double.PositiveInfinity;
        for (var lag = 0; lag + 1 < covariance.Length && pair > 0; lag += 2)
        {
            pair = Math.Min(pair, Correlation(lag) + Correlation(lag + 1));
            time += 2 * Math.Max(pair, 0);
        }

        // Chains that alternate could otherwise claim any size.
        double draws = halves.Length * covariance.Length;
        return draws / Math.Max(time, 1 / Math.Log10(draws));

        double Correlation(int lag) => lag == 0 ? 1 : 1 - (within - covariance[lag]) / pooled;
    }

    /// <summary>
    /// Two real series share each transform, as its real and imaginary parts; their cross terms are imaginary.
    /// </summary>
    private static double[] MeanAutocovariance(double[][] halves)
    {
        var length = halves[0].Length;
        var power = new Complex[BitOperations.RoundUpToPowerOf2(2 * (uint)length)];
        var series = new Complex[power.Length];
        foreach (var pair in halves.Chunk(2))
        {
            var mean = new Complex(pair[0].Average(), pair[1].Average());
            for (var i = 0; i < series.Length; i++)
            {
                series[i] = i < length ? new Complex(pair[0][i], pair[1][i]) - mean : 0;
            }

            Fourier.Forward(series, FourierOptions.Matlab);
            for (var i = 0; i < series.Length; i++)
            {
                power[i] += series[i] * Complex.Conjugate(series[i]);
            }
        }

        Fourier.Inverse(power, FourierOptions.Matlab);
        return [.. power.Take(length).Select(sum => sum.Real / length / halves.Length)];
    }
}
