using Parquet.Schema;
using SimFarm.Estimators.Outcomes;

namespace SimFarm.SimRunner.Storage;

/// <summary>
/// The columns of the files in replications/. A row is one output in one replication; a row group holds whole blocks,
/// each output after output.
/// </summary>
internal static class PartSchema
{
    /// <summary>
    /// File metadata: a line per row group, with "series first count outputs" for each block, joined by commas.
    /// </summary>
    public const string IndexKey = "simfarm.blocks";

    /// <summary>A row group is read whole, so it is small: about a millisecond's work.</summary>
    public const int GroupRows = 1 << 15;

    public const string SeriesName = "series";

    public static readonly DataField Output = new DataField<int>("output");
    public static readonly DataField Replication = new DataField<int>("replication");
    public static readonly DataField Estimate = new DataField<double?>("estimate");
    public static readonly DataField Lower = new DataField<double?>("lower");
    public static readonly DataField Upper = new DataField<double?>("upper");
    public static readonly DataField Realised = new DataField<double?>("realised");

    /// <summary>Null stands for ok: a text in every row would cost more than all other columns together.</summary>
    public static readonly DataField Status = new DataField<string>("status", nullable: true);

    public static readonly DataField Cautions = new DataField<int?>("cautions");

    /// <summary>The code of a <see cref="Estimators.Outcomes.Reason"/>. Files of format 1 lack the column.</summary>
    public static readonly DataField Reason = new DataField<uint?>("reason");

    // A field can be read only once it is in a schema.
    private static readonly ParquetSchema First = Build(1), Current = Build(Manifest.CurrentFormat);

    public static ParquetSchema Of(int format) => format == 1 ? First : Current;

    /// <summary>
    /// R has no 64-bit integers. Its readers of CSV give a double, and its arrow package gives a class that does not
    /// join to one. All files of a folder have the same type.
    /// </summary>
    public static Type SeriesType(int format) => format == 1 ? typeof(long) : typeof(double);

    private static ParquetSchema Build(int format) => new(
    [
        new DataField(SeriesName, SeriesType(format), isNullable: false),
        Output, Replication, Estimate, Lower, Upper, Realised, Status, Cautions,
        .. format == 1 ? Array.Empty<Field>() : [Reason],
    ]);
}
