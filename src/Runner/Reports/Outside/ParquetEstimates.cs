using System.Globalization;
using Parquet;
using Parquet.Schema;
using SimFarm.Scenarios;
using SimFarm.Scenarios.Text;
using SimFarm.SimRunner.Storage;

namespace SimFarm.SimRunner.Reports.Outside;

/// <summary>Reads one row group at a time, so the file may be of any length. Its places count rows from 1.</summary>
internal sealed class ParquetEstimates : EstimateFile
{
    private readonly DataField[] fields;

    public ParquetEstimates(string path)
        : base(path)
    {
        using var file = new InlineFileStream(path);
        fields = [.. Reader(file).Schema.Fields.OfType<DataField>().Where(field => !field.IsArray)];
        Names = [.. fields.Select(field => field.Name)];
    }

    public override IReadOnlyList<string> Names { get; }

    public static bool Recognizes(string path)
    {
        // A pipe has no length, and must not lose its first bytes.
        if (!File.Exists(path) || new FileInfo(path) is not { Length: >= 4 }
            || path.StartsWith("/dev/", StringComparison.Ordinal))
        {
            return false;
        }

        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        Span<byte> magic = stackalloc byte[4];
        return file.Read(magic) == magic.Length && magic.SequenceEqual("PAR1"u8);
    }

    public override IEnumerable<EstimateLine> Read(int[] labels, int[] numbers)
    {
        using var file = new InlineFileStream(Path);
        ParquetReader reader = Reader(file);
        for (int index = 0, line = 0; index < reader.RowGroupCount; index++)
        {
            using ParquetRowGroupReader group = Guarded(() => reader.OpenRowGroupReader(index));
            var columns = labels.Union(numbers)
                .ToDictionary(column => column, column => Guarded(() => ParquetValues.Read(group, fields[column])));
            for (int row = 0; row < group.RowCount; row++)
            {
                var place = new Place(Path, ++line);
                yield return new EstimateLine(
                    place,
                    Array.ConvertAll(labels, column => Text(columns[column][row])),
                    Array.ConvertAll(numbers, column => Number(columns[column][row], column, place)));
            }
        }
    }

    private static string Text(object? value) => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "";

    private double Number(object? value, int column, Place place) => value is IConvertible number
        ? number.ToDouble(CultureInfo.InvariantCulture)
        : Special(Text(value)) ?? (NumberText.TryParse(Text(value), out double parsed)
            ? parsed
            : throw place.Error($"{Text(value).Quoted()} in column {Names[column].Quoted()} is not a number."));

    private ParquetReader Reader(Stream file) => Guarded(() => ParquetReader.CreateAsync(file).Await());

    // Parquet.Net has no exception type of its own for a damaged file.
    private T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            throw new InputException($"{Path}: this Parquet file cannot be read. {error.Message}", error);
        }
    }
}
