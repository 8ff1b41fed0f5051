using Parquet;
using Parquet.Schema;
using SimFarm.SimRunner.Measures;

namespace SimFarm.SimRunner.Storage;

internal static class SummaryParquet
{
    private const int GroupRows = 4096;
    private const string ChecksumKey = "simfarm.checksum";

    public static void Write(
        IEnumerable<SummaryRow> rows, List<SummaryColumn> columns, Manifest manifest, Stream stream)
    {
        columns = columns.ConvertAll(column => AsInParts(column, manifest.FormatVersion));
        var checksum = new SummaryChecksum(manifest);
        var schema = new ParquetSchema(
            columns.Select(column => new DataField(column.Name, column.Type, isNullable: true)));
        var writer = ParquetWriter.CreateAsync(schema, stream).Await();
        foreach (var chunk in rows.Chunk(GroupRows))
        {
            using var group = writer.CreateRowGroup();
            foreach (var (column, field) in columns.Zip(schema.DataFields))
            {
                var values = Array.ConvertAll(chunk, column.Value.Invoke);
                checksum.Add(column.Name, values);
                var written = column.Type == typeof(int) ? Write(group, field, values, value => (int)value)
                    : column.Type == typeof(long) ? Write(group, field, values, value => (long)value)
                    : column.Type == typeof(double) ? Write(group, field, values, value => (double)value)
                    : Write(group, field, values, value => ((string)value).AsMemory());
                written.Await();
            }
        }

        writer.CustomMetadata = new Dictionary<string, string> { [ChecksumKey] = checksum.Value };
        writer.DisposeAsync().Await();
    }

    public static string? ChecksumIn(string path)
    {
        using var file = new InlineFileStream(path);
        return ParquetReader.CreateAsync(file).Await().CustomMetadata.GetValueOrDefault(ChecksumKey);
    }

    /// <summary>For each row group, the values of each column.</summary>
    public static IEnumerable<OrderedDictionary<string, object?[]>> ReadGroups(string path)
    {
        using var file = new InlineFileStream(path);
        var reader = ParquetReader.CreateAsync(file).Await();
        for (var i = 0; i < reader.RowGroupCount; i++)
        {
            using var group = reader.OpenRowGroupReader(i);
            if (group.RowCount > GroupRows)
            {
                // A damaged count would otherwise be taken as the memory to ask for.
                throw new InvalidDataException($"{path} has a row group that is too long.");
            }

            yield return new(reader.Schema.DataFields.Select(
                field => KeyValuePair.Create(field.Name, ParquetValues.Read(group, field))));
        }
    }

    private static SummaryColumn AsInParts(SummaryColumn column, int format) =>
        column.Name == PartSchema.SeriesName && PartSchema.SeriesType(format) == typeof(double)
            ? new(column.Name, typeof(double), row => (double?)row.Key?.Series)
            : column;

    private static Task Write<T>(
        ParquetRowGroupWriter group, DataField field, object?[] values, Func<object, T> convert)
        where T : struct
    {
        var present = new int[values.Length];
        var stored = new T[values.Length];
        var count = 0;
        for (var i = 0; i < values.Length; i++)
        {
            if (values[i] is { } value)
            {
                (present[i], stored[count++]) = (1, convert(value));
            }
        }

        return group.WriteAllPartsAsync<T>(field, stored.AsMemory(0, count), present, null, default);
    }
}
