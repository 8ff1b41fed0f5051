using System.Collections.Concurrent;
using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.Formulas;

/// <summary>
/// Expressions compiled into vector instructions, with a place in memory for every step. Immutable, so threads share
/// it; each runs it in a <see cref="Kernel"/> of its own.
/// </summary>
internal sealed class Code
{
    /// <summary>
    /// Rows per instruction: enough to hide its dispatch, few enough that temporaries stay in the first cache.
    /// </summary>
    public const int Chunk = 8;

    /// <summary>In a set of changes, marks the first run, which also computes what depends on nothing.</summary>
    public const Uses FirstRun = Uses.Everything | Uses.Row;

    private readonly ConcurrentDictionary<Uses, Tape> tapes = [];

    public Code(params IEnumerable<Expr> outputs)
        : this(outputs, fusesSums: false)
    {
    }

    /// <param name="fusesSums">Makes sums of products quicker, in code that no <see cref="Sweep"/> will run.</param>
    public Code(IEnumerable<Expr> outputs, bool fusesSums)
    {
        var lowering = new Lowering(fusesSums);
        Outputs = [.. outputs.Select(lowering.Lower)];
        Steps = [.. lowering.Steps];
        IsWholeColumn = [.. Steps.Select(step => step.Op == Op.Column)];
        foreach (Step step in Steps.Where(step => (step.Uses & Uses.Inputs) != 0))
        {
            foreach (int operand in step.Operands.Where(operand => Steps[operand].IsDataOnly))
            {
                IsWholeColumn[operand] = true;
            }
        }

        MultipliesLogs = Steps.Any(step => step.Op == Op.LogProduct);
        (Slots, Size) = Allocate();
        LastingSlots = [.. Slots.Where((_, i) => !Steps[i].VariesByRow && (Steps[i].Uses & Uses.Inputs) != 0)];
    }

    public Step[] Steps { get; }

    public int[] Outputs { get; }

    public bool MultipliesLogs { get; }

    /// <summary>The steps that are kept for every row of the sample, and have no slot.</summary>
    public bool[] IsWholeColumn { get; }

    public int[] Slots { get; }

    public int Size { get; }

    /// <summary>Where the values that depend on the inputs stay from one run to the next.</summary>
    public int[] LastingSlots { get; }

    /// <summary>The work that a change in some inputs, or in the sample, makes necessary.</summary>
    public Tape TapeFor(Uses changed) => tapes.GetOrAdd(changed, static (changed, code) => code.Record(changed), this);

    private Tape Record(Uses changed)
    {
        var needed = new bool[Steps.Length];
        for (int i = Steps.Length - 1; i >= 0; i--)
        {
            Step step = Steps[i];
            needed[i] |= (!step.VariesByRow || IsWholeColumn[i]) && (changed == FirstRun || (step.Uses & changed) != 0);
            foreach (int operand in needed[i] ? step.Operands : [])
            {
                needed[operand] |= Steps[operand].VariesByRow && !IsWholeColumn[operand];
            }
        }

        int[] run = [.. Enumerable.Range(0, Steps.Length).Where(i => needed[i] && !Steps[i].IsGiven)];
        Instruction[] Where(Func<Step, bool> test) =>
            [.. run.Where(i => test(Steps[i])).Select(i => new Instruction(i, Steps, step => step.VariesByRow))];
        Loop LoopOver(TableId table) => new(
            table,
            Where(step => step.Table == table),
            Where(step => step.Table == table && step.IsReduction),
            [.. Enumerable.Range(0, Steps.Length).Where(i => IsWholeColumn[i] && Steps[i].Table == table)]);

        return new Tape(
            Where(step => !step.Uses.HasFlag(Uses.Sample)),
            [.. run.Select(i => Steps[i].Table).Where(table => table != TableId.None).Distinct().Select(LoopOver)],
            Where(step => step.Uses.HasFlag(Uses.Sample) && step.Table == TableId.None));
    }

    /// <summary>
    /// Single values keep their slot between runs. A chunk of rows gives its slots up after its last use.
    /// </summary>
    private (int[] Slots, int Size) Allocate()
    {
        var lastUse = new int[Steps.Length];
        for (int i = 0; i < Steps.Length; i++)
        {
            Array.ForEach(Steps[i].Operands, operand => lastUse[operand] = i);
        }

        var slots = new int[Steps.Length];
        var free = new Stack<int>();
        int size = 0;
        for (int i = 0; i < Steps.Length; i++)
        {
            foreach (int operand in Steps[i].Operands.Distinct()
                .Where(operand => IsTemporary(operand) && lastUse[operand] == i))
            {
                free.Push(slots[operand]);
            }

            if (!IsWholeColumn[i] && !(IsTemporary(i) && free.TryPop(out slots[i])))
            {
                slots[i] = size;
                size += IsTemporary(i) ? Chunk : Steps[i].Op == Op.LogProduct ? 2 : 1;
            }
        }

        return (slots, size);

        bool IsTemporary(int step) => Steps[step].VariesByRow && !IsWholeColumn[step];
    }
}
