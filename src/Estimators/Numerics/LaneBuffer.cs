using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SimFarm.Estimators.Numerics;

/// <summary>Rows of <see cref="Lanes"/> at a fixed address, aligned so that no vector straddles two cache lines.</summary>
internal sealed unsafe class LaneBuffer
{
    private const int Alignment = 64;

    // Lives on the pinned heap, so it needs neither a handle nor disposal.
    private double[] storage = [];

    /// <summary>Starts as zeros.</summary>
    public LaneBuffer(int length) => Reserve(length);

    public int Length { get; private set; }

    /// <summary>Valid until the buffer grows, and only while the buffer itself is reachable.</summary>
    public Lanes* Pointer { get; private set; }

    public Span<Lanes> Span
    {
        // Derived from the array, so that the span keeps the memory alive.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            ref var start = ref MemoryMarshal.GetArrayDataReference(storage);
            ref var aligned = ref Unsafe.AddByteOffset(ref start, Padding(ref start));
            return MemoryMarshal.CreateSpan(ref Unsafe.As<double, Lanes>(ref aligned), Length);
        }
    }

    public ref Lanes this[int row]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref Span[row];
    }

    /// <summary>Makes <see cref="Length"/> at least <paramref name="length"/>. Growing loses the contents.</summary>
    public void Reserve(int length)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(length);
        if (length <= Length)
        {
            return;
        }

        storage = GC.AllocateArray<double>(checked(length * Lanes.Count + Alignment / sizeof(double)), pinned: true);
        Length = length;
        Pointer = (Lanes*)Unsafe.AsPointer(ref this[0]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static nint Padding(ref double start) => -(nint)Unsafe.AsPointer(ref start) & (Alignment - 1);
}
