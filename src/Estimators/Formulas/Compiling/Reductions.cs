using System.Runtime.CompilerServices;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.Formulas;

/// <summary>
/// Running sums and products over rows. Padding changes not a bit of either. A product is held as a mantissa and, in
/// the slot after it, a binary exponent, so that it cannot underflow.
/// </summary>
internal static unsafe class Reductions
{
    private const double Ln2 = 0.6931471805599453;

    // A product of eight rows that stays within this has passed no subnormal number, unless its factors are extreme.
    private const double SafeMagnitude = 1e290;

    // A product's rounding error is absolute in its logarithm, so a logarithm nearer to 0 has lost digits.
    private const double SmallestTrustedLog = 1e-3;

    public static void Begin(Op op, Lanes* state)
    {
        state[0] = op == Op.LogProduct ? 1 : 0;
        if (op == Op.LogProduct)
        {
            state[1] = 0;
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static void Add(Lanes* state, Lanes* terms, nint stride, int rows, Lanes* weights)
    {
        Lanes total = *state;
        for (int row = 0; row < rows; row++, terms += stride)
        {
            if (weights is null)
            {
                total += *terms;
            }
            else
            {
                total = Lanes.Select(
                    SampleTable.IsPresent(weights[row]), Lanes.Fma(weights[row], *terms, total), total);
            }
        }

        *state = total;
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    public static void AddProducts(Lanes* state, Operand first, Operand second, int rows, Lanes* weights)
    {
        Lanes total = *state;
        Lanes* a = first.Start, b = second.Start;
        for (int row = 0; row < rows; row++, a += first.Stride, b += second.Stride)
        {
            if (weights is null)
            {
                total = Lanes.Fma(*a, *b, total);
            }
            else
            {
                total = Lanes.Select(
                    SampleTable.IsPresent(weights[row]), Lanes.Fma(weights[row] * *a, *b, total), total);
            }
        }

        *state = total;
    }

    /// <summary>Adds one row to several sums.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static void AddEach(Lanes* totals, Lanes* terms, int count, Lanes* weight)
    {
        for (int i = 0; i < count; i++)
        {
            if (weight is null)
            {
                totals[i] += terms[i];
            }
            else
            {
                totals[i] = Lanes.Select(
                    SampleTable.IsPresent(*weight), Lanes.Fma(*weight, terms[i], totals[i]), totals[i]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static void Multiply(Lanes* state, Lanes* factors, int rows, Lanes* weights)
    {
        Lanes product = state[0];
        for (int row = 0; row < rows; row++)
        {
            if (weights is null)
            {
                product *= factors[row];
            }
            else
            {
                product = Lanes.Select(SampleTable.IsPresent(weights[row]), product * factors[row], product);
            }
        }

        product = Lanes.Abs(product);
        state[0] = Elementary.Split(product, out Lanes exponent);
        state[1] = Lanes.Select(product > 1 / SafeMagnitude & product < SafeMagnitude, state[1] + exponent, double.NaN);
    }

    public static void End(Op op, Lanes* state)
    {
        if (op == Op.LogProduct)
        {
            Lanes log = Lanes.Fma(state[1], Ln2, Elementary.Log(state[0]));
            state[0] = Lanes.Select(Lanes.Abs(log) > SmallestTrustedLog, log, double.NaN);
        }
    }

    /// <summary>Values by row. A stride of 0 repeats one value.</summary>
    public readonly struct Operand(Lanes* start, nint stride)
    {
        public Lanes* Start => start;

        public nint Stride => stride;
    }
}
