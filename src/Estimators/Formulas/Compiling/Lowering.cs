using System.Numerics;
using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.Formulas;

/// <summary>
/// Turns expression graphs into a list of steps without repeats. Operands that depend on the same things are combined
/// first, so that as little as possible is left for each row.
/// </summary>
/// <param name="fusesSums">Whether a sum of products becomes one step, which a <see cref="Sweep"/> cannot run.</param>
internal sealed class Lowering(bool fusesSums)
{
    private const int LargestMultipliedPower = 64;

    private readonly List<Step> steps = [];
    private readonly Dictionary<Step, int> numbers = [];
    private readonly Dictionary<Expr, int> lowered = [];
    private readonly Dictionary<Expr, int> calls = [];

    public IReadOnlyList<Step> Steps => steps;

    public int Lower(Expr value)
    {
        if (!lowered.TryGetValue(value, out int number))
        {
            lowered[value] = number = (value is Sum whole ? TailRewrites.WithExpM1(whole) : value) switch
            {
                Constant constant => Number(constant.Value),
                Variable variable => Given(Op.Input, variable.Index, variable.Uses),
                SampleColumn column => Given(Op.Column, column.Index, column.Uses, column.Table),
                Function { Op: Op.Log, Argument: SampleColumn { Index: SampleColumn.Time } time } =>
                    Given(Op.Column, SampleColumn.LogTime, time.Uses, time.Table),
                Sum sum => LowerSum(sum),
                Product product => Accumulate(null, new(1, product)),
                Function { Op: Op.Odds } f => Lower(1 / Expr.Of(Op.ExpM1, -f.Argument)),
                Function { Op: Op.Logistic } f => Lower(1 / (1 + Expr.Of(Op.Exp, -f.Argument))),
                Function { Op: Op.LogCdfOfLogHazard } f =>
                    Emit(Op.KeepNegligible, [Lower(f.Argument), Lower(OrdinaryLogCdf(f))]),
                Function { Op: Op.CdfSlope } f => Lower(OrdinaryHazard(f) * Expr.Of(Op.Odds, -OrdinaryHazard(f))),
                Function { Op: Op.ReversedLogHazard } f =>
                    Emit(Op.KeepNegligible, [Lower(-f.Arguments[1]), Lower(Expr.Of(Op.Log, -LogCdfBeside(f)))]),
                Function { Op: Op.ReversedSlope } f => Lower(Expr.IfNegative(
                    f.Arguments[1] + LogForms.Negligible,
                    -Expr.Of(Op.CdfSlope, [.. f.Arguments]) / LogCdfBeside(f),
                    f.Arguments[1])),
                Function { Op: Op.LogAddExp, Arguments: [var a, var b] } => Lower(
                    Expr.IfNegative(a - b, b, a)
                    + Expr.Of(Op.Log1P, Expr.Of(Op.Exp, Expr.IfNegative(a - b, a - b, b - a)))),
                Function { Routine: { } routine } f => OutputOf(routine, f),
                Function f => Emit(f.VariesByRow ? OnRows(f.Op) : f.Op, [.. f.Arguments.Select(Lower)], f.Order),
                Reduction { Op: Op.Total } r when fusesSums && steps[Lower(r.Term)] is { Op: Op.Multiply } product =>
                    Add(new(Op.Dot, product.A, product.B, Step.Unused, 0, r.Uses, r.Table)),
                Reduction r => Add(new(r.Op, Lower(r.Term), Step.Unused, Step.Unused, 0, r.Uses, r.Table)),
                _ => throw new ArgumentOutOfRangeException(nameof(value)),
            };
        }

        return number;
    }

    private static Expr OrdinaryHazard(Function f) => Expr.Of(Op.OrdinaryHazard, f.Arguments[1]);

    /// <summary>
    /// Where there are derivatives, it comes from the odds that they need too, which saves an exponential.
    /// </summary>
    private Expr OrdinaryLogCdf(Function f) => fusesSums
        ? -Expr.Of(Op.Log1P, Expr.Of(Op.Odds, -OrdinaryHazard(f)))
        : Expr.Of(Op.Log1MExp, -OrdinaryHazard(f));

    private static Expr LogCdfBeside(Function f) => Expr.Of(Op.LogCdfOfLogHazard, [.. f.Arguments]);

    private static (bool, int, Uses) Rank(Uses uses) =>
        (uses.HasFlag(Uses.Row), BitOperations.PopCount((ulong)uses), uses);

