using Parquet;
using Parquet.Schema;
using SimFarm.Estimators.Outcomes;
using SimFarm.Estimators.Simulation;

namespace SimFarm.SimRunner.Storage;

/// <summary>Reads a row group of a part file back into the blocks that were written.</summary>
internal static class PartDecoder
{
    private static readonly Dictionary<string, Status>.AlternateLookup<ReadOnlySpan<char>> Statuses =
        Enum.GetValues<Status>().ToDictionary(status => status.Name()).GetAlternateLookup<ReadOnlySpan<char>>();

    public static Block[] Decode(ParquetRowGroupReader rows, IReadOnlyList<StoredBlock> index)
    {
        int[] lengths = [.. index.SelectMany(block => Enumerable.Repeat((int)block.Stretch.Count, block.Outputs))];
        var estimates = ReadNumbers(rows, PartSchema.Estimate, lengths);
        var lower = ReadNumbers(rows, PartSchema.Lower, lengths);
        var upper = ReadNumbers(rows, PartSchema.Upper, lengths);
        var realised = ReadNumbers(rows, PartSchema.Realised, lengths);
        var statuses = Read<ReadOnlyMemory<char>, Status>(
            rows, PartSchema.Status, lengths, name => Statuses[name.Span], Status.Ok);
        var cautions = Read<int, Cautions>(rows, PartSchema.Cautions, lengths, flags => (Cautions)flags, Cautions.None);
        var reasons = rows.ColumnExists(PartSchema.Reason)
            ? Read<uint, Reason>(rows, PartSchema.Reason, lengths, code => new Reason(code), default)
            : null;

        var blocks = new Block[index.Count];
        for (int b = 0, i = 0; b < blocks.Length; b++)
        {
            var columns = new OutputColumn[index[b].Outputs];
            for (var output = 0; output < columns.Length; output++, i++)
            {
                columns[output] = new OutputColumn(
                    estimates[i] ?? lower[i] ?? Filled(lengths[i], double.NaN),
                    upper[i],
                    realised[i],
                    statuses[i] ?? new Status[lengths[i]],
                    cautions[i] ?? new Cautions[lengths[i]])
                {
                    Reasons = reasons?[i],
                };
            }

            blocks[b] = new Block(index[b].Series, index[b].Stretch.First, columns);
        }

        return blocks;
    }

    public static T[] Filled<T>(int length, T value)
    {
        var values = new T[length];
        Array.Fill(values, value);
        return values;
    }

    private static double[]?[] ReadNumbers(ParquetRowGroupReader rows, DataField field, int[] lengths) =>
        Read<double, double>(rows, field, lengths, value => value, double.NaN);

    /// <summary>Cuts a nullable column into runs of the given lengths. A run without any value is null.</summary>
    private static TValue[]?[] Read<TStored, TValue>(
        ParquetRowGroupReader rows, DataField field, int[] lengths, Func<TStored, TValue> convert, TValue absent)
        where TStored : struct
    {
        using var column = new NullableColumn<TStored>(rows, field);
        var stored = column.Values;
        var runs = new TValue[]?[lengths.Length];
        for (int run = 0, row = 0, next = 0; run < runs.Length; row += lengths[run++])
        {
            var present = column.Present.Slice(row, lengths[run]);
            if (present.Contains(1))
            {
                var values = runs[run] = new TValue[present.Length];
                for (var i = 0; i < values.Length; i++)
                {
                    values[i] = present[i] == 1 ? convert(stored[next++]) : absent;
                }
            }
        }

        return runs;
    }
}
