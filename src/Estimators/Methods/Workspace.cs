using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Methods;

/// <summary>
/// The large buffers of one thread, which its solvers take turns to use, so that memory does not grow with them.
/// </summary>
internal sealed class Workspace
{
    private readonly Dictionary<(string Purpose, int Index), LaneBuffer> buffers = [];
    private readonly Dictionary<Type, object> shared = [];

    public T Shared<T>()
        where T : class, new() => (T)(shared.GetValueOrDefault(typeof(T)) ?? (shared[typeof(T)] = new T()));

    /// <summary>Its contents last until the end of a batch, unless it has to grow.</summary>
    public LaneBuffer Buffer(string purpose, int index = 0) =>
        buffers.TryGetValue((purpose, index), out LaneBuffer? buffer) ? buffer : buffers[(purpose, index)] = new(1);

    public Span<Lanes> Rows(string purpose, int length, int index = 0)
    {
        LaneBuffer buffer = Buffer(purpose, index);
        buffer.Reserve(length);
        return buffer.Span[..length];
    }
}
