using System.Collections.Concurrent;
using System.Diagnostics;

namespace SimFarm.SimRunner.Storage;

/// <summary>
/// Gathers finished blocks from all threads into part files. Whoever adds the block that makes a file due writes it, while
/// the others carry on.
/// </summary>
internal sealed class PartWriter(string folder, string owner)
{
    // About 4 MB, which bounds the memory held here.
    private const int PartRows = 8 * PartSchema.GroupRows;

    // A crash loses at most a tenth of the time run so far, within these bounds. The upper one keeps the files few.
    private const double ShortestWait = 0.25, LongestWait = 10;

    private readonly ConcurrentStack<(PartEncoder Encoder, MemoryStream Bytes)> idle = new();
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly Lock gate = new();
    private List<Block> waiting = [];
    private int rows;
    private double due = ShortestWait;

    public void Add(Block block)
    {
        List<Block> blocks;
        lock (gate)
        {
            waiting.Add(block);
            rows += block.Rows;
            blocks = rows >= PartRows || clock.Elapsed.TotalSeconds >= due ? Take() : [];
        }

        Write(blocks);
    }

    /// <summary>Call when no thread is adding any more.</summary>
    public void Flush() => Write(Take());

    private List<Block> Take()
    {
        var (blocks, now) = (waiting, clock.Elapsed.TotalSeconds);
        (waiting, rows, due) = ([], 0, now + Math.Clamp(now / 10, ShortestWait, LongestWait));
        return blocks;
    }

    // The file is not forced to disk: if a power cut damages it, its checksum shows that and it is computed again.
    private void Write(List<Block> blocks)
    {
        if (blocks.Count == 0)
        {
            return;
        }

        var (encoder, bytes) = idle.TryPop(out var used) ? used : (new PartEncoder(), new MemoryStream());
        bytes.SetLength(0);
        encoder.Encode(blocks, bytes);
        var name = Part.NameOf(bytes.GetBuffer().AsSpan(0, (int)bytes.Length));
        AtomicFile.Write(Path.Combine(folder, name), bytes.WriteTo, owner, durable: false);
        idle.Push((encoder, bytes));
    }
}
