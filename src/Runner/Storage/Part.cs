using System.IO.Hashing;
using Parquet;

namespace SimFarm.SimRunner.Storage;

/// <summary>One file in replications/. It is named by the checksum of its bytes and is never rewritten.</summary>
internal sealed class Part
{
    public const string Pattern = "part-*.parquet";

    private readonly Action<string> onDamage;
    private readonly Lazy<bool> isSound;

    /// <param name="path">The file.</param>
    /// <param name="onDamage">
    /// Told the path if the file turns out to be damaged, after which its blocks count as missing.
    /// </param>
    public Part(string path, Action<string> onDamage)
    {
        Path = path;
        this.onDamage = onDamage;
        isSound = new Lazy<bool>(Verify);
        Groups = ReadIndex();
    }

    public string Path { get; }

    /// <summary>The blocks of each row group.</summary>
    public StoredBlock[][] Groups { get; }

    /// <summary>Reads the whole file the first time, so that a shard checks only the files that it relies on.</summary>
    public bool IsSound => isSound.Value;

    public Type SeriesType => WithReader(reader => reader.Schema.FindDataField(PartSchema.SeriesName).ClrType);

    public static string[] FilesIn(FolderLayout layout) =>
        Directory.Exists(layout.Replications) ? Directory.GetFiles(layout.Replications, Pattern) : [];

    public static string NameOf(ReadOnlySpan<byte> content) => NameOf(XxHash128.Hash(content));

    public Block[] Read(int group) => WithReader(reader =>
    {
        using var rows = reader.OpenRowGroupReader(group);
        return PartDecoder.Decode(rows, Groups[group]);
    });

    private static string NameOf(byte[] checksum) => $"part-{Convert.ToHexStringLower(checksum)}.parquet";

    private StoredBlock[][] ReadIndex()
    {
        try
        {
            var metadata = WithReader(reader => reader.CustomMetadata);
            PartMessages.Read(metadata);
            return [.. metadata[PartSchema.IndexKey].Split('\n')
                .Select((line, group) => line.Split(',').Select((block, i) => Parse(block, group, i)).ToArray())];
        }
        catch (Exception) when (!IsSound)
        {
            // A damaged footer can fail in any way.
            return [];
        }
    }

    private StoredBlock Parse(string entry, int group, int position)
    {
        var numbers = Array.ConvertAll(entry.Split(' '), long.Parse);
        return new StoredBlock(
            numbers[0], new Stretch(numbers[1], numbers[1] + numbers[2]), (int)numbers[3], this, group, position);
    }

    private bool Verify()
    {
        var checksum = new XxHash128();
        try
        {
            using var file = File.OpenRead(Path);
            checksum.Append(file);
        }
        catch (FileNotFoundException)
        {
            // Another shard has just set it aside.
            return false;
        }

        var matchesName = NameOf(checksum.GetCurrentHash()) == System.IO.Path.GetFileName(Path);
        if (!matchesName)
        {
            onDamage(Path);
        }

        return matchesName;
    }

    private T WithReader<T>(Func<ParquetReader, T> read)
    {
        using var file = new InlineFileStream(Path);
        return read(ParquetReader.CreateAsync(file).Await());
    }
}
