using System.Buffers.Binary;
using System.IO.Hashing;
using System.Text;

namespace SimFarm.Estimators.Numerics;

/// <summary>
/// Names a family of random streams by a hash of what they are for, so that no stream depends on a position.
/// </summary>
internal readonly record struct StreamKey(ulong High, ulong Low)
{
    // Keeps a text and a number with the same bytes apart.
    private const long TextSeed = 1, NumberSeed = 2;

    private const int KeyBytes = 2 * sizeof(ulong);

    public static StreamKey Of(string content) => default(StreamKey).With(content);

    public StreamKey With(string purpose)
    {
        var length = KeyBytes + Encoding.UTF8.GetByteCount(purpose);
        var bytes = length <= 256 ? stackalloc byte[length] : new byte[length];
        Encoding.UTF8.GetBytes(purpose, bytes[KeyBytes..]);
        return Hash(bytes, TextSeed);
    }

    public StreamKey With(long number)
    {
        Span<byte> bytes = stackalloc byte[KeyBytes + sizeof(long)];
        BinaryPrimitives.WriteInt64LittleEndian(bytes[KeyBytes..], number);
        return Hash(bytes, NumberSeed);
    }

    /// <summary>Fills the first bytes with this key and hashes the whole.</summary>
    private StreamKey Hash(Span<byte> bytes, long seed)
    {
        BinaryPrimitives.WriteUInt64LittleEndian(bytes, High);
        BinaryPrimitives.WriteUInt64LittleEndian(bytes[sizeof(ulong)..], Low);
        var hash = XxHash128.HashToUInt128(bytes, seed);
        return new((ulong)(hash >> 64), (ulong)hash);
    }
}
