using System.Numerics;
using System.Runtime.CompilerServices;
using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Methods;

/// <summary>
/// The Pareto-k diagnostic of Vehtari, Simpson, Gelman, Yao and Gabry (2024): the shape of a generalised Pareto law,
/// fitted to the largest terms of an average. Terms have 1/k moments, and above 0.7 an average hardly converges.
/// </summary>
internal sealed class ParetoTail
{
    public const double Limit = 0.7;

    // Bounded terms with a small bump also give a large k. So one term must be able to move the average by this many
    // standard errors, were the terms as spread out as they are large.
    private const double MaterialTerm = 0.2;

    private const int Halvings = 12, GridPoints = 30;

    // The paper's weak prior, which steadies the estimate from a short tail.
    private const double PriorShape = 0.5, PriorPoints = 10;

    private readonly LaneBuffer excesses = new(1);
    private readonly Lanes[] rates = new Lanes[GridPoints], heights = new Lanes[GridPoints];

    /// <param name="terms">None is negative.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Mask IsHeavy(ReadOnlySpan<Lanes> terms, in Mask wanted)
    {
        (Lanes total, Lanes largest) = Measure(terms);
        Mask matters = wanted & largest > MaterialTerm / Math.Sqrt(terms.Length) * total;
        return matters.Any ? matters & Shape(terms, matters) > Limit : Mask.None;
    }

    /// <summary>By the method of Zhang and Stephens (2009). NaN where no term stands above the others.</summary>
    public Lanes Shape(ReadOnlySpan<Lanes> terms, in Mask wanted)
    {
        (Lanes total, Lanes largest) = Measure(terms);
        int length = (int)Math.Min(0.2 * terms.Length, 3 * Math.Sqrt(terms.Length));
        Lanes threshold = Threshold(terms, length, 1e-3 * total / terms.Length, largest);
        Lanes count = Gather(terms, threshold, length, wanted), widest = largest - threshold;
        ReadOnlySpan<Lanes> tail = excesses.Span[..length];
        Lanes quartile = Threshold(tail, 0.75 * count, 1e-9 * widest, widest), best = double.NegativeInfinity;
        for (int j = 0; j < GridPoints; j++)
        {
            rates[j] = ((Math.Sqrt(GridPoints / (j + 0.5)) - 1) / (3 * quartile)) - (1 / widest);
            Lanes shape = SumOfLogs(tail, rates[j]) / count;
            heights[j] = count * (Elementary.Log(rates[j] / shape) - shape);
            best = Lanes.Select(heights[j] > best, heights[j], best);
        }

        Lanes mass = 0, rate = 0;
        for (int j = 0; j < GridPoints; j++)
        {
            Lanes weight = Lanes.Select(heights[j] <= best, Elementary.Exp(heights[j] - best), 0);
            (mass, rate) = (mass + weight, Lanes.Fma(weight, rates[j], rate));
        }

        return (SumOfLogs(tail, rate / mass) + (PriorPoints * PriorShape)) / (count + PriorPoints);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (Lanes Total, Lanes Largest) Measure(ReadOnlySpan<Lanes> terms)
    {
        Lanes total = 0, largest = 0;
        foreach (ref readonly Lanes term in terms)
        {
            (total, largest) = (total + term, Lanes.Select(term > largest, term, largest));
        }

        return (total, largest);
    }

    /// <summary>Nearly the least value that no more than the given number of terms exceed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Lanes Threshold(ReadOnlySpan<Lanes> terms, in Lanes most, Lanes low, Lanes high)
    {
        for (int halving = 0; halving < Halvings; halving++)
        {
            Lanes middle = Lanes.Sqrt(low) * Lanes.Sqrt(high), above = 0;
            foreach (ref readonly Lanes term in terms)
            {
                above += Lanes.Select(term > middle, 1, 0);
            }

            (low, high) = (Lanes.Select(above > most, middle, low), Lanes.Select(above > most, high, middle));
        }

        return high;
    }

    private static Lanes SumOfLogs(ReadOnlySpan<Lanes> tail, in Lanes rate)
    {
        Lanes total = 0;
        foreach (ref readonly Lanes excess in tail)
        {
            total += Elementary.Log1P(rate * excess);
        }

        return total;
    }

    /// <summary>Moves each lane's excesses to the top of a table of zeros, and counts them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Lanes Gather(ReadOnlySpan<Lanes> terms, in Lanes threshold, int length, in Mask wanted)
    {
        excesses.Reserve(length);
        excesses.Span.Clear();
        Span<double> table = Lanes.Doubles(excesses.Span);
        Lanes count = 0;
        foreach (ref readonly Lanes term in terms)
        {
            Mask isAbove = wanted & term > threshold & count < length;
            for (uint rest = isAbove.Bits; rest != 0; rest &= rest - 1)
            {
                int lane = BitOperations.TrailingZeroCount(rest);
                table[((int)count[lane] * Lanes.Count) + lane] = term[lane] - threshold[lane];
            }

            count += Lanes.Select(isAbove, 1, 0);
        }

        return count;
    }
}
