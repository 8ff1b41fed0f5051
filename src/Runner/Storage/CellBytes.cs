using SimFarm.SimRunner.Measures;

namespace SimFarm.SimRunner.Storage;

/// <summary>
/// The rows of one cell as bytes, and back. They never outlive the process, so this is no part of the format.
/// </summary>
internal static class CellBytes
{
    private static readonly string[] PointNames = [.. PointMeasures.Names, RelativeEfficiency.Name];

    public static byte[] Of(IReadOnlyList<SummaryRow> rows)
    {
        var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write(rows[0].Cell);
        writer.WriteList(rows[0].Design, WriteSetting);
        writer.WriteList(rows, WriteRow);
        return bytes.ToArray();
    }

    public static SummaryRow[] ToRows(Stream bytes)
    {
        using var reader = new BinaryReader(bytes);
        var (cell, design) = (reader.ReadInt32(), reader.ReadList(ReadSetting));
        return reader.ReadList(_ => reader.ReadRow(cell, design));
    }

    private static void WriteRow(BinaryWriter writer, SummaryRow row)
    {
        foreach (var text in
            (ReadOnlySpan<string?>)[row.Method, row.Prior, row.Target, row.Loss, row.Interval, row.Warning])
        {
            writer.WriteValue(text);
        }

        writer.WriteValue(row.Truth);
        writer.Write(row.Replications);
        writer.Write(row.Failed);
        writer.WriteList(row.Failures, WriteFailure);
        foreach (var name in MeasuresOf(row.Interval))
        {
            writer.Write(row.Measures.TryGetValue(name, out var measured) ? measured.Value : double.NaN);
            writer.Write(measured.Mcse ?? double.NaN);
        }

        writer.WriteValue(row.Level);
        writer.Write(row.Boundary);
        writer.WriteValue(row.FailureReasons);
        writer.Write(row.Key!.Value.Series);
        writer.Write(row.Key.Value.Output);
    }

    private static SummaryRow ReadRow(this BinaryReader reader, int cell, KeyValuePair<string, object>[] design)
    {
        string? Text() => (string?)reader.ReadValue();

        var label = new RowLabel(Text()!, Text(), Text()!, Text(), Text());
        var warning = Text();
        var measures = MeasuresOf(label.Interval);
        return new SummaryRow(
            cell, design, label.Method, label.Prior, label.Target, label.Loss, label.Interval,
            Truth: (double?)reader.ReadValue(),
            Replications: reader.ReadInt64(),
            Failed: reader.ReadInt64(),
            Failures: reader.ReadList(ReadFailure).ToDictionary(),
            Measures: new MeasureValues(
                measures, Array.ConvertAll(measures, _ => (reader.ReadDouble(), reader.ReadDouble()))),
            warning)
        {
            Level = (double?)reader.ReadValue(),
            Boundary = reader.ReadInt64(),
            FailureReasons = Text(),
            Key = new RowKey(reader.ReadInt64(), reader.ReadInt32()),
        };
    }

    private static string[] MeasuresOf(string? interval) =>
        interval is null ? PointNames : IntervalMeasures.Names;

    private static void WriteSetting(BinaryWriter writer, KeyValuePair<string, object> setting)
    {
        writer.Write(setting.Key);
        writer.WriteValue(setting.Value);
    }

    private static KeyValuePair<string, object> ReadSetting(BinaryReader reader) =>
        new(reader.ReadString(), reader.ReadValue()!);

    private static void WriteFailure(BinaryWriter writer, KeyValuePair<string, long> failure)
    {
        writer.Write(failure.Key);
        writer.Write(failure.Value);
    }

    private static KeyValuePair<string, long> ReadFailure(BinaryReader reader) =>
        new(reader.ReadString(), reader.ReadInt64());

    private static void WriteValue(this BinaryWriter writer, object? value)
    {
        writer.Write((byte)Convert.GetTypeCode(value));
        switch (value)
        {
            case int count:
                writer.Write(count);
                break;
            case double number:
                writer.Write(number);
                break;
            case not null:
                writer.Write((string)value);
                break;
        }
    }

    private static object? ReadValue(this BinaryReader reader) => (TypeCode)reader.ReadByte() switch
    {
        TypeCode.Int32 => reader.ReadInt32(),
        TypeCode.Double => reader.ReadDouble(),
        TypeCode.String => reader.ReadString(),
        _ => null,
    };

    private static void WriteList<T>(
        this BinaryWriter writer, IReadOnlyCollection<T> items, Action<BinaryWriter, T> write)
    {
        writer.Write(items.Count);
        foreach (var item in items)
        {
            write(writer, item);
        }
    }

    private static T[] ReadList<T>(this BinaryReader reader, Func<BinaryReader, T> read)
    {
        var items = new T[reader.ReadInt32()];
        for (var i = 0; i < items.Length; i++)
        {
            items[i] = read(reader);
        }

        return items;
    }
}
