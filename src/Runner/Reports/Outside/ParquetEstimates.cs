using System.Globalization;
using SimFarm.Scenarios;
using SimFarm.Scenarios.Text;
using SimFarm.SimRunner.Storage;

namespace SimFarm.SimRunner.Reports.Outside;

/// <summary>Reads one row group at a time, so the file may be of any length. Its places count rows from 1.</summary>
internal sealed class ParquetEstimates : EstimateFile
{
    public ParquetEstimates(string path)
        : base(path)
    {
        using var file = new InlineFileStream(path);
        Names = OpenColumns(file).Names;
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
        ParquetColumns stored = OpenColumns(file);
        Dictionary<int, NumberColumn> texts = [];
        for (int group = 0, line = 0; group < stored.GroupCount; group++)
        {
            var columns = labels.Union(numbers).ToDictionary(column => column, column => Read(stored, group, column));
            int rows = columns.Values.Select(values => values.Length).Distinct().ToArray() is [int all]
                ? all
                : throw new Place(Path).Error("this Parquet file cannot be read. Its columns differ in length.");
            for (int row = 0; row < rows; row++)
            {
                var place = new Place(Path, ++line);
                yield return new EstimateLine(
                    place,
                    Array.ConvertAll(labels, column => Text(columns[column][row])),
                    Array.ConvertAll(numbers, column => Number(columns[column][row], column, place)));
            }
        }

        double Number(object? value, int column, Place place) => value switch
        {
            null => double.NaN,
            string text => Special(text.Trim()) ?? TextOf(column).Read(text.Trim(), place)
                ?? throw place.Error($"{text.Quoted()} in column {Names[column].Quoted()} is not a number."),
            _ => Convert.ToDouble(value, CultureInfo.InvariantCulture),
        };

        // As in a text file, the whole column decides what 1,234 means.
        NumberColumn TextOf(int column) => texts.GetValueOrDefault(column) ?? (texts[column] = new NumberColumn(
            Enumerable.Range(0, stored.GroupCount).SelectMany(group => Read(stored, group, column)).OfType<string>(),
            [],
            Separator.None));
    }

    private static string Text(object? value) => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "";

    private ParquetColumns OpenColumns(Stream file) => Guarded(() => new ParquetColumns(file), "this Parquet file");

    private object?[] Read(ParquetColumns stored, int group, int column) =>
        Guarded(() => stored.Read(group, column), $"the Parquet column {Names[column].Quoted()}");

    // Parquet.Net has no exception type of its own for a damaged file.
    private T Guarded<T>(Func<T> read, string what)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            throw new InputException($"{Path}: {what} cannot be read. {error.Message}", error);
        }
    }
}
