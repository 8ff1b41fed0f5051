using Parquet.Meta;

namespace SimFarm.SimRunner.Reports.Outside;

/// <summary>Decodes a page of booleans. Parquet.Net 6.1 gives false for all that are run-length encoded.</summary>
internal static class ParquetBooleans
{
    public static IEnumerable<object?> Read(ParquetPage page, bool mayBeNull)
    {
        using var input = new BinaryReader(new MemoryStream(page.Unpack()));
        bool[] present = mayBeNull
            ? [.. Runs(input.ReadBytes(page.LevelBytes ?? input.ReadInt32())).Take(page.Rows)]
            : [.. Enumerable.Repeat(true, page.Rows)];
        int count = present.Count(has => has);
        Queue<bool> values = count == 0 ? [] : new((page.ValueEncoding switch
        {
            Encoding.PLAIN => Bits(input.ReadBytes((count + 7) / 8)),
            Encoding.RLE => Runs(input.ReadBytes(input.ReadInt32())),
            var other => throw new NotSupportedException($"Its booleans have the encoding {other}."),
        }).Take(count));
        return present.Length == page.Rows && values.Count == count
            ? [.. present.Select(has => has ? (object?)values.Dequeue() : null)]
            : throw new InvalidDataException("A page is cut short.");
    }

    /// <summary>The format's mix of repeated and packed values, at one bit each.</summary>
    private static IEnumerable<bool> Runs(byte[] bytes)
    {
        using var input = new BinaryReader(new MemoryStream(bytes));
        while (input.BaseStream.Position < bytes.Length)
        {
            int head = input.Read7BitEncodedInt();
            IEnumerable<bool> run = int.IsOddInteger(head)
                ? Bits(input.ReadBytes(head >>> 1))
                : Enumerable.Repeat(input.ReadByte() != 0, head >>> 1);
            foreach (bool value in run)
            {
                yield return value;
            }
        }
    }

    private static IEnumerable<bool> Bits(byte[] bytes) =>
        bytes.SelectMany(_ => Enumerable.Range(0, 8), (eight, bit) => ((eight >> bit) & 1) == 1);
}
