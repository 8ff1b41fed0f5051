using System.Collections.Concurrent;
using System.Diagnostics;
using System.Runtime.ExceptionServices;
using SimFarm.SimRunner.Files;

namespace SimFarm.SimRunner.Storage;

/// <summary>
/// Gathers finished blocks from all threads into part files. Whoever adds the block that makes a file due writes it,
/// while the others carry on. Waiting for the disk is left to a thread of its own.
/// </summary>
internal sealed class PartWriter : IDisposable
{
    // About 4 MB, which bounds the memory held here.
    private const int PartRows = 8 * PartSchema.GroupRows;

    // A crash loses at most a tenth of the time run so far, within these bounds. The upper one keeps the files few.
    private const double ShortestWait = 0.25, LongestWait = 10;

    // Evens out a disk's slow moments, and is written within a second or two when the run is stopped.
    private const int MostUnpublished = 32;

    private readonly ConcurrentStack<(PartEncoder Encoder, MemoryStream Bytes)> idle = new();
    private readonly BlockingCollection<Draft> unpublished = new(MostUnpublished);
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly Lock gate = new();
    private readonly Thread publisher;
    private readonly string folder;
    private readonly string owner;
    private readonly int format;
    private List<Block> waiting = [];
    private int rows;
    private double due = ShortestWait;
    private volatile ExceptionDispatchInfo? failure;

    public PartWriter(string folder, string owner, int format)
    {
        (this.folder, this.owner, this.format) = (folder, owner, format);
        publisher = new Thread(PublishAll) { IsBackground = true };
        publisher.Start();
    }

    public void Add(Block block)
    {
        failure?.Throw();
        List<Block> blocks;
        lock (gate)
        {
            waiting.Add(block);
            rows += block.Rows;
            blocks = rows >= PartRows || clock.Elapsed.TotalSeconds >= due ? Take() : [];
        }

        Write(blocks);
    }

    /// <summary>Returns when the disk has every block. Call once, when no thread is adding any more.</summary>
    public void Finish()
    {
        Write(Take());
        StopPublishing();
        failure?.Throw();
    }

    public void Dispose()
    {
        StopPublishing();
        unpublished.Dispose();
    }

    private List<Block> Take()
    {
        var (blocks, now) = (waiting, clock.Elapsed.TotalSeconds);
        (waiting, rows, due) = ([], 0, now + Math.Clamp(now / 10, ShortestWait, LongestWait));
        return blocks;
    }

    private void Write(List<Block> blocks)
    {
        if (blocks.Count == 0)
        {
            return;
        }

        var (encoder, bytes) =
            idle.TryPop(out var used) ? used : (new PartEncoder(PartSchema.Of(format)), new MemoryStream());
        bytes.SetLength(0);
        encoder.Encode(blocks, bytes);
        var name = Part.NameOf(bytes.GetBuffer().AsSpan(0, (int)bytes.Length));
        unpublished.Add(Draft.Write(Path.Combine(folder, name), bytes.WriteTo, owner));
        idle.Push((encoder, bytes));
    }

    private void PublishAll()
    {
        foreach (var draft in unpublished.GetConsumingEnumerable())
        {
            try
            {
                using (draft)
                {
                    draft.Publish();
                }
            }
            catch (Exception error)
            {
                failure ??= ExceptionDispatchInfo.Capture(error);
            }
        }
    }

    private void StopPublishing()
    {
        unpublished.CompleteAdding();
        publisher.Join();
    }
}
