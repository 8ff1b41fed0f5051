using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.Objectives;

/// <summary>
/// The likelihood of one large sample, as the sum of those of its <see cref="Strips"/>. The lanes and threads share the
/// rows, and each different θ that is wanted takes its turn. The strips are added in a fixed order, so the bits are the
/// same for any number of lanes and threads.
/// </summary>
internal sealed class StripLikelihood
{
    /// <summary>With fewer rows, the work that each strip repeats outweighs the gain.</summary>
    public const int FewestRows = 512;

    // Enough that a strip's own work is small, and few enough that 100,000 rows keep a dozen threads busy.
    private const int RowsPerStrip = 256;

    // Waking threads takes as long as about this many rows.
    private const int FewestRowsForThreads = 16_384;

    // This many strips are added first. Every processor has as many lanes.
    private const int Bundle = 8;

    private readonly Model model;
    private readonly SampleShape shape;
    private readonly Data whole;
    private readonly int strips;
    private readonly Part?[] parts;
    private readonly List<int> turns = [];
    private readonly int[] turnOfLane = new int[Lanes.Count];
    private Lanes[] inputs = [], outputs = [];
    private double[] bundles = [];

    /// <param name="revisitsRows">False if the likelihood needs only sums that are made once.</param>
    public StripLikelihood(Model model, SampleShape shape, Data whole, bool revisitsRows)
    {
        (this.model, this.shape, this.whole) = (model, shape, whole);
        strips = Strips.Multiple * (revisitsRows ? 1 + ((whole.Rows - 1) / (Strips.Multiple * RowsPerStrip)) : 1);
        parts = new Part[strips / Lanes.Count];
        RowsPerTurn = revisitsRows ? whole.Rows : 0;
    }

    private delegate void Evaluation(Likelihood part, Span<Lanes> inputs, Span<Lanes> into);

    private long RowsPerTurn { get; }

    /// <summary>The value or a derivative, as of the last <see cref="At"/>.</summary>
    public Lanes this[int output] => outputs[output];

    /// <param name="count">How many outputs the order has.</param>
    public Lanes At(ReadOnlySpan<Lanes> theta, in Mask wanted, Expansion order, int count)
    {
        Sum(theta, [], wanted, count, (part, own, into) =>
        {
            into[0] = part.Evaluate(own, Mask.Every, order);
            for (int output = 1; output < into.Length; output++)
            {
                into[output] = part.Output(output);
            }
        });
        return outputs[0];
    }

    public Span<Lanes> Along(ReadOnlySpan<Lanes> theta, int parameter, ReadOnlySpan<Lanes> values, in Mask wanted)
    {
        int dimension = theta.Length;
        Sum(theta, values, wanted, values.Length, (part, own, into) =>
            part.Along(own[..dimension], parameter, own[dimension..], Mask.Every).CopyTo(into));
        return outputs.AsSpan(0, values.Length);
    }

    private static Span<T> Room<T>(ref T[] array, int length) =>
        (array.Length < length ? array = new T[length] : array).AsSpan(0, length);

    private void Sum(ReadOnlySpan<Lanes> theta, ReadOnlySpan<Lanes> values, in Mask wanted, int count, Evaluation work)
    {
        int given = theta.Length + values.Length, length = strips / Bundle;
        theta.CopyTo(Room(ref inputs, given));
        values.CopyTo(inputs.AsSpan(theta.Length));
        ChooseTurns(inputs.AsSpan(0, given), wanted);
        Room(ref bundles, turns.Count * count * length);
        Scheduler schedule = RowsPerTurn * turns.Count < FewestRowsForThreads ? Schedulers.InTurn : whole.Scheduler!;
        schedule(parts.Length, part => Run(part, given, count, work));

        Span<double> totals = stackalloc double[Lanes.Count];
        Span<Lanes> results = Room(ref outputs, count);
        for (int output = 0; output < count; output++)
        {
            for (int turn = 0; turn < turns.Count; turn++)
            {
                totals[turn] = Total(bundles.AsSpan(((turn * count) + output) * length, length));
            }

            Span<double> lanes = Lanes.Doubles(ref results[output]);
            for (int lane = 0; lane < lanes.Length; lane++)
            {
                lanes[lane] = turns.Count > 0 ? totals[turnOfLane[lane]] : double.NegativeInfinity;
            }
        }
    }

    private static double Total(ReadOnlySpan<double> terms)
    {
        double total = 0;
        foreach (double term in terms)
        {
            total += term;
        }

        return total;
    }

    /// <summary>Lanes with equal inputs share a turn. One that is not wanted gets the results of some other.</summary>
    private void ChooseTurns(ReadOnlySpan<Lanes> given, in Mask wanted)
    {
        turns.Clear();
        Array.Clear(turnOfLane);
        for (uint waiting = wanted.Bits; waiting != 0;)
        {
            int first = int.TrailingZeroCount((int)waiting);
            Mask equal = Mask.Every;
            foreach (ref readonly Lanes input in given)
            {
                equal &= Lanes.Equal(input, input[first]) | (Lanes.IsNaN(input) & Lanes.IsNaN(input[first]));
            }

            for (uint served = equal.Bits; served != 0; served &= served - 1)
            {
                turnOfLane[int.TrailingZeroCount((int)served)] = turns.Count;
            }

            turns.Add(first);
            waiting &= ~equal.Bits;
        }
    }

    private void Run(int index, int given, int count, Evaluation work)
    {
        Part part = parts[index] ??= new(new(model, shape), Strips.Deal(whole, index * Lanes.Count, strips));
        Span<Lanes> own = Room(ref part.Inputs, given), results = Room(ref part.Outputs, count);
        for (int turn = 0; turn < turns.Count; turn++)
        {
            for (int i = 0; i < given; i++)
            {
                own[i] = inputs[i][turns[turn]];
            }

            work(part.Likelihood, own, results);
            for (int output = 0; output < count; output++)
            {
                int strip = (((turn * count) + output) * strips) + (index * Lanes.Count);
                Span<double> lanes = Lanes.Doubles(ref results[output]);
                for (int lane = 0; lane < lanes.Length; lane += Bundle)
                {
                    bundles[(strip + lane) / Bundle] = Total(lanes.Slice(lane, Bundle));
                }
            }
        }
    }

    /// <summary>As many strips as there are lanes. One thread at a time works on it.</summary>
    private sealed class Part
    {
        public Lanes[] Inputs = [], Outputs = [];

        public Part(Likelihood likelihood, Data rows)
        {
            Likelihood = likelihood;
            likelihood.Load(rows);
        }

        public Likelihood Likelihood { get; }
    }
}
