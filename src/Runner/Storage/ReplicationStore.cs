namespace SimFarm.SimRunner.Storage;

/// <summary>
/// The blocks that a folder held when it was opened, of this version of the study and of earlier ones.
/// </summary>
internal sealed class ReplicationStore
{
    // Merging takes blocks from every shard's files in turn, so a row group of each should fit: some 60 MB at most.
    private const int CachedGroups = 128;

    private readonly Dictionary<long, StoredBlock[]> bySeries;
    private readonly OrderedDictionary<(Part, int), CachedGroup> cache = [];
    private readonly bool isReadOnce;

    /// <param name="layout">The results folder.</param>
    /// <param name="onDamage">Told the path of each damaged file that is met.</param>
    /// <param name="isReadOnce">Whether a row group can be forgotten once each of its blocks has been read.</param>
    public ReplicationStore(FolderLayout layout, Action<string> onDamage, bool isReadOnce = true)
    {
        Parts = [.. Part.FilesIn(layout).Order(StringComparer.Ordinal).Select(file => new Part(file, onDamage))];
        bySeries = Parts.SelectMany(part => part.Groups).SelectMany(group => group).GroupBy(block => block.Series)
            .ToDictionary(blocks => blocks.Key, blocks => blocks.OrderBy(block => block.Stretch.First).ToArray());
        this.isReadOnce = isReadOnce;
    }

    public IReadOnlyList<Part> Parts { get; }

    public IReadOnlyCollection<long> Series => bySeries.Keys;

    /// <summary>
    /// Cuts a stretch into stored and missing pieces, in order. Where stored blocks overlap,
    /// each replication counts once.
    /// </summary>
    /// <param name="series">The series' key.</param>
    /// <param name="wanted">The replications to account for.</param>
    /// <param name="verify">False trusts the files' indexes, which is quick and good enough to show progress.</param>
    public IEnumerable<Piece> Cover(long series, Stretch wanted, bool verify = true)
    {
        var position = wanted.First;
        foreach (var block in bySeries.GetValueOrDefault(series, []))
        {
            if (block.Stretch.First >= wanted.End || position >= wanted.End)
            {
                break;
            }

            if (block.Stretch.End <= position || (verify && !block.Part.IsSound))
            {
                continue;
            }

            if (block.Stretch.First > position)
            {
                yield return new Piece(new Stretch(position, position = block.Stretch.First), null);
            }

            yield return new Piece(new Stretch(position, position = Math.Min(block.Stretch.End, wanted.End)), block);
        }

        if (position < wanted.End)
        {
            yield return new Piece(wanted with { First = position }, null);
        }
    }

    /// <summary>Finds damage also in files that the study does not need, or whose damaged index only says so.</summary>
    public void VerifyAll(CancellationToken cancel)
    {
        foreach (var part in Parts)
        {
            cancel.ThrowIfCancellationRequested();
            _ = part.IsSound;
        }
    }

    public long CountMissing(long series, Stretch wanted, bool verify = true) =>
        Cover(series, wanted, verify).Sum(piece => piece.Stored is null ? piece.Stretch.Count : 0);

    /// <summary>Where the last stored block of a series ends.</summary>
    public long EndOf(long series) =>
        bySeries.TryGetValue(series, out var blocks) ? blocks.Max(one => one.Stretch.End) : 0;

    /// <param name="willReadAgain">Keeps the row group in the cache, even if each of its blocks has been read.</param>
    public Block Read(StoredBlock block, bool willReadAgain = false)
    {
        var key = (block.Part, block.Group);
        CachedGroup? group;
        lock (cache)
        {
            // The most recently used stands last.
            if (!cache.Remove(key, out group))
            {
                group = new CachedGroup(new Lazy<Block[]>(() => block.Part.Read(block.Group)));
            }

            if (!isReadOnce || willReadAgain || ++group.Reads < block.Part.Groups[block.Group].Length)
            {
                cache.Add(key, group);
            }

            if (cache.Count > CachedGroups)
            {
                cache.RemoveAt(0);
            }
        }

        return group.Blocks.Value[block.Position];
    }

    private sealed record CachedGroup(Lazy<Block[]> Blocks)
    {
        public int Reads { get; set; }
    }
}
