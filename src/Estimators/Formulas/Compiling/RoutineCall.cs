using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Formulas;

/// <summary>A routine with its operands, and those of its outputs that some code needs.</summary>
internal sealed class RoutineCall(Routine routine, int[] operands)
{
    public Routine Routine => routine;

    public int[] Operands => operands;

    public List<int> Outputs { get; } = [];
}

/// <summary>A call in one kernel. The step of the first output runs it, and the others only copy.</summary>
internal sealed unsafe class RoutineState(RoutineCall call)
{
    private readonly RoutineRun run = call.Routine.Prepare(call.Outputs);
    private readonly Lanes[] arguments = new Lanes[call.Operands.Length];
    private readonly Lanes[] outputs = new Lanes[Code.Chunk * call.Outputs.Count];

    /// <param name="strides">Bit i is the stride of operand i.</param>
    public void Run(Lanes*[] addresses, ulong strides, int rows)
    {
        for (int row = 0; row < rows; row++)
        {
            for (int i = 0; i < arguments.Length; i++)
            {
                arguments[i] = addresses[call.Operands[i]][row * (int)((strides >> i) & 1)];
            }

            run(arguments, outputs.AsSpan(row * call.Outputs.Count, call.Outputs.Count));
        }
    }

    public void Copy(int output, Lanes* into, int rows)
    {
        for (int row = 0; row < rows; row++)
        {
            into[row] = outputs[(row * call.Outputs.Count) + output];
        }
    }
}
