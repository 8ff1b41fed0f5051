using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;


namespace SimFarm.Estimators.Numerics;

/// <summary>
/// One number for each of the replications that run in lockstep. It is four hardware vectors wide, so that every
/// operation gives the processor four independent instructions to overlap. All operations are correctly rounded,
/// hence a lane has the same bits on any processor.
/// </summary>
[StructLayout(LayoutKind.Sequential)]
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct Lanes(Vector<double> a, Vector<double> b, Vector<double> c, Vector<double> d)
{
    public const int VectorCount = 4;

    public readonly Vector<double> A = a, B = b, C = c, D = d;

    /// <summary>32 with AVX-512, 16 with AVX2, 8 with NEON.</summary>
    public static int Count
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => VectorCount * Vector<double>.Count;
    }

    public double this[int lane]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Doubles(ref Unsafe.AsRef(in this))[lane];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static implicit operator Lanes(double value)
    {
        var vector = new Vector<double>(value);
        return new(vector, vector, vector, vector);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes operator +(Lanes a, Lanes b) => new(a.A + b.A, a.B + b.B, a.C + b.C, a.D + b.D);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes operator -(Lanes a, Lanes b) => new(a.A - b.A, a.B - b.B, a.C - b.C, a.D - b.D);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes operator *(Lanes a, Lanes b) => new(a.A * b.A, a.B * b.B, a.C * b.C, a.D * b.D);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes operator /(Lanes a, Lanes b) => new(a.A / b.A, a.B / b.B, a.C / b.C, a.D / b.D);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes operator -(Lanes a) => new(-a.A, -a.B, -a.C, -a.D);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Mask operator <(Lanes a, Lanes b) =>
        new(Vector.LessThan(a.A, b.A), Vector.LessThan(a.B, b.B), Vector.LessThan(a.C, b.C), Vector.LessThan(a.D, b.D));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Mask operator <=(Lanes a, Lanes b) => new(
        Vector.LessThanOrEqual(a.A, b.A), Vector.LessThanOrEqual(a.B, b.B),
        Vector.LessThanOrEqual(a.C, b.C), Vector.LessThanOrEqual(a.D, b.D));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Mask operator >(Lanes a, Lanes b) => b < a;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Mask operator >=(Lanes a, Lanes b) => b <= a;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Mask Equal(Lanes a, Lanes b) =>
        new(Vector.Equals(a.A, b.A), Vector.Equals(a.B, b.B), Vector.Equals(a.C, b.C), Vector.Equals(a.D, b.D));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Mask IsFinite(Lanes a) => Abs(a) < double.PositiveInfinity;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Mask IsNaN(Lanes a) => !Equal(a, a);

    /// <summary><paramref name="a"/> where the mask is set, <paramref name="b"/> elsewhere.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Select(Mask mask, Lanes a, Lanes b) => new(
        Vector.ConditionalSelect(mask.A, a.A, b.A), Vector.ConditionalSelect(mask.B, a.B, b.B),
        Vector.ConditionalSelect(mask.C, a.C, b.C), Vector.ConditionalSelect(mask.D, a.D, b.D));

    /// <summary>a·b + c, rounded once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Fma(Lanes a, Lanes b, Lanes c) => new(
        Vector.FusedMultiplyAdd(a.A, b.A, c.A), Vector.FusedMultiplyAdd(a.B, b.B, c.B),
        Vector.FusedMultiplyAdd(a.C, b.C, c.C), Vector.FusedMultiplyAdd(a.D, b.D, c.D));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Abs(Lanes a) => new(Vector.Abs(a.A), Vector.Abs(a.B), Vector.Abs(a.C), Vector.Abs(a.D));

    /// <summary>NaN if either is NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Min(Lanes a, Lanes b) =>
        new(Vector.Min(a.A, b.A), Vector.Min(a.B, b.B), Vector.Min(a.C, b.C), Vector.Min(a.D, b.D));

    /// <summary>NaN if either is NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Max(Lanes a, Lanes b) =>
        new(Vector.Max(a.A, b.A), Vector.Max(a.B, b.B), Vector.Max(a.C, b.C), Vector.Max(a.D, b.D));

    /// <inheritdoc cref="Strands.Lesser"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Lesser(Lanes a, Lanes b) =>
        new(Strands.Lesser(a.A, b.A), Strands.Lesser(a.B, b.B), Strands.Lesser(a.C, b.C), Strands.Lesser(a.D, b.D));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Greater(Lanes a, Lanes b) =>
        new(Strands.Greater(a.A, b.A), Strands.Greater(a.B, b.B), Strands.Greater(a.C, b.C), Strands.Greater(a.D, b.D));

    /// <summary>NaN stays NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Clamp(Lanes x, Lanes lower, Lanes upper) =>
        Select(x < lower, lower, Select(x > upper, upper, x));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Sqrt(Lanes a) =>
        new(Vector.SquareRoot(a.A), Vector.SquareRoot(a.B), Vector.SquareRoot(a.C), Vector.SquareRoot(a.D));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Floor(Lanes a) =>
        new(Vector.Floor(a.A), Vector.Floor(a.B), Vector.Floor(a.C), Vector.Floor(a.D));

    /// <summary>To the nearest integer, halves to the even one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Round(Lanes a) =>
        new(Vector.Round(a.A), Vector.Round(a.B), Vector.Round(a.C), Vector.Round(a.D));

    /// <summary>The same memory, indexed by row × <see cref="Count"/> + lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<double> Doubles(Span<Lanes> rows) => MemoryMarshal.Cast<Lanes, double>(rows);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<double> Doubles(ref Lanes one) =>
        MemoryMarshal.CreateSpan(ref Unsafe.As<Lanes, double>(ref one), Count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<Vector<double>> Vectors(Span<Lanes> rows) => MemoryMarshal.Cast<Lanes, Vector<double>>(rows);

    /// <summary>Each value in every lane.</summary>
    public static Lanes[] Broadcast(IEnumerable<double> values) => [.. values.Select(value => (Lanes)value)];

    /// <summary>Copies the rows, with NaN in the lanes that are not wanted.</summary>
    public static void KeepOnly(in Mask wanted, ReadOnlySpan<Lanes> rows, Span<Lanes> into)
    {
        for (var i = 0; i < into.Length; i++)
        {
            into[i] = Select(wanted, rows[i], double.NaN);
        }
    }

    public static Lanes From(Func<int, double> lane)
    {
        Lanes result = default;
        var values = Doubles(ref result);
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = lane(i);
        }

        return result;
    }
}
