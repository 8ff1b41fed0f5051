using System.Numerics;
using MathNet.Numerics;
using SimFarm.Estimators.Censoring;

namespace SimFarm.Estimators.GoodnessOfFit;

/// <summary>The two-sided one-sample test. The p-value takes the cdf as given in advance, and as continuous.</summary>
internal sealed record KolmogorovSmirnov(double Distance, double PValue)
{
    /// <summary>
    /// The exact p-value takes n^1.5 steps. Beyond this the corrected limit is used, which is within 2·10⁻⁶.
    /// </summary>
    public const int MaxExactUnits = 20_000;

    // Once n·d² is this large, the chance of straying on both sides is below 10⁻¹⁰ of the p-value.
    private const double FarTail = 4;

    // Steps that hold more points than this have probability below 10⁻¹⁹.
    private const int MaxPointsPerStep = 20;

    /// <summary>Null unless the sample is complete.</summary>
    public static KolmogorovSmirnov? Test(Sample sample, Func<double, double> cdf)
    {
        if (!sample.IsComplete)
        {
            return null;
        }

        var distance = EmpiricalCurve.Of(sample).DistanceFrom(cdf);
        return new(distance, Tail(sample.Units, distance));
    }

    /// <summary>P(D ≥ d) in a sample of n.</summary>
    public static double Tail(long n, double d)
    {
        if (!(d < 1) || n * d <= 0.5)
        {
            return double.IsNaN(d) ? d : d < 1 ? 1 : 0;
        }

        var tail = n > MaxExactUnits ? LimitingTail(n, d)
            : d >= 0.5 || n * d * d >= FarTail ? 2 * OneSidedTail((int)n, d)
            : 1 - ChanceOfStayingWithin((int)n, d);
        return Math.Clamp(tail, 0, 1);
    }

    /// <summary>Birnbaum and Tingey's sum, whose terms are all positive.</summary>
    private static double OneSidedTail(int n, double d)
    {
        var sum = 0.0;
        for (var j = 0; d + (double)j / n < 1; j++)
        {
            var level = d + (double)j / n;
            sum += Math.Exp(
                SpecialFunctions.BinomialLn(n, j) + (n - j) * Math.Log(1 - level) + (j - 1) * Math.Log(level));
        }

        return d * sum;
    }

    /// <summary>
    /// Durbin's recursion: follows a Poisson process through n steps inside the band, then conditions on its having n
    /// points.
    /// </summary>
    private static double ChanceOfStayingWithin(int n, double d)
    {
        var centre = (int)Math.Ceiling(n * d);
        var (size, overhang) = (2 * centre - 1, centre - n * d);
        double[] inner =
            [.. Enumerable.Range(0, MaxPointsPerStep + 1).Select(k => 1 / (Math.E * SpecialFunctions.Factorial(k)))];
        double[] edge = [.. inner.Select((chance, k) => chance * (1 - Math.Pow(overhang, k)))];
        var corner = size > MaxPointsPerStep
            ? 0
            : inner[size] * (1 - 2 * Math.Pow(overhang, size) + Math.Pow(Math.Max(0, 2 * overhang - 1), size));

        double[] state = new double[size], next = new double[size];
        state[centre - 1] = 1;
        for (var step = 0; step < n; step++)
        {
            for (var to = 0; to < size; to++)
            {
                if (to >= MaxPointsPerStep && to + Vector<double>.Count < size)
                {
                    Convolve(inner, state.AsSpan(to + 1 - MaxPointsPerStep)).CopyTo(next, to);
                    to += Vector<double>.Count - 1;
                    continue;
                }

                var last = to == size - 1;
                var chances = last ? edge : inner;
                var sum = to < MaxPointsPerStep ? (last ? corner : edge[to + 1]) * state[0] : 0;
                for (var from = Math.Max(1, to + 1 - MaxPointsPerStep); from <= Math.Min(to + 1, size - 1); from++)
                {
                    sum += chances[to + 1 - from] * state[from];
                }

                next[to] = sum;
            }

            (state, next) = (next, state);
        }

        return state[centre - 1] / ChanceOfMean(n);
    }

    /// <summary>Several states away from the band's edges, each summed in the same order as a single one.</summary>
    private static Vector<double> Convolve(double[] chances, ReadOnlySpan<double> from)
    {
        var sum = Vector<double>.Zero;
        for (var i = 0; i < chances.Length; i++)
        {
            sum += chances[^(i + 1)] * new Vector<double>(from[i..]);
        }

        return sum;
    }

    /// <summary>
    /// P(N = n) for a Poisson N of mean n. Stirling's series avoids the cancellation in n·ln n − n − ln n!.
    /// </summary>
    private static double ChanceOfMean(double n) => n < 100
        ? Math.Pow(n / Math.E, n) / SpecialFunctions.Factorial((int)n)
        : Math.Exp(-(1 - (1 - 2 / (7 * n * n)) / (30 * n * n)) / (12 * n)) / Math.Sqrt(2 * Math.PI * n);

    /// <summary>Kolmogorov's series, at an argument corrected for finite n as by Vrbik (2018).</summary>
    private static double LimitingTail(long n, double d)
    {
        var x = Math.Sqrt(n) * d;
        x += 1 / (6 * Math.Sqrt(n)) + (x - 1) / (4.0 * n);

        // Below 0.15 the tail is 1 to rounding, and above it 40 terms reach rounding.
        return x < 0.15
            ? 1
            : 2 * Enumerable.Range(1, 40).Sum(k => (k % 2 == 1 ? 1 : -1) * Math.Exp(-2 * k * k * x * x));
    }
}
