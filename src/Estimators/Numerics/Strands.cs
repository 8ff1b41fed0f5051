using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace SimFarm.Estimators.Numerics;

/// <summary>
/// A strand is one of the hardware vectors of a <see cref="Lanes"/>. AVX2 has registers for only four whole
/// <see cref="Lanes"/>, so a formula with many values in use is quicker one strand at a time.
/// </summary>
internal static class Strands
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Get(in Lanes lanes, int strand) => At(ref Unsafe.AsRef(in lanes), strand);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref Vector<double> At(ref Lanes lanes, int strand) =>
        ref Unsafe.Add(ref Unsafe.As<Lanes, Vector<double>>(ref lanes), strand);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref Vector<long> At(ref Mask mask, int strand) =>
        ref Unsafe.Add(ref Unsafe.As<Mask, Vector<long>>(ref mask), strand);

    /// <summary>
    /// a if it is below b, and else b. Before AVX-512 this is one instruction, where the IEEE minimum takes eight.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Lesser(Vector<double> a, Vector<double> b) =>
        Sse2.IsSupported ? Vector.MinNative(a, b) : Vector.ConditionalSelect(Vector.LessThan(a, b), a, b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Greater(Vector<double> a, Vector<double> b) =>
        Sse2.IsSupported ? Vector.MaxNative(a, b) : Vector.ConditionalSelect(Vector.GreaterThan(a, b), a, b);
}
