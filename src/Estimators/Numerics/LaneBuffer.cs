using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SimFarm.Estimators.Numerics;

/// <summary>
/// Rows of <see cref="Lanes"/> at a fixed address, aligned so that no vector straddles two cache lines.
/// </summary>
internal sealed unsafe class LaneBuffer
{
    private const int Alignment = 64;

    // The prefetcher reads on past a buffer's end. Were another thread's buffer there, the two cores would fight over
    // it. So each thread cuts its small buffers from slabs of its own.
    private const int SlabRows = 256;

    [ThreadStatic]
    private static (Lanes[]? Storage, int Used) slab;

    // Lives on the pinned heap, so it needs neither a handle nor disposal.
    private Lanes[] storage = [];
    private nint offset;

    /// <summary>Starts as zeros.</summary>
    public LaneBuffer(int length) => Reserve(length);

    public int Length { get; private set; }

    /// <summary>Valid until the buffer grows, and only while the buffer itself is reachable.</summary>
    public Lanes* Pointer { get; private set; }

    public Span<Lanes> Span
    {
        // Derived from the array, so that the span keeps the memory alive.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => MemoryMarshal.CreateSpan(
            ref Unsafe.AddByteOffset(ref MemoryMarshal.GetArrayDataReference(storage), offset), Length);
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
        if (length > Length)
        {
            (storage, int first) = length > SlabRows / 2 ? (Allocate(length), 0) : CutFromSlab(length);
            nint start = (nint)Unsafe.AsPointer(ref storage[0]);
            offset = (-start & (Alignment - 1)) + (first * sizeof(Lanes));
            Pointer = (Lanes*)(start + offset);
            Length = length;
        }
    }

    private static (Lanes[] Storage, int First) CutFromSlab(int length)
    {
        (Lanes[] rows, int used) = slab.Storage is not null && slab.Used + length <= SlabRows
            ? (slab.Storage, slab.Used)
            : (Allocate(SlabRows), 0);
        slab = (rows, used + length);
        return (rows, used);
    }

    // A row is at least as long as the alignment, so one more leaves room for it.
    private static Lanes[] Allocate(int length) => GC.AllocateArray<Lanes>(checked(length + 1), pinned: true);
}
