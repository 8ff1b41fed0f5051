using System.Buffers;
using Parquet;
using Parquet.Schema;

namespace SimFarm.SimRunner.Storage;

/// <summary>A column of one row group as Parquet stores it: which rows have a value, and those values.</summary>
internal sealed class NullableColumn<T> : IDisposable
    where T : struct
{
    private readonly int[] present;

    public NullableColumn(ParquetRowGroupReader group, DataField field)
    {
        var rows = checked((int)group.RowCount);
        (Values, present) = (ArrayPool<T>.Shared.Rent(rows), ArrayPool<int>.Shared.Rent(rows));
        if (field.MaxDefinitionLevel == 0)
        {
            // A required column stores no levels.
            Array.Fill(present, 1);
        }

        group.ReadRawAsync<T>(field, Values.AsMemory(0, rows), present.AsMemory(0, rows), null, default).Await();
    }

    public T[] Values { get; }

    /// <summary>1 for each row that has a value.</summary>
    public ReadOnlySpan<int> Present => present;

    public void Dispose()
    {
        ArrayPool<T>.Shared.Return(Values);
        ArrayPool<int>.Shared.Return(present);
    }
}
