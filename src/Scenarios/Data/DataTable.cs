using System.Text.RegularExpressions;
using SimFarm.Scenarios.Text;

namespace SimFarm.Scenarios.Data;

/// <summary>Reads the rows of a table whose columns are known.</summary>
internal sealed partial class DataTable(TextTable table, ColumnRoles roles)
{
    public DataRows Read()
    {
        Func<TextRow, DataRow> read = roles[Role.Time] is int time ? WithStatus(row => ReadTime(row, time)) : ReadInterval;
        DataRow[] rows = [.. table.Rows.Select(row => read(row) with { Count = ReadWhole(row, Role.Count, 0) ?? 1 })];
        return new DataRows(rows, ReadColumn(Role.Rank, 1), ReadColumn(Role.Removed, 0));
    }

    private Func<TextRow, DataRow> WithStatus(Func<TextRow, DataRow> read)
    {
        if ((roles[Role.Status] ?? roles[Role.Censored]) is not int column)
        {
            return read;
        }

        string name = table.Header[column];
        bool? trueMeansFailed = ColumnNames.IsUndecidedStatus(name) && !roles.AreChosen ? null : roles[Role.Status] is not null;
        var status = new StatusColumn(name, trueMeansFailed, table.Rows.Select(row => row[column]));
        return row => status.Apply(read(row), row[column], table.PlaceOf(row));
    }

    private DataRow ReadTime(TextRow row, int column)
    {
        if (TextTable.IsMissing(row[column]))
        {
            throw table.PlaceOf(row).Error("the time is missing. Fill it in, or delete the row.");
        }

        var time = MarkedTime.Of(row[column]);
        return time.IsNumeric
            ? time.At(table.Number(row, column, time.Number), table.PlaceOf(row))
            : throw table.PlaceOf(row).Error($"the time {row[column].Quoted()} is not a finite number.");
    }

    private DataRow ReadInterval(TextRow row)
    {
        double lower = ReadEnd(row, Role.Lower) ?? double.NegativeInfinity;
        double upper = ReadEnd(row, Role.Upper) ?? double.PositiveInfinity;
        Place place = table.PlaceOf(row);
        return lower > upper ? throw place.Error($"the lower end, {lower}, is above the upper end, {upper}.")
            : double.IsInfinity(lower) && double.IsInfinity(upper)
                ? throw place.Error("both ends are open. Give one, or delete the row.")
            : new DataRow(lower, upper, place);
    }

    private double? ReadEnd(TextRow row, Role end)
    {
        int column = roles[end]!.Value;
        Match infinity = Infinity().Match(Typography.Plain(row[column]));
        return infinity.Success && infinity.Groups["minus"].Success == (end == Role.Lower) ? null : table.Number(row, column);
    }

    private int[]? ReadColumn(Role role, int minimum) =>
        roles[role] is null ? null : [.. table.Rows.Select(row => ReadWhole(row, role, minimum)!.Value)];

    private int? ReadWhole(TextRow row, Role role, int minimum)
    {
        if (roles[role] is not int column)
        {
            return null;
        }

        string cell = row[column];
        Place place = table.PlaceOf(row);
        return table.Number(row, column) switch
        {
            > Limits.DataUnits => throw place.Error($"{cell.Quoted()} is past the limit of {Limits.DataUnits:N0} units."),
            double value when double.IsInteger(value) && value >= minimum => (int)value,
            _ => throw place.Error($"{table.Header[column].Quoted()} must be a whole number from {minimum} up, "
                + $"but is {(cell.Length == 0 ? "empty" : cell.Quoted())}."),
        };
    }

    [GeneratedRegex(@"^(?:\+|(?<minus>-))?(?:inf|infinity|∞)$", RegexOptions.IgnoreCase)]
    private static partial Regex Infinity();
}
