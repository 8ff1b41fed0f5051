namespace SimFarm.SimRunner.Storage;

/// <summary>
/// Reads on the caller's thread. A plain file hands each asynchronous read to the pool, which the workers fill.
/// </summary>
internal sealed class InlineFileStream(string path)
    : FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read | FileShare.Delete)
{
    public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default) =>
        new(Read(buffer.Span));

    public override Task<int> ReadAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken) =>
        Task.FromResult(Read(buffer, offset, count));
}
