using System.IO.Compression;
using System.IO.Hashing;
using K4os.Compression.LZ4;
using Parquet.Meta;

namespace SimFarm.SimRunner.Reports.Outside;

/// <summary>One page of a column as it is stored. The field numbers are those of the format's parquet.thrift.</summary>
internal sealed class ParquetPage(ThriftStruct header, byte[] stored, CompressionCodec codec)
{
    private readonly ThriftStruct? version1 = header.Part(5), version2 = header.Part(8);

    /// <summary>None in a dictionary page.</summary>
    public int Rows => (version1 ?? version2)?[1] ?? 0;

    public Encoding ValueEncoding => (Encoding)(version1?[2] ?? version2?[4] ?? 0);

    public Encoding LevelEncoding => (Encoding?)version1?[3] ?? Encoding.RLE;

    /// <summary>The size of the levels, which mark missing values. In version 1 they start with their size.</summary>
    public int? LevelBytes => version2?[5] + version2?[6];

    public static IEnumerable<ParquetPage> ReadAll(Stream file, ColumnMetaData column)
    {
        using var input = new BinaryReader(file, System.Text.Encoding.UTF8, leaveOpen: true);
        file.Position = column.DictionaryPageOffset is > 0 and long dictionary
            ? Math.Min(dictionary, column.DataPageOffset)
            : column.DataPageOffset;
        for (long rows = 0; rows < column.NumValues;)
        {
            var header = new ThriftStruct(input);
            byte[] stored = header[3] <= file.Length - file.Position
                ? input.ReadBytes(header[3])
                : throw new InvalidDataException("A page runs past the end of the file.");
            if (header.Optional(4) is int checksum && checksum != (int)Crc32.HashToUInt32(stored))
            {
                throw new InvalidDataException("A page does not match its checksum, so the file is damaged.");
            }

            var page = new ParquetPage(header, stored, column.Codec);
            rows += page.Rows;
            yield return page;
        }
    }

    /// <summary>The levels, followed by the values.</summary>
    public byte[] Unpack()
    {
        // Version 2 compresses only the values, and not always those.
        int start = LevelBytes ?? 0;
        if (codec == CompressionCodec.UNCOMPRESSED || version2?.Optional(7) == 0 || start == stored.Length)
        {
            return stored;
        }

        byte[] content = new byte[header[2]];
        stored.AsSpan(0, start).CopyTo(content);
        return Decompress(start, content.AsSpan(start)) == content.Length - start
            ? content
            : throw new InvalidDataException(codec == CompressionCodec.LZ4
                ? "It is compressed with Hadoop's framed LZ4. Write it with Snappy, Zstandard or LZ4_RAW."
                : "A page is damaged.");
    }

    private int Decompress(int start, Span<byte> target)
    {
        ReadOnlySpan<byte> source = stored.AsSpan(start);
        switch (codec)
        {
            case CompressionCodec.SNAPPY:
                return Snappier.Snappy.Decompress(source, target);
            case CompressionCodec.LZ4 or CompressionCodec.LZ4_RAW:
                // Hadoop's frame starts with a length, whose first byte is 0. No bare block starts so.
                return source[0] == 0 && target.Length > 0 ? -1 : LZ4Codec.Decode(source, target);
            case CompressionCodec.BROTLI:
                return BrotliDecoder.TryDecompress(source, target, out int written) ? written : -1;
            case CompressionCodec.ZSTD:
                using (var zstd = new ZstdSharp.Decompressor())
                {
                    return zstd.Unwrap(source, target);
                }

            case CompressionCodec.GZIP:
                var packed = new MemoryStream(stored, start, source.Length);
                using (var gzip = new GZipStream(packed, CompressionMode.Decompress))
                {
                    return gzip.ReadAtLeast(target, target.Length, throwOnEndOfStream: false);
                }

            default:
                throw new NotSupportedException($"It is compressed with {codec}. Write it with Snappy or Zstandard.");
        }
    }
}
