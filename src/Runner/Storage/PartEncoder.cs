using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Parquet;
using Parquet.Schema;
using SimFarm.Estimators.Outcomes;
using SimFarm.Estimators.Simulation;

namespace SimFarm.SimRunner.Storage;

/// <summary>Turns blocks into the bytes of a part file. It keeps its buffers, so each thread needs its own.</summary>
internal sealed class PartEncoder(ParquetSchema schema)
{
    private static readonly ParquetOptions Options = new() { CompressionMethod = CompressionMethod.Snappy };

    private int[] integerBuffer = [];
    private int[] presenceBuffer = [];
    private double[] numberBuffer = [];

    public void Encode(IReadOnlyList<Block> blocks, Stream into)
    {
        var groups = Group(blocks);
        var writer = ParquetWriter.CreateAsync(schema, into, Options).Await();
        var metadata = new Dictionary<string, string>
        {
            [PartSchema.IndexKey] = string.Join('\n', groups.Select(group =>
                string.Join(
                    ',', group.Select(block => $"{block.Series} {block.First} {block.Count} {block.Columns.Count}")))),
        };
        PartMessages.Write(blocks, metadata);
        writer.CustomMetadata = metadata;
        foreach (var group in groups)
        {
            using var rows = writer.CreateRowGroup();
            var count = group.Sum(block => block.Rows);
            if (numberBuffer.Length < count)
            {
                var size = Math.Max(count, PartSchema.GroupRows);
                (integerBuffer, presenceBuffer, numberBuffer) = (new int[size], new int[size], new double[size]);
            }

            OutputColumn[] columns = [.. group.SelectMany(block => block.Columns)];
            WriteKeys(rows, group, count);
            WriteNumbers(rows, PartSchema.Estimate, columns, column => column.Upper is null ? column.Value : null);
            WriteNumbers(rows, PartSchema.Lower, columns, column => column.Upper is null ? null : column.Value);
            WriteNumbers(rows, PartSchema.Upper, columns, column => column.Upper);
            WriteNumbers(rows, PartSchema.Realised, columns, column => column.Realised);
            WriteCodes(rows, PartSchema.Status, columns, column => column.Status, status => status.Name().AsMemory());
            WriteCodes(rows, PartSchema.Cautions, columns, column => column.Cautions, cautions => (int)cautions);
            if (schema.DataFields.Contains(PartSchema.Reason))
            {
                WriteCodes(rows, PartSchema.Reason, columns, column => column.Reasons, reason => reason.Code);
            }
        }

        writer.DisposeAsync().Await();
    }

    private static List<List<Block>> Group(IReadOnlyList<Block> blocks)
    {
        List<List<Block>> groups = [];
        var room = 0;
        foreach (var block in blocks)
        {
            if (block.Rows > room)
            {
                groups.Add([]);
                room = PartSchema.GroupRows;
            }

            groups[^1].Add(block);
            room -= block.Rows;
        }

        return groups;
    }

    private void WriteKeys(ParquetRowGroupWriter rows, List<Block> group, int count)
    {
        var replications = presenceBuffer;
        var at = 0;
        foreach (var block in group)
        {
            numberBuffer.AsSpan(at, block.Rows).Fill(block.Series);
            var numbers = replications.AsSpan(at, block.Count);
            for (var i = 0; i < numbers.Length; i++)
            {
                numbers[i] = (int)block.First + i + 1;
            }

            for (var output = 0; output < block.Columns.Count; output++, at += numbers.Length)
            {
                integerBuffer.AsSpan(at, numbers.Length).Fill(output);
                numbers.CopyTo(replications.AsSpan(at));
            }
        }

        var field = schema.FindDataField(PartSchema.SeriesName);
        var series = field.ClrType == typeof(double)
            ? rows.WriteAsync<double>(field, numberBuffer.AsMemory(0, count))
            : rows.WriteAsync<long>(field, Array.ConvertAll(numberBuffer[..count], key => (long)key).AsMemory());
        series.Await();
        rows.WriteAsync<int>(PartSchema.Output, integerBuffer.AsMemory(0, count)).Await();
        rows.WriteAsync<int>(PartSchema.Replication, replications.AsMemory(0, count)).Await();
    }

    private void WriteNumbers(
        ParquetRowGroupWriter rows, DataField field, OutputColumn[] columns, Func<OutputColumn, double[]?> pick)
    {
        var (present, numbers) = (presenceBuffer, numberBuffer);
        int row = 0, count = 0;
        foreach (var column in columns)
        {
            if (pick(column) is not { } values)
            {
                present.AsSpan(row, column.Value.Length).Clear();
                row += column.Value.Length;
                continue;
            }

            foreach (var value in values)
            {
                var isNumber = double.IsNaN(value) ? 0 : 1;
                present[row++] = isNumber;
                numbers[count] = value;
                count += isNumber;
            }
        }

        rows.WriteAllPartsAsync<double>(field, numbers.AsMemory(0, count), present.AsMemory(0, row), null, default)
            .Await();
    }

    /// <summary>Writes codes that are nearly always zero, which becomes null.</summary>
    private void WriteCodes<TCode, TStored>(
        ParquetRowGroupWriter rows, DataField field, OutputColumn[] columns,
        Func<OutputColumn, TCode[]?> pick, Func<TCode, TStored> store)
        where TCode : struct
        where TStored : struct
    {
        List<TStored> values = [];
        var row = 0;
        foreach (var column in columns)
        {
            var present = presenceBuffer.AsSpan(row, column.Value.Length);
            present.Clear();
            var codes = pick(column).AsSpan();
            for (var i = 0; MemoryMarshal.AsBytes(codes[i..]).IndexOfAnyExcept((byte)0) is >= 0 and var zeros; i++)
            {
                i += zeros / Unsafe.SizeOf<TCode>();
                present[i] = 1;
                values.Add(store(codes[i]));
            }

            row += present.Length;
        }

        rows.WriteAllPartsAsync<TStored>(field, values.ToArray(), presenceBuffer.AsMemory(0, row), null, default)
            .Await();
    }
}
