using Parquet;
using Parquet.Schema;
using SimFarm.Scenarios.Text;

namespace SimFarm.SimRunner.Storage;

/// <summary>
/// Reads a column whose type only the file knows. Parquet.Net's own way needs a JIT, which a native build lacks.
/// </summary>
internal static class ParquetValues
{
    /// <returns>A number, a string or null for each row.</returns>
    public static object?[] Read(ParquetRowGroupReader group, DataField field) => Type.GetTypeCode(field.ClrType) switch
    {
        TypeCode.Double => Read<double>(group, field),
        TypeCode.Single => Read<float>(group, field),
        TypeCode.Decimal => Read<decimal>(group, field),
        TypeCode.Int64 => Read<long>(group, field),
        TypeCode.Int32 => Read<int>(group, field),
        TypeCode.Int16 => Read<short>(group, field),
        TypeCode.SByte => Read<sbyte>(group, field),
        TypeCode.UInt64 => Read<ulong>(group, field),
        TypeCode.UInt32 => Read<uint>(group, field),
        TypeCode.UInt16 => Read<ushort>(group, field),
        TypeCode.Byte => Read<byte>(group, field),
        TypeCode.Boolean => Read<bool>(group, field),
        _ when field.ClrType == typeof(string) || field.ClrType == typeof(ReadOnlyMemory<char>) =>
            Read<ReadOnlyMemory<char>>(group, field),
        _ => throw new NotSupportedException($"Column {field.Name.Quoted()} holds neither numbers nor text."),
    };

    private static object?[] Read<T>(ParquetRowGroupReader group, DataField field)
        where T : struct
    {
        using var column = new NullableColumn<T>(group, field);
        var values = new object?[group.RowCount];

        // A summary repeats a few names in up to a million rows.
        var texts = new HashSet<string>().GetAlternateLookup<ReadOnlySpan<char>>();
        for (int row = 0, next = 0; row < values.Length; row++)
        {
            if (column.Present[row] > 0)
            {
                var value = column.Values[next++];
                values[row] = value is ReadOnlyMemory<char> text ? Shared(texts, text.Span) : value;
            }
        }

        return values;
    }

    private static string Shared(HashSet<string>.AlternateLookup<ReadOnlySpan<char>> texts, ReadOnlySpan<char> text)
    {
        if (!texts.TryGetValue(text, out string? known))
        {
            texts.Set.Add(known = text.ToString());
        }

        return known;
    }
}
