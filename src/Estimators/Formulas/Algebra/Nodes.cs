using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.Formulas;

/// <summary>What a value depends on. The low bits stand for the variables, by index.</summary>
[Flags]
internal enum Uses : ulong
{
    None = 0,
    Inputs = (1ul << Variable.Count) - 1,
    Row = 1ul << 62,
    Sample = 1ul << 63,
    Everything = Inputs | Sample,
}

internal sealed class Constant(double value) : Expr(
    Mix(1, Bits(value)), Uses.None, double.IsNaN(value) ? Bounds.Real : new(value, value))
{
    public double Value { get; } = value;
}

/// <summary>An input of a kernel, with one value per lane.</summary>
internal sealed class Variable(int index, Bounds bounds)
    : Expr(Mix(2, CodeOf(index), Bits(bounds.Lower), Bits(bounds.Upper)), Bit(index), bounds)
{
    public const int Count = 62;

    /// <summary>This many of the first variables are kept for parameters.</summary>
    public const int Parameters = 12;

    // Format 1 had room for this many parameters, and numbered the other variables from there.
    private const int EarlyParameters = 6;

    public int Index { get; } = index;

    public Uses Own => Uses;

    public static Uses Bit(int index) => (Uses)(1ul << index);

    /// <summary>Digests order the terms of a sum and name stored work, so a variable keeps its code for ever.</summary>
    private static ulong CodeOf(int index) => (ulong)(index < EarlyParameters ? index
        : index < Parameters ? Count + index
        : index - Parameters + EarlyParameters);
}

/// <summary>The times of one of a sample's tables, the upper ends of its intervals, or one of its covariates.</summary>
internal sealed class SampleColumn(TableId table, int index, Bounds bounds)
    : Expr(Mix(3, table.Code, (ulong)index), Uses.Row | Uses.Sample, bounds)
{
    public const int Time = 0, Upper = 1, FirstCovariate = 2;

    /// <summary>Occurs in compiled code only.</summary>
    public const int LogTime = -1;

    public SampleColumn(TableId table, bool isUpper, Bounds bounds)
        : this(table, isUpper ? Upper : Time, bounds)
    {
    }

    public TableId Table { get; } = table;

    public int Index { get; } = index;

    public static SampleColumn OfCovariate(TableId table, int covariate) =>
        new(table, FirstCovariate + covariate, Bounds.Real);
}

internal sealed class Function(Op op, int order, IReadOnlyList<Expr> arguments, Routine? routine = null)
    : Expr(Mix(routine?.Digest ?? 4, [(ulong)op, (ulong)order, .. arguments.Select(a => a.Digest)]), Union(arguments),
        routine?.BoundsOf(order) ?? Bounds.Of(op, order, arguments))
{
    public Op Op { get; } = op;

    /// <summary>Which derivative, for the gamma functions, and which output of a routine.</summary>
    public int Order { get; } = order;

    public IReadOnlyList<Expr> Arguments { get; } = arguments;

    public Expr Argument => Arguments[0];

    public Routine? Routine { get; } = routine;

    public Function With(IEnumerable<Expr> others) => new(Op, Order, [.. others], Routine);
}

/// <summary>A <see cref="Op.Total"/> or <see cref="Op.LogProduct"/> of a term over the rows of one table.</summary>
internal sealed class Reduction(Op op, TableId table, Expr term)
    : Expr(Mix(5, (ulong)op, table.Code, term.Digest), (term.Uses & ~Uses.Row) | Uses.Sample, Bounds.Real)
{
    public Op Op { get; } = op;

    public TableId Table { get; } = table;

    public Expr Term { get; } = term;
}
