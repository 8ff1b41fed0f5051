using System.Runtime.CompilerServices;
using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Tests.Numerics;

public sealed class LaneBufferTests
{
    [Fact]
    public void Buffers_OfEverySize_StartAsZerosAndShareNoRow()
    {
        var buffers = Enumerable.Range(0, 300).Select(length => new LaneBuffer(length)).ToArray();
        Array.ForEach(buffers[..100], buffer => buffer.Reserve(2 * buffer.Length));
        foreach (var (index, buffer) in buffers.Index())
        {
            Assert.All(buffer.Span.ToArray(), row => Assert.True(Lanes.Equal(row, 0).All));
            buffer.Span.Fill(index);
        }

        GC.Collect();
        Assert.All(buffers, (buffer, index) =>
            Assert.All(buffer.Span.ToArray(), row => Assert.True(Lanes.Equal(row, index).All)));
    }

    [Fact]
    public void Buffers_OfEverySize_StartOnACacheLine() => Assert.All(Enumerable.Range(1, 300), length =>
        Assert.Equal(0, Unsafe.ByteOffset(ref Unsafe.NullRef<Lanes>(), ref new LaneBuffer(length)[0]) % 64));
}
