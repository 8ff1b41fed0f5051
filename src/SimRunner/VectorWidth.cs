using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SimFarm.SimRunner;

/// <summary>
/// .NET keeps <see cref="Vector{T}"/> at 256 bits on AVX-512 processors unless an environment variable says otherwise
/// when the runtime starts.
/// </summary>
internal static class VectorWidth
{
    private const string Variable = "DOTNET_MaxVectorTBitWidth";

    /// <summary>
    /// Call first in Main. On Linux with fast 512-bit vectors it starts the program again with them. If that fails the
    /// program carries on, with the same results.
    /// </summary>
    public static void Widen()
    {
        // Native code has its width compiled in.
        if (RuntimeFeature.IsDynamicCodeCompiled && Vector512.IsHardwareAccelerated
            && Vector<byte>.Count < Vector512<byte>.Count && Environment.GetEnvironmentVariable(Variable) is null)
        {
            Restart.With(Variable, "512");
        }
    }
}
