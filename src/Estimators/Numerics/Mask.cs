using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace SimFarm.Estimators.Numerics;

/// <summary>One truth value for each lane of a <see cref="Lanes"/>, held as all bits set or none.</summary>
[StructLayout(LayoutKind.Sequential)]
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct Mask(Vector<long> a, Vector<long> b, Vector<long> c, Vector<long> d)
{
    public readonly Vector<long> A = a, B = b, C = c, D = d;

    public static Mask None => default;

    public static Mask Every => !None;

    public bool Any
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => (A | B | C | D) != Vector<long>.Zero;
    }

    public bool All
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => (A & B & C & D) == Vector<long>.AllBitsSet;
    }

    /// <summary>Lane i is bit i.</summary>
    public uint Bits
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => BitsOf(A) | (BitsOf(B) << Vector<long>.Count) | (BitsOf(C) << 2 * Vector<long>.Count)
            | (BitsOf(D) << 3 * Vector<long>.Count);
    }

    public bool this[int lane] => MemoryMarshal.Cast<Mask, long>(new ReadOnlySpan<Mask>(in this))[lane] != 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Mask operator &(Mask a, Mask b) => new(a.A & b.A, a.B & b.B, a.C & b.C, a.D & b.D);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Mask operator |(Mask a, Mask b) => new(a.A | b.A, a.B | b.B, a.C | b.C, a.D | b.D);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Mask operator ^(Mask a, Mask b) => new(a.A ^ b.A, a.B ^ b.B, a.C ^ b.C, a.D ^ b.D);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Mask operator !(Mask a) => new(~a.A, ~a.B, ~a.C, ~a.D);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint BitsOf(Vector<long> part) => Vector<long>.Count switch
    {
        8 => (uint)part.AsVector512().ExtractMostSignificantBits(),
        4 => part.AsVector256().ExtractMostSignificantBits(),
        _ => part.AsVector128().ExtractMostSignificantBits(),
    };
}
