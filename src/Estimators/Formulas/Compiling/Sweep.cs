using System.Runtime.CompilerServices;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.Formulas;

/// <summary>
/// Runs a kernel at many values of one input, with the same bits as one run each. An instruction covers a chunk of
/// those values and not of the sample's rows, so the processor can overlap them, and what the input does not touch is
/// done once a chunk.
/// </summary>
internal sealed unsafe class Sweep
{
    private readonly Kernel kernel;
    private readonly int input;
    private readonly (int Output, LaneBuffer Values)[] results;
    private readonly Tape tape;
    private readonly Instruction[] before, after;
    private readonly (Instruction[] Still, Instruction[] Moving)[] bodies;
    private readonly LaneBuffer memory;
    private readonly Lanes*[] addresses;
    private readonly int inputStep;
    private int count;

    /// <param name="outputs">Those of the kernel that are wanted.</param>
    public Sweep(Kernel kernel, int input, params int[] outputs)
    {
        (this.kernel, this.input) = (kernel, input);
        results = Array.ConvertAll(outputs, output => (output, new LaneBuffer(1)));
        tape = kernel.Code.TapeFor(Variable.Bit(input));
        inputStep = Array.FindIndex(Steps, step => step.Op == Op.Input && Moves(step));
        (before, after) = (Restride(tape.Before, Moves), Restride(tape.After, Moves));
        bodies = Array.ConvertAll(tape.Loops, loop =>
            (Restride(loop.Body, step => !Moves(step)), Restride(loop.Body, step => Moves(step) && !step.IsReduction)));

        int[] own = [.. tape.Before.Concat(tape.Loops.SelectMany(loop => loop.Body)).Concat(tape.After)
            .Select(instruction => instruction.Result).Append(inputStep).Where(step => step >= 0)];
        memory = new LaneBuffer(Math.Max(own.Length * Code.Chunk, 1));
        addresses = new Lanes*[Steps.Length];
        for (int step = 0; step < Steps.Length; step++)
        {
            addresses[step] = Array.IndexOf(own, step) is >= 0 and var slot
                ? memory.Pointer + (slot * Code.Chunk)
                : kernel.AddressOf(step);
        }
    }

    private Step[] Steps => kernel.Code.Steps;

    /// <summary>One of the wanted outputs at each value of the last run.</summary>
    public Span<Lanes> this[int result] => results[result].Values.Span[..count];

    /// <summary>The other inputs are as they were last set on the kernel.</summary>
    public void Run(ReadOnlySpan<Lanes> values)
    {
        count = values.Length;
        foreach ((_, LaneBuffer buffer) in results)
        {
            buffer.Reserve(count);
        }

        // The first also brings up to date what the input does not touch. A running product has no room for a chunk.
        int singly = Array.Exists(tape.Loops, loop => Array.Exists(loop.Reductions, sum => sum.Op == Op.LogProduct))
            ? count
            : 1;
        for (int i = 0; i < singly; i++)
        {
            kernel.Set(input, values[i]);
            kernel.Run();
            foreach ((int output, LaneBuffer buffer) in results)
            {
                buffer[i] = kernel[output];
            }
        }

        for (int start = singly; start < count; start += Code.Chunk)
        {
            RunChunk(values.Slice(start, Math.Min(Code.Chunk, count - start)), start);
        }

        GC.KeepAlive(this);
    }

    private bool Moves(Step step) => (step.Uses & Variable.Bit(input)) != 0;

    private Instruction[] Restride(Instruction[] instructions, Func<Step, bool> wanted) => [.. instructions
        .Where(one => wanted(Steps[one.Result])).Select(one => new Instruction(one.Result, Steps, Moves))];

    private void RunChunk(ReadOnlySpan<Lanes> values, int start)
    {
        if (inputStep >= 0)
        {
            values.CopyTo(new(addresses[inputStep], values.Length));
        }

        Operations.Run(before, addresses, kernel.Routines, values.Length, null);
        for (int loop = 0; loop < bodies.Length; loop++)
        {
            Sum(tape.Loops[loop], bodies[loop].Still, bodies[loop].Moving, values.Length);
        }

        Operations.Run(after, addresses, kernel.Routines, values.Length, null);
        foreach ((int output, LaneBuffer buffer) in results)
        {
            int step = kernel.Code.Outputs[output], stride = Moves(Steps[step]) ? 1 : 0;
            for (int i = 0; i < values.Length; i++)
            {
                buffer[start + i] = addresses[step][i * stride];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sum(Loop loop, Instruction[] still, Instruction[] moving, int length)
    {
        SampleTable table = kernel.TableOf(loop.Table);
        foreach (ref readonly Instruction sum in loop.Reductions.AsSpan())
        {
            new Span<Lanes>(addresses[sum.Result], length).Clear();
        }

        foreach (int column in loop.Columns)
        {
            addresses[column] = kernel.ColumnOf(column, table).Pointer;
        }

        for (int row = 0; row < table.Rows; row++)
        {
            Operations.Run(still, addresses, kernel.Routines, 1, null);
            Operations.Run(moving, addresses, kernel.Routines, length, null);
            Lanes* weight = table.IsWeighted ? table.Weight.Pointer + row : null;
            foreach (ref readonly Instruction sum in loop.Reductions.AsSpan())
            {
                Reductions.AddEach(addresses[sum.Result], addresses[sum.A], length, weight);
            }

            foreach (int column in loop.Columns)
            {
                addresses[column]++;
            }
        }
    }
}
