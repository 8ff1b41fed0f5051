using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SimFarm.Estimators.Numerics;

/// <summary>The 64 bits of each lane of a <see cref="Lanes"/> as an unsigned integer.</summary>
[StructLayout(LayoutKind.Sequential)]
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct LaneBits(Vector<ulong> a, Vector<ulong> b, Vector<ulong> c, Vector<ulong> d)
{
    public const int FractionWidth = 52;
    public const ulong Fraction = (1UL << FractionWidth) - 1;

    /// <summary>The bits of 1.0.</summary>
    public const ulong One = 1023UL << FractionWidth;

    public readonly Vector<ulong> A = a, B = b, C = c, D = d;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static implicit operator LaneBits(ulong value)
    {
        var vector = new Vector<ulong>(value);
        return new(vector, vector, vector, vector);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static LaneBits operator +(LaneBits a, LaneBits b) => new(a.A + b.A, a.B + b.B, a.C + b.C, a.D + b.D);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static LaneBits operator -(LaneBits a, LaneBits b) => new(a.A - b.A, a.B - b.B, a.C - b.C, a.D - b.D);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static LaneBits operator &(LaneBits a, LaneBits b) => new(a.A & b.A, a.B & b.B, a.C & b.C, a.D & b.D);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static LaneBits operator |(LaneBits a, LaneBits b) => new(a.A | b.A, a.B | b.B, a.C | b.C, a.D | b.D);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static LaneBits operator ^(LaneBits a, LaneBits b) => new(a.A ^ b.A, a.B ^ b.B, a.C ^ b.C, a.D ^ b.D);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static LaneBits operator <<(LaneBits a, int count) =>
        new(a.A << count, a.B << count, a.C << count, a.D << count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static LaneBits operator >>>(LaneBits a, int count) =>
        new(a.A >>> count, a.B >>> count, a.C >>> count, a.D >>> count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static LaneBits Of(Lanes x) => new(
        Vector.AsVectorUInt64(x.A), Vector.AsVectorUInt64(x.B), Vector.AsVectorUInt64(x.C), Vector.AsVectorUInt64(x.D));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes AsLanes() =>
        new(Vector.AsVectorDouble(A), Vector.AsVectorDouble(B), Vector.AsVectorDouble(C), Vector.AsVectorDouble(D));
}
