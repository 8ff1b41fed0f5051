using System.Text;
using Parquet;
using Parquet.Schema;
using SimFarm.Estimators;
using SimFarm.Estimators.Samples;
using SimFarm.Estimators.Simulation;
using SimFarm.Scenarios.Studies;
using SimFarm.SimRunner.Formatting;
using SimFarm.SimRunner.Storage;

namespace SimFarm.SimRunner.Samples;

/// <summary>Writes the samples of a study as one table. It holds only a batch of rows at a time.</summary>
internal sealed class SampleFile
{
    // A row group of Parquet. Each leaves a few hundred bytes in memory for the file's footer.
    private const int BatchRows = 1 << 17;

    private readonly Study study;
    private readonly RowTable table;
    private readonly RowColumn[] columns;
    private readonly RowColumn cell = new("cell", []), replication = new("replication", []);

    public SampleFile(Study study)
    {
        bool hasWindows = study.Cells.Any(one => RowReader.MayHaveWindows(one.Experiment.Plan.Shape));
        (this.study, table) = (study, new(study.Generator, [], hasWindows));
        columns = [cell, replication, .. table.Columns];
    }

    public long Rows { get; private set; }

    public void WriteCsv(Stream stream, CancellationToken cancel)
    {
        using var text = new StreamWriter(stream, new UTF8Encoding(false), leaveOpen: true) { NewLine = "\n" };
        using var csv = new CsvWriter(text);
        object?[] line = [.. columns.Select(column => column.Name)];
        csv.WriteValues(line);
        Draw(WriteBatch, cancel);

        void WriteBatch()
        {
            for (int row = 0; row < table.Rows; row++)
            {
                for (int i = 0; i < line.Length; i++)
                {
                    double value = columns[i].Values[row];
                    line[i] = columns[i].Words is not [] ? columns[i].Words[(int)value]
                        : double.IsFinite(value) ? value
                        : null;
                }

                csv.WriteValues(line);
            }
        }
    }

    public void WriteParquet(Stream stream, CancellationToken cancel)
    {
        var schema = new ParquetSchema(columns.Select(column => column.Words is not []
            ? new DataField<string>(column.Name)
            : IsWhole(column) ? new DataField<int>(column.Name) : (Field)new DataField<double?>(column.Name)));
        ParquetWriter writer = ParquetWriter.CreateAsync(schema, stream, cancellationToken: cancel).Await();
        Draw(WriteBatch, cancel);
        writer.DisposeAsync().Await();

        void WriteBatch()
        {
            using ParquetRowGroupWriter group = writer.CreateRowGroup();
            foreach ((RowColumn column, DataField field) in columns.Zip(schema.DataFields))
            {
                Write(group, field, column).Await();
            }
        }
    }

    private bool IsWhole(RowColumn column) =>
        column == cell || column == replication || column.Name == RowTable.CountName;

    private Task Write(ParquetRowGroupWriter group, DataField field, RowColumn column)
    {
        List<double> values = column.Values;
        if (IsWhole(column))
        {
            return group.WriteAsync<int>(field, values.Select(value => (int)value).ToArray().AsMemory());
        }

        int[] present = [.. values.Select(value => double.IsFinite(value) ? 1 : 0)];
        return column.Words is []
            ? group.WriteAllPartsAsync<double>(field, values.Where(double.IsFinite).ToArray(), present, null, default)
            : group.WriteAllPartsAsync<ReadOnlyMemory<char>>(
                field, values.Select(value => column.Words[(int)value].AsMemory()).ToArray(), present, null, default);
    }

    private void Draw(Action writeBatch, CancellationToken cancel)
    {
        var simulator = new Simulator();
        foreach (Cell one in study.Cells)
        {
            var reader = new RowReader(one.Experiment.Source, new Dictionary<string, double>());
            long number = 0;
            foreach ((Data samples, int lane) in simulator.DrawAll(one.Experiment, study.Replications.Maximum))
            {
                cancel.ThrowIfCancellationRequested();
                int rows = table.Add(reader.Read(samples, lane), reader.ReadWindows(samples, lane));
                cell.Values.AddRange(Enumerable.Repeat<double>(one.Number, rows));
                replication.Values.AddRange(Enumerable.Repeat<double>(++number, rows));
                Flush(BatchRows);
            }
        }

        Flush(1);

        void Flush(int least)
        {
            if (table.Rows >= least)
            {
                writeBatch();
                Rows += table.Rows;
                Array.ForEach(columns, column => column.Values.Clear());
            }
        }
    }
}
