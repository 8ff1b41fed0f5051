using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.Formulas;

/// <summary>
/// Runs <see cref="Code"/> on all lanes at once, redoing only what depends on the inputs set since the last run.
/// </summary>
internal sealed unsafe class Kernel
{
    private readonly Code code;
    private readonly LaneBuffer memory;
    private readonly Lanes*[] addresses;
    private readonly LaneBuffer?[] columns;
    private readonly int[] inputSteps = [.. Enumerable.Repeat(Step.Unused, Variable.Count)];
    private readonly Dictionary<Uses, Tape> tapes = [];
    private Data? sample;
    private Uses changed = Code.FirstRun;
    private (Uses Changed, Tape? Tape) last;

    public Kernel(Code code)
    {
        this.code = code;
        memory = new LaneBuffer(Math.Max(code.Size, 1));
        addresses = new Lanes*[code.Steps.Length];
        columns = new LaneBuffer[code.Steps.Length];
        Routines = Array.ConvertAll(code.Steps, step => step.Call is { } call ? new RoutineState(call) : null);
        for (int i = 0; i < code.Steps.Length; i++)
        {
            Step step = code.Steps[i];
            addresses[i] = AddressOf(i);
            if (step.Op == Op.Constant)
            {
                memory[code.Slots[i]] = step.Detail;
            }
            else if (step.Op == Op.Input)
            {
                inputSteps[(int)step.Detail] = i;
            }
        }
    }

    public Kernel(params IEnumerable<Expr> outputs)
        : this(new Code(outputs))
    {
    }

    public Code Code => code;

    /// <summary>By the number of the step that runs each.</summary>
    public RoutineState?[] Routines { get; }

    /// <summary>An output, as of the last <see cref="Run()"/>.</summary>
    public ref readonly Lanes this[int output] => ref memory[code.Slots[code.Outputs[output]]];

    public void Set(int input, in Lanes value)
    {
        if (inputSteps[input] is var step and not Step.Unused)
        {
            *addresses[step] = value;
            changed |= Variable.Bit(input);
        }
    }

    /// <summary>
    /// Sets the first inputs. Those that are the same as before in every lane cost nothing in the next run.
    /// </summary>
    public void Set(ReadOnlySpan<Lanes> values)
    {
        for (int input = 0; input < values.Length; input++)
        {
            if (inputSteps[input] is var step and not Step.Unused && !Lanes.Equal(*addresses[step], values[input]).All)
            {
                Set(input, values[input]);
            }
        }
    }

    /// <summary>Call again whenever the sample's contents change.</summary>
    public void Load(Data data)
    {
        data.ForgetLogarithms();
        Join(data);
    }

    /// <summary>
    /// Takes a sample that has not changed since another kernel loaded it, and shares its logarithms.
    /// </summary>
    public void Join(Data data)
    {
        sample = data;
        changed |= Uses.Sample;
    }

    public void Run()
    {
        if (last.Tape is not { } tape || last.Changed != changed)
        {
            tape = tapes.TryGetValue(changed, out Tape? known) ? known : tapes[changed] = code.TapeFor(changed);
            last = (changed, tape);
        }

        changed = Uses.None;
        Operations.Run(tape.Before, addresses, Routines, 1, null);
        foreach (Loop loop in tape.Loops)
        {
            Run(loop, TableOf(loop.Table));
        }

        Operations.Run(tape.After, addresses, Routines, 1, null);
        GC.KeepAlive(this);
    }

    /// <summary>Copies all inputs and single values aside, so that some lanes can go back to them.</summary>
    public void Save(LaneBuffer into)
    {
        into.Reserve(memory.Length);
        foreach (int slot in code.LastingSlots)
        {
            into.Pointer[slot] = memory.Pointer[slot];
        }
    }

    /// <summary>
    /// Takes the lanes that are not kept back to the saved state, which then becomes the present one.
    /// </summary>
    public void Settle(in Mask keep, LaneBuffer saved)
    {
        foreach (int slot in code.LastingSlots)
        {
            saved.Pointer[slot] = memory.Pointer[slot] = Lanes.Select(keep, memory.Pointer[slot], saved.Pointer[slot]);
        }
    }

    /// <summary>Of a step with a single value.</summary>
    public Lanes* AddressOf(int step) => memory.Pointer + code.Slots[step];

    /// <summary>Of a step that is kept for every row.</summary>
    public LaneBuffer ColumnOf(int step, SampleTable table) =>
        code.Steps[step].Op != Op.Column ? columns[step] ??= new(1) : (int)code.Steps[step].Detail switch
        {
            SampleColumn.Time => table.Time,
            SampleColumn.LogTime => table.LogTime,
            SampleColumn.Upper => table.Upper,
            var index => table.Covariate(index - SampleColumn.FirstCovariate),
        };

    public SampleTable TableOf(TableId table) => sample![table];

    private void Run(Loop loop, SampleTable table)
    {
        foreach (int column in loop.Columns)
        {
            LaneBuffer buffer = ColumnOf(column, table);
            buffer.Reserve(table.Rows);
            addresses[column] = buffer.Pointer;
        }

        foreach (ref readonly Instruction reduction in loop.Reductions.AsSpan())
        {
            Reductions.Begin(reduction.Op, addresses[reduction.Result]);
        }

        for (int row = 0; row < table.Rows; row += Code.Chunk)
        {
            Lanes* weights = table.IsWeighted ? table.Weight.Pointer + row : null;
            Operations.Run(loop.Body, addresses, Routines, Math.Min(Code.Chunk, table.Rows - row), weights);
            foreach (int column in loop.Columns)
            {
                addresses[column] += Code.Chunk;
            }
        }

        foreach (ref readonly Instruction reduction in loop.Reductions.AsSpan())
        {
            Reductions.End(reduction.Op, addresses[reduction.Result]);
        }
    }
}
