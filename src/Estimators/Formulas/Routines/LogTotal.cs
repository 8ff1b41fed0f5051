namespace SimFarm.Estimators.Formulas;

/// <summary>
/// The logarithm of a sum or an integral of terms g, which are given by their logarithms. Its other outputs are the
/// totals of ∂g over that of g, for partial derivatives ∂ of any order. Its own derivatives follow from those.
/// </summary>
/// <param name="kind">Tells apart the routines that have the same terms.</param>
internal abstract class LogTotal(ulong kind, Closure terms)
    : Routine(Expr.Mix(kind, terms.Bodies.Select(term => term.Digest)))
{
    /// <summary>
    /// The lowest bit of an output, whose meaning is the routine's. Above it stand the arguments of the output's
    /// derivative, in rising order.
    /// </summary>
    protected const int Flag = 1;

    private const int BitsPerArgument = 6;

    protected Closure Terms => terms;

    protected CodeCache Compiled { get; } = new();

    protected static int[] DerivativeOf(int output) => output <= Flag
        ? []
        : [.. DerivativeOf((output >> BitsPerArgument) & ~Flag), (output >> 1) & ((1 << BitsPerArgument) - 1)];

    /// <summary>Another output for the same arguments.</summary>
    protected Expr Output(Function call, int flag, params int[] derivative) => Call(
        flag | (derivative.Order().Aggregate(0, (code, next) => (code << BitsPerArgument) | next) << 1),
        call.Arguments);

    /// <summary>∂(w·g) / g, from ln g, for the derivative of an output.</summary>
    protected Expr Ratio(Expr log, Expr weight, int output) => DerivativeOf(output)
        .Select(argument => terms.Variables[argument])
        .Aggregate(weight, (ratio, theta) => ratio.Derivative(theta) + (ratio * log.Derivative(theta)));
}
