using Parquet;
using Parquet.Schema;
using SimFarm.SimRunner.Measures;

namespace SimFarm.SimRunner.Storage;

internal static class SummaryParquet
{
    private const int GroupRows = 4096;

    public static void Write(IEnumerable<SummaryRow> rows, List<SummaryColumn> columns, Stream stream)
    {
        var schema = new ParquetSchema(columns.Select(column => new DataField(column.Name, column.Type, isNullable: true)));
        var writer = ParquetWriter.CreateAsync(schema, stream).Await();
        foreach (var chunk in rows.Chunk(GroupRows))
        {
            using var group = writer.CreateRowGroup();
            foreach (var (column, field) in columns.Zip(schema.DataFields))
            {
                var values = Array.ConvertAll(chunk, column.Value.Invoke);
                var written = column.Type == typeof(int) ? Write(group, field, values, value => (int)value)
                    : column.Type == typeof(long) ? Write(group, field, values, value => (long)value)
                    : column.Type == typeof(double) ? Write(group, field, values, value => (double)value)
                    : Write(group, field, values, value => ((string)value).AsMemory());
                written.Await();
            }
        }

        writer.DisposeAsync().Await();
    }

    public static List<SummaryRow> Read(string path)
    {
        using var file = new InlineFileStream(path);
        var reader = ParquetReader.CreateAsync(file).Await();
        List<SummaryRow> rows = [];
        for (var i = 0; i < reader.RowGroupCount; i++)
        {
            using var group = reader.OpenRowGroupReader(i);
            rows.AddRange(SummaryColumns.ToRows(new(reader.Schema.DataFields.Select(
                field => KeyValuePair.Create(field.Name, ParquetValues.Read(group, field))))));
        }

        return rows;
    }

    private static Task Write<T>(ParquetRowGroupWriter group, DataField field, object?[] values, Func<object, T> convert)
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
