using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Formulas;

/// <summary>
/// Computes the outputs for one row of arguments. It has working memory, so it belongs to one thread.
/// </summary>
internal delegate void RoutineRun(ReadOnlySpan<Lanes> arguments, Span<Lanes> outputs);

/// <summary>
/// A function that no formula gives, such as an integral or a root. A <see cref="Function"/> calls it, and the
/// function's order says which of its outputs is meant. All outputs for the same arguments come from one run.
/// </summary>
internal abstract class Routine(ulong digest)
{
    public ulong Digest { get; } = digest;

    /// <summary>The variable of integration, or the unknown, in a routine's own expressions.</summary>
    protected static Variable Inner { get; } = new(0, Bounds.Real);

    public virtual Bounds BoundsOf(int output) => Bounds.Real;

    public abstract Expr Partial(Function call, int argument);

    public abstract RoutineRun Prepare(IReadOnlyList<int> outputs);

    protected Function Call(int output, IReadOnlyList<Expr> arguments) => new(Op.Routine, output, arguments, this);
}
