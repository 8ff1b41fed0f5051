using System.Runtime.CompilerServices;
using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Formulas;

/// <summary>
/// Carries instructions out, each on a few rows of all lanes, so that choosing the operation costs next to nothing.
/// </summary>
internal static unsafe class Operations
{
    /// <param name="weights">Of the rows, for reductions; null if all are 1.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Run(
        Instruction[] instructions, Lanes*[] addresses, RoutineState?[] routines, int rows, Lanes* weights)
    {
        foreach (ref readonly Instruction step in instructions.AsSpan())
        {
            Lanes* result = addresses[step.Result], end = result + rows;
            Lanes* a = addresses[step.A], b = addresses[step.B];
            nint strideA = step.StrideA, strideB = step.StrideB;
            switch (step.Op)
            {
                case Op.Add:
                    for (; result < end; result++, a += strideA, b += strideB)
                    {
                        *result = *a + *b;
                    }

                    break;
                case Op.Subtract:
                    for (; result < end; result++, a += strideA, b += strideB)
                    {
                        *result = *a - *b;
                    }

                    break;
                case Op.Multiply:
                    for (; result < end; result++, a += strideA, b += strideB)
                    {
                        *result = *a * *b;
                    }

                    break;
                case Op.Divide:
                    for (; result < end; result++, a += strideA, b += strideB)
                    {
                        *result = *a / *b;
                    }

                    break;
                case Op.MultiplyAdd:
                    for (Lanes* c = addresses[step.C]; result < end;
                        result++, a += strideA, b += strideB, c += step.StrideC)
                    {
                        *result = Lanes.Fma(*a, *b, *c);
                    }

                    break;
                case Op.Total:
                    Reductions.Add(result, a, strideA, rows, weights);
                    break;
                case Op.Dot:
                    Reductions.AddProducts(result, new(a, strideA), new(b, strideB), rows, weights);
                    break;
                case Op.IfNegative:
                    for (Lanes* c = addresses[step.C]; result < end;
                        result++, a += strideA, b += strideB, c += step.StrideC)
                    {
                        *result = Lanes.Select(*a < 0, *b, *c);
                    }

                    break;
                case Op.OrdinaryHazard:
                    for (; result < end; result++, a += strideA)
                    {
                        *result = HazardLogs.Ordinary(*a);
                    }

                    break;
                case Op.KeepNegligible:
                    for (; result < end; result++, a += strideA, b += strideB)
                    {
                        *result = Lanes.Select(*a < LogForms.Negligible, *a, *b);
                    }

                    break;
                case Op.LogProduct:
                    Reductions.Multiply(result, a, rows, weights);
                    break;
                case Op.Exp or Op.ExpM1 or Op.Log or Op.Log1P or Op.Log1MExp or Op.Softplus or Op.CappedExp:
                    RunElementary(step.Op, new(a, rows), new(result, rows));
                    break;
                case Op.LogGammaLowerOfRows or Op.LogGammaUpperOfRows:
                    RunGammaTail(step, a, b, result, rows);
                    break;
                case Op.LogBetaTail:
                    RunBetaTail(step, a, b, addresses[step.C], result, rows);
                    break;
                case Op.Routine:
                    routines[step.Result]?.Run(addresses, step.Strides, rows);
                    (routines[step.Result] ?? routines[step.A]!).Copy(step.Order, result, rows);
                    break;
                default:
                    for (; result < end; result++, a += strideA, b += strideB)
                    {
                        *result = Apply(step, *a, *b);
                    }

                    break;
            }
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void RunElementary(Op op, ReadOnlySpan<Lanes> x, Span<Lanes> into)
    {
        switch (op)
        {
            case Op.Exp:
                Elementary.Exp(x, into);
                break;
            case Op.ExpM1:
                Elementary.ExpM1(x, into);
                break;
            case Op.Log:
                Elementary.Log(x, into);
                break;
            case Op.Log1P:
                Elementary.Log1P(x, into);
                break;
            case Op.CappedExp:
                HazardLogs.CappedExp(x, into);
                break;
            case Op.Log1MExp:
                Elementary.Log1MExp(x, into);
                break;
            default:
                Elementary.Softplus(x, into);
                break;
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void RunGammaTail(in Instruction step, Lanes* shape, Lanes* x, Lanes* result, int rows)
    {
        bool upper = step.Op == Op.LogGammaUpperOfRows;
        int together = step.StrideA == 0 && step.StrideB != 0 ? rows : 1;
        for (int row = 0; row < rows; row += together, shape += step.StrideA, x += step.StrideB)
        {
            Special.LogGammaTails(upper, step.Order, *shape, new(x, together), new(result + row, together));
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void RunBetaTail(in Instruction step, Lanes* a, Lanes* b, Lanes* logit, Lanes* result, int rows)
    {
        int together = step.StrideA + step.StrideB == 0 && step.StrideC != 0 ? rows : 1;
        for (int row = 0; row < rows; row += together, a += step.StrideA, b += step.StrideB, logit += step.StrideC)
        {
            BetaTail.Log(step.Order, *a, *b, new(logit, together), new(result + row, together));
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Lanes Apply(in Instruction step, in Lanes a, in Lanes b) => step.Op switch
    {
        Op.Sqrt => Lanes.Sqrt(a),
        Op.Floor => Lanes.Floor(a),
        Op.LogNormalCdf => Special.LogNormalCdf(a),
        Op.NormalQuantileOfLog => Special.NormalQuantileOfLog(a),
        Op.LogGamma => Special.LogGamma(a),
        Op.PolyGamma => Special.PolyGamma(step.Order, a),
        Op.LogGammaLower or Op.LogGammaUpper => Special.LogGammaTail(step.Op == Op.LogGammaUpper, step.Order, a, b),
        Op.LogBeta => BetaTail.LogBeta(a, b),
        Op.LogRelativeExp => Special.LogRelativeExp(step.Order, a),
        Op.Asinh => Special.Asinh(a),
        Op.Sin => Special.Sin(a),
        Op.Cos => Special.Cos(a),
        Op.Atan => Special.Atan(a),
        _ => throw new ArgumentOutOfRangeException(nameof(step)),
    };
}
