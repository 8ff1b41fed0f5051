using System.Buffers.Binary;
using Parquet;
using Parquet.Meta;
using Parquet.Schema;
using SimFarm.SimRunner.Storage;

namespace SimFarm.SimRunner.Reports.Outside;

/// <summary>
/// The columns of another program's Parquet file. Parquet.Net decodes them, except where it would fail or give wrong
/// values without a word: those are decoded here, or refused by name.
/// </summary>
internal sealed class ParquetColumns
{
    private readonly Stream file;
    private readonly ParquetReader reader;
    private readonly HashSet<SchemaElement> halves = [];

    public ParquetColumns(Stream file)
    {
        this.file = file;
        reader = ParquetReader.CreateAsync(file).Await();

        // Parquet.Net refuses a whole file for one float16 column. Without its label, that column is pairs of bytes.
        foreach (SchemaElement element in reader.Metadata!.Schema.Where(one => one.LogicalType?.FLOAT16 is not null))
        {
            element.LogicalType = null;
            halves.Add(element);
        }

        Names = [.. reader.Schema.Fields.Select(field => field.Name)];
    }

    public IReadOnlyList<string> Names { get; }

    public int GroupCount => reader.RowGroupCount;

    /// <returns>A number, a boolean, a string or null for each row of the group.</returns>
    public object?[] Read(int groupIndex, int column)
    {
        if (reader.Schema.Fields[column] is not DataField { IsArray: false, SchemaElement: { } element } field)
        {
            throw new NotSupportedException("It holds lists or records, not single values.");
        }

        using ParquetRowGroupReader group = reader.OpenRowGroupReader(groupIndex);
        if (Objection(element, group.GetMetadata(field)!) is { } objection)
        {
            throw new NotSupportedException(objection);
        }

        bool isBoolean = element.Type == Parquet.Meta.Type.BOOLEAN;
        List<object?> booleans = [];
        ColumnMetaData stored = group.GetMetadata(field)!.MetaData!;
        foreach (ParquetPage page in ParquetPage.ReadAll(file, stored))
        {
            Check(page, stored.Codec, field.IsNullable);
            booleans.AddRange(isBoolean ? ParquetBooleans.Read(page, field.IsNullable) : []);
        }

        try
        {
            return isBoolean ? [.. booleans] : Decode(group, field);
        }
        catch (Exception error) when (error is NotSupportedException or OverflowException or ArgumentException)
        {
            throw new NotSupportedException(
                $"Its type, {element.ConvertedType?.ToString() ?? $"{element.Type}"}, is not supported with these "
                + $"values or encodings ({string.Join(", ", stored.Encodings)}). Write numbers as doubles.",
                error);
        }
    }

    private static string? Objection(SchemaElement element, ColumnChunk chunk) =>
        chunk.FilePath is { Length: > 0 } ? "Its values are in another file."
        : element.LogicalType is { DATE: not null } or { TIME: not null } or { TIMESTAMP: not null }
            || element.Type == Parquet.Meta.Type.INT96
            || element.ConvertedType is (>= ConvertedType.DATE and <= ConvertedType.TIMESTAMP_MICROS)
                or ConvertedType.INTERVAL
            ? "It holds dates or times of day, not numbers or text."
        : null;

    private static void Check(ParquetPage page, CompressionCodec codec, bool mayBeNull)
    {
        if (mayBeNull && page.LevelEncoding != Encoding.RLE)
        {
            throw new NotSupportedException($"Its missing values have the old encoding {page.LevelEncoding}.");
        }

        // Writers mean two layouts by LZ4, and Parquet.Net does not notice when it meets the other one.
        if (codec is CompressionCodec.LZ4 or CompressionCodec.LZO)
        {
            page.Unpack();
        }
    }

    // Some writers, such as Impala, do not label their text as text.
    private object?[] Decode(ParquetRowGroupReader group, DataField field) =>
        halves.Contains(field.SchemaElement!)
            ? ReadBytes(group, field, pair => (float)BinaryPrimitives.ReadHalfLittleEndian(pair))
        : field.ClrType == typeof(ReadOnlyMemory<byte>) || field.ClrType == typeof(byte[])
            ? ReadBytes(group, field, new System.Text.UTF8Encoding(false, throwOnInvalidBytes: true).GetString)
        : ParquetValues.Read(group, field);

    private static object?[] ReadBytes(ParquetRowGroupReader group, DataField field, Func<byte[], object> decode)
    {
        using var column = new NullableColumn<ReadOnlyMemory<byte>>(group, field);
        var values = new object?[group.RowCount];
        for (int row = 0, next = 0; row < values.Length; row++)
        {
            values[row] = column.Present[row] > 0 ? decode(column.Values[next++].ToArray()) : null;
        }

        return values;
    }
}
