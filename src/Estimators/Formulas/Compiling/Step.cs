using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.Formulas;

/// <summary>One operation of compiled code. Its operands are the numbers of earlier steps.</summary>
/// <param name="Detail">
/// A constant's value, a gamma function's order, or the index of an input, column or output.
/// </param>
/// <param name="Table">The table whose rows the step runs over or sums, if any.</param>
internal sealed record Step(Op Op, int A, int B, int C, double Detail, Uses Uses, TableId Table)
{
    public const int Unused = -1;

    /// <summary>
    /// Of the step that runs a routine. Those of its further outputs have that step as their operand.
    /// </summary>
    public RoutineCall? Call { get; init; }

    public bool VariesByRow => Uses.HasFlag(Uses.Row);

    public bool IsReduction => Op is Op.Total or Op.Dot or Op.LogProduct;

    /// <summary>Has a value without being run.</summary>
    public bool IsGiven => Op is Op.Constant or Op.Input or Op.Column;

    /// <summary>Varies by row but with no input, so once per sample is enough.</summary>
    public bool IsDataOnly => VariesByRow && (Uses & Uses.Inputs) == 0;

    public int[] Operands =>
        Call?.Operands ?? (A == Unused ? [] : B == Unused ? [A] : C == Unused ? [A, B] : [A, B, C]);
}
