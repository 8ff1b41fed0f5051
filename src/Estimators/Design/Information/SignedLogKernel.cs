using SimFarm.Estimators.Formulas;

namespace SimFarm.Estimators.Design;

/// <summary>
/// Evaluates expressions in <see cref="SignedLog"/> numbers. Several times slower than a <see cref="Kernel"/>.
/// </summary>
internal sealed class SignedLogKernel
{
    // Below this the first term of the incomplete gamma series is exact, and not far below it a double underflows.
    private const double TinyLog = -200;

    private readonly SignedLog[] inputs = new SignedLog[Variable.Count];
    private readonly Dictionary<Expr, int> slots = [];
    private readonly List<Func<SignedLog>> steps = [];
    private readonly int[] outputs;
    private readonly SignedLog[] values;

    public SignedLogKernel(params IEnumerable<Expr> outputs)
    {
        this.outputs = [.. outputs.Select(SlotOf)];
        values = new SignedLog[steps.Count];
    }

    public ref readonly SignedLog this[int output] => ref values[outputs[output]];

    public void Set(Variable input, in SignedLog value) => inputs[input.Index] = value;

    public void Run()
    {
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = steps[i]();
        }
    }

    private static Expr GammaTailNearZero(Function tail)
    {
        var shape = new Variable(Variable.Count - 1, Bounds.Positive);
        Expr lower = (shape * Expr.Log(tail.Arguments[1])) - Expr.Of(Op.LogGamma, shape + 1);
        return Enumerable.Range(0, tail.Order)
            .Aggregate(tail.Op == Op.LogGammaLower ? lower : Expr.Log1MExp(lower), (form, _) => form.Derivative(shape))
            .Substitute(shape, tail.Argument);
    }

    private int SlotOf(Expr node)
    {
        if (!slots.TryGetValue(node, out int slot))
        {
            Func<SignedLog> step = node switch
            {
                Constant constant => StepOf(SignedLog.Of(constant.Value)),
                Variable variable => () => inputs[variable.Index],
                Sum sum => StepOf(sum),
                Product product => StepOf(product),
                _ => StepOf((Function)node),
            };
            slots[node] = slot = steps.Count;
            steps.Add(step);
        }

        return slot;
    }

    private static Func<SignedLog> StepOf(SignedLog constant) => () => constant;

    private Func<SignedLog> StepOf(Sum sum)
    {
        IEnumerable<Term> terms = sum.Offset == 0 ? sum.Terms : sum.Terms.Append(new Term(sum.Offset, 1));
        (SignedLog Coefficient, int Slot)[] parts =
            [.. terms.Select(term => (SignedLog.Of(term.Coefficient), SlotOf(term.Value)))];
        return () =>
        {
            SignedLog total = parts[0].Coefficient * values[parts[0].Slot];
            for (int i = 1; i < parts.Length; i++)
            {
                total += parts[i].Coefficient * values[parts[i].Slot];
            }

            return total;
        };
    }

    private Func<SignedLog> StepOf(Product product)
    {
        (int Slot, double Exponent)[] parts =
            [.. product.Factors.Select(factor => (SlotOf(factor.Base), factor.Exponent))];
        return () =>
        {
            SignedLog total = SignedLog.One;
            foreach ((int slot, double exponent) in parts)
            {
                total *= values[slot].Pow(exponent);
            }

            return total;
        };
    }

    private Func<SignedLog> StepOf(Function function)
    {
        int[] arguments = [.. function.Arguments.Select(SlotOf)];
        int z = arguments[0];
        return function.Op switch
        {
            Op.Exp => () => values[z].Exp(),
            Op.ExpM1 => () => values[z].ExpM1(),
            Op.Log => () => values[z].Ln(),
            Op.Log1P => () => values[z].Log1P(),
            Op.Log1MExp => () => values[z].Log1MExp(),
            Op.Softplus => () => values[z].Exp().Log1P(),
            Op.Odds => () => (-values[z]).ExpM1().Pow(-1),
            Op.Logistic => () => (SignedLog.One + (-values[z]).Exp()).Pow(-1),
            Op.IfNegative => () => SignedLog.Select(values[z].IsNegative, values[arguments[1]], values[arguments[2]]),
            Op.LogGammaLower or Op.LogGammaUpper => GammaTailStep(function, arguments),
            _ => PlainStep(function, arguments),
        };
    }

    private Func<SignedLog> GammaTailStep(Function tail, int[] arguments)
    {
        (int nearZero, Func<SignedLog> plain) = (SlotOf(GammaTailNearZero(tail)), PlainStep(tail, arguments));
        return () => SignedLog.Select(values[arguments[1]].Log < TinyLog, values[nearZero], plain());
    }

    private Func<SignedLog> PlainStep(Function function, int[] arguments)
    {
        var kernel = new Kernel(function.With(arguments.Select((_, i) => new Variable(i, Bounds.Real))));
        return () =>
        {
            for (int i = 0; i < arguments.Length; i++)
            {
                kernel.Set(i, values[arguments[i]].Value);
            }

            kernel.Run();
            return SignedLog.Of(kernel[0]);
        };
    }
}
