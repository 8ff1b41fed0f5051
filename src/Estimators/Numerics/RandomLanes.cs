using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SimFarm.Estimators.Numerics;

/// <summary>
/// One xoshiro256++ generator (Blackman and Vigna, 2021) in each lane, seeded from a key and the lane's replication.
/// Nothing is rejected, so every lane uses the same amount of its stream in each call. Callers must not let the
/// number of calls before a lane's draw depend on its neighbours.
/// </summary>
internal sealed class RandomLanes
{
    private const int StateWords = 4;
    private const ulong GoldenGamma = 0x9E3779B97F4A7C15;

    // 1 − 2⁻⁵³. Taking it from a number in [1, 2) gives the midpoint of one of 2⁵² equal parts of (0, 1).
    private const double JustBelowOne = 0.99999999999999989;

    private readonly LaneBuffer state = new(StateWords);

    public RandomLanes() => Rekey(default, 0);

    /// <summary>
    /// Restarts lane i at the beginning of the stream of replication <paramref name="firstReplication"/> + i.
    /// </summary>
    public void Rekey(StreamKey key, long firstReplication)
    {
        var words = MemoryMarshal.Cast<Lanes, ulong>(state.Span);
        for (var lane = 0; lane < Lanes.Count; lane++)
        {
            var (high, low) = key.With(firstReplication + lane);
            words[lane] = high;
            words[Lanes.Count + lane] = low;

            // SplitMix maps only 0 to 0, so the state is never all zeros.
            words[2 * Lanes.Count + lane] = Scattering.SplitMix(high + GoldenGamma);
            words[3 * Lanes.Count + lane] = Scattering.SplitMix(low + GoldenGamma);
        }
    }

    /// <summary>Strictly between 0 and 1.</summary>
    public Lanes Uniform()
    {
        Lanes result = default;
        Uniforms(new Span<Lanes>(ref result));
        return result;
    }

    public Lanes Exponential() => -Elementary.Log(Uniform());

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Uniforms(Span<Lanes> into)
    {
        const int Row = Lanes.VectorCount;
        var words = MemoryMarshal.Cast<Lanes, Vector<ulong>>(state.Span);
        var vectors = Lanes.Vectors(into);

        // One vector of generators at a time, so that its state stays in registers.
        for (var part = 0; part < Row; part++)
        {
            Vector<ulong> s0 = words[part], s1 = words[Row + part], s2 = words[2 * Row + part],
                s3 = words[3 * Row + part];
            for (var i = part; i < vectors.Length; i += Row)
            {
                var sum = s0 + s3;
                var bits = ((sum << 23) | (sum >>> 41)) + s0;
                var shifted = s1 << 17;
                s2 ^= s0;
                s3 ^= s1;
                s1 ^= s2;
                s0 ^= s3;
                s2 ^= shifted;
                s3 = (s3 << 45) | (s3 >>> 19);
                var oneToTwo = Vector.AsVectorDouble((bits >>> 12) | new Vector<ulong>(LaneBits.One));
                vectors[i] = oneToTwo - new Vector<double>(JustBelowOne);
            }

            (words[part], words[Row + part], words[2 * Row + part], words[3 * Row + part]) = (s0, s1, s2, s3);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Exponentials(Span<Lanes> into)
    {
        Uniforms(into);
        Elementary.Log(into, into);
        foreach (ref var row in into)
        {
            row = -row;
        }
    }

    /// <summary>
    /// Standard normals, in pairs (Box and Muller, 1958). An odd length costs as much as the next even one.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Normals(Span<Lanes> into)
    {
        Uniforms(into);
        for (var i = 0; i + 1 < into.Length; i += 2)
        {
            ToNormals(ref into[i], ref into[i + 1]);
        }

        if (into.Length % 2 == 1)
        {
            var spare = Uniform();
            ToNormals(ref into[^1], ref spare);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ToNormals(ref Lanes first, ref Lanes second)
    {
        var radius = Lanes.Sqrt(-2 * Elementary.Log(first));
        Elementary.SinCosPi(second + second, out var sin, out var cos);
        first = radius * cos;
        second = radius * sin;
    }
}
