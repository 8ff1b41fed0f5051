using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.Formulas;

/// <summary>
/// What to run: values of the inputs alone, then a pass over each table, then values that need the sums.
/// </summary>
internal sealed record Tape(Instruction[] Before, Loop[] Loops, Instruction[] After);

/// <param name="Columns">The steps whose address moves along with the rows.</param>
internal sealed record Loop(TableId Table, Instruction[] Body, Instruction[] Reductions, int[] Columns);

/// <summary>A step in the form that is quickest to run. A stride of 0 repeats one value for every row.</summary>
internal readonly struct Instruction
{
    public readonly int Result, A, B, C;
    public readonly Op Op;
    public readonly byte StrideA, StrideB, StrideC;
    public readonly int Order;

    /// <summary>For a routine, which has any number of operands: one bit each.</summary>
    public readonly ulong Strides;

    /// <param name="hasRows">Which operands have more than one value.</param>
    public Instruction(int number, Step[] steps, Func<Step, bool> hasRows)
    {
        Step step = steps[number];
        (Result, Op, Order) = (number, step.Op, (int)step.Detail);
        (A, B, C) = (step.A, Math.Max(step.B, 0), Math.Max(step.C, 0));
        (StrideA, StrideB, StrideC) = (Stride(A), Stride(B), Stride(C));
        foreach ((int i, int operand) in (step.Call?.Operands ?? []).Index())
        {
            Strides |= (ulong)Stride(operand) << i;
        }

        byte Stride(int operand) => hasRows(steps[operand]) ? (byte)1 : (byte)0;
    }
}