    private static Op OnRows(Op op) => op switch
    {
        Op.LogGammaLower => Op.LogGammaLowerOfRows,
        Op.LogGammaUpper => Op.LogGammaUpperOfRows,
        _ => op,
    };

    private int OutputOf(Routine routine, Function output)
    {
        int[] operands = [.. output.Arguments.Select(Lower)];
        var anyOutput = new Function(Op.Routine, 0, output.Arguments, routine);
        if (!calls.TryGetValue(anyOutput, out int call))
        {
            calls[anyOutput] = call = Add(StepOn(Op.Routine, operands) with { Call = new(routine, operands) });
        }

        List<int> outputs = steps[call].Call!.Outputs;
        outputs.Add(output.Order);
        return outputs.Count == 1 ? call : Emit(Op.Routine, [call], outputs.Count - 1);
    }

    private int LowerSum(Sum sum)
    {
        int? total = sum.Offset == 0 ? null : Number(sum.Offset);
        foreach (Term term in sum.Terms.OrderBy(term => Rank(term.Value.Uses)))
        {
            total = Accumulate(total, term);
        }

        return total!.Value;
    }

    /// <summary>Adds a term to a running total, fusing its last multiplication with the addition.</summary>
    private int Accumulate(int? total, Term term)
    {
        int[] groups = term.Value is Product product
            ? [.. product.Factors.GroupBy(factor => factor.Base.Uses)
                .OrderBy(group => Rank(group.Key)).Select(Quotient)]
            : [Lower(term.Value)];
        if (groups.Length == 1 && total is int running && Math.Abs(term.Coefficient) == 1)
        {
            return Emit(term.Coefficient > 0 ? Op.Add : Op.Subtract, [running, groups[0]]);
        }

        int? scale = Multiply(term.Coefficient == 1 ? groups[..^1] : [Number(term.Coefficient), .. groups[..^1]]);
        return scale is not int left ? groups[^1]
            : total is int addend ? Emit(Op.MultiplyAdd, [left, groups[^1], addend])
            : Emit(Op.Multiply, [left, groups[^1]]);
    }

    private int Quotient(IEnumerable<Factor> factors)
    {
        int? above = Multiply([.. factors.Where(f => f.Exponent > 0).Select(f => Power(Lower(f.Base), f.Exponent))]);
        int? below = Multiply(
            [.. factors.Where(f => !(f.Exponent > 0)).Select(f => Power(Lower(f.Base), -f.Exponent))]);
        return below is int divisor ? Emit(Op.Divide, [above ?? Number(1), divisor]) : above!.Value;
    }

    private int? Multiply(int[] operands) =>
        operands.Length == 0 ? null : operands.Aggregate((a, b) => Emit(Op.Multiply, [a, b]));

    private int Power(int value, double exponent)
    {
        if (exponent > LargestMultipliedPower || !double.IsInteger(2 * exponent))
        {
            return Emit(Op.Exp, [Emit(Op.Multiply, [Number(exponent), Emit(Op.Log, [value])])]);
        }

        return exponent == 1 ? value
            : !double.IsInteger(exponent) ? Power(Emit(Op.Sqrt, [value]), 2 * exponent)
            : double.IsEvenInteger(exponent) ? Power(Emit(Op.Multiply, [value, value]), exponent / 2)
            : Emit(Op.Multiply, [value, Power(value, exponent - 1)]);
    }

    private int Number(double value) => Given(Op.Constant, value, Uses.None);

    private int Given(Op op, double detail, Uses uses, TableId table = default) =>
        Add(new(op, Step.Unused, Step.Unused, Step.Unused, detail, uses, table));

    private int Emit(Op op, int[] operands, int order = 0) => Add(StepOn(op, operands, order));

    private Step StepOn(Op op, int[] operands, int order = 0)
    {
        Uses uses = Uses.None;
        TableId table = TableId.None;
        foreach (Step operand in operands.Select(number => steps[number]))
        {
            uses |= operand.Uses;
            table = operand.VariesByRow ? operand.Table : table;
        }

        return new(op, operands[0], At(1), At(2), order, uses, table);

        int At(int i) => i < operands.Length ? operands[i] : Step.Unused;
    }

    private int Add(Step step)
    {
        if (numbers.TryAdd(step, steps.Count))
        {
            steps.Add(step);
        }

        return numbers[step];
    }
}
