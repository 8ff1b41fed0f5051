using System.Text.RegularExpressions;
using SimFarm.Scenarios.Text;

namespace SimFarm.Scenarios.Data;

/// <summary>Reads the rows of a table whose columns are known.</summary>
internal sealed partial class DataTable
{
    private readonly TextTable table;
    private readonly ColumnRoles roles;
    private readonly List<string> notes;
    private readonly HeaderRemarks remarks;

    public DataTable(TextTable table, ColumnRoles roles, List<string> notes)
    {
        int[] values = [.. roles.Of(
            DataRole.Time, DataRole.Lower, DataRole.Upper, DataRole.Count, DataRole.Status, DataRole.Censored)];
        int[] labels = [.. roles.Unused.Append(values[0]).Order()];
        table.Keep(new SummaryRows(table.FileName, values, labels, notes).Remove(table.Rows));
        this.table = table;
        this.roles = roles;
        this.notes = notes;
        remarks = new HeaderRemarks(table, roles, notes);
    }

    public DataRows Read()
    {
        remarks.CheckUnits();
        foreach (int column in roles.Times)
        {
            CheckSpacedDigits(column);
        }

        Func<TextRow, DataRow> read =
            roles[DataRole.Time] is int time ? WithStatus(row => ReadTime(row, time)) : ReadInterval;
        DataRow[] rows = [.. table.Rows.Select(
            row => WithWindow(read(row), row) with { Count = ReadWhole(row, DataRole.Count, 0) ?? 1 })];
        NoteUnusualOpenEnds();
        return new DataRows(rows, ReadColumn(DataRole.Rank, 1), ReadColumn(DataRole.Removed, 0));
    }

    private Func<TextRow, DataRow> WithStatus(Func<TextRow, DataRow> read)
    {
        if ((roles[DataRole.Status] ?? roles[DataRole.Censored]) is not int column)
        {
            return read;
        }

        StatusColumn status = remarks.ReadStatus(column);
        return row => status.Apply(read(row), row[column], table.PlaceOf(row)) with { HasStatus = true };
    }

    private DataRow WithWindow(DataRow unit, TextRow row)
    {
        if (roles[DataRole.Entry] is int entry)
        {
            unit = unit.EnteredAt(row[entry] is "" ? null : table.Number(row, entry) ?? throw table.PlaceOf(row).Error(
                "the entry is missing. Write 0 for a unit that was watched from the start."));
        }

        return roles[DataRole.RightTruncation] is null
            ? unit
            : unit.TruncatedAt(ReadEnd(row, DataRole.RightTruncation));
    }

    /// <summary>A cell holds one time, but a list may have been pasted into it.</summary>
    private void CheckSpacedDigits(int column)
    {
        TextRow[] spaced = [.. table.Rows.Where(row => GroupedDigits.AreSpaced(row[column]))];
        if (spaced.Length > 0 && !spaced.Any(row => GroupedDigits.ProveOneNumber(row[column])))
        {
            notes.Add(Array.Find(spaced, row => IsList(row[column])) is { } list
                ? throw GroupedDigits.Ambiguous(list[column], table.PlaceOf(list))
                : GroupedDigits.OneNumber(spaced[0][column], table.PlaceOf(spaced[0])));
        }

        static bool IsList(string cell) => GroupedDigits.CountGroups(cell) > 2 && !GroupedDigits.SuggestOneNumber(cell);
    }

    private void NoteUnusualOpenEnds()
    {
        int[] ends = [.. roles.Of(DataRole.Lower, DataRole.Upper)];
        static bool IsUnusual(string cell) => cell is not ("" or "NA") && TextTable.IsMissing(cell);
        var unusual = from row in table.Rows
                      where ends is [int lower, int upper] && (IsUnusual(row[lower]) || IsUnusual(row[upper]))
                      from column in ends
                      where IsUnusual(row[column])
                      select (Row: row, Cell: row[column]);
        notes.AddRange(unusual.DistinctBy(end => end.Cell)
            .Select(end => table.PlaceOf(end.Row).Note($"{end.Cell.Quoted()} is read as an open end.")));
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
        double lower = ReadEnd(row, DataRole.Lower) ?? double.NegativeInfinity;
        double upper = ReadEnd(row, DataRole.Upper) ?? double.PositiveInfinity;
        Place place = table.PlaceOf(row);
        return lower > upper ? throw place.Error($"the lower end, {lower}, is above the upper end, {upper}.")
            : double.IsInfinity(lower) && double.IsInfinity(upper)
                ? throw place.Error("both ends are open. Give one, or delete the row.")
            : new DataRow(lower, upper, place);
    }

    private double? ReadEnd(TextRow row, DataRole end)
    {
        int column = roles[end]!.Value;
        if (row[column] is [>= '0' and <= '9', ..])
        {
            return table.Number(row, column);
        }

        if (row[column] is ['#', ..])
        {
            throw table.PlaceOf(row).Error($"{row[column].Quoted()} is a spreadsheet's error, and not a finite number. "
                + "Correct it, or leave the cell empty for an open end.");
        }

        Match infinity = Infinity().Match(Typography.Plain(row[column]));
        return infinity.Success && infinity.Groups["minus"].Success == (end == DataRole.Lower)
            ? null
            : table.Number(row, column);
    }

    private int[]? ReadColumn(DataRole role, int minimum) =>
        roles[role] is null ? null : [.. table.Rows.Select(row => ReadWhole(row, role, minimum)!.Value)];

    private int? ReadWhole(TextRow row, DataRole role, int minimum)
    {
        if (roles[role] is not int column)
        {
            return null;
        }

        string cell = row[column];
        Place place = table.PlaceOf(row);
        return table.Number(row, column) switch
        {
            > Limits.DataUnits =>
                throw place.Error($"{cell.Quoted()} is past the limit of {Limits.DataUnits:N0} units."),
            double value when double.IsInteger(value) && value >= minimum => (int)value,
            _ => throw place.Error($"{table.Header[column].Quoted()} must be a whole number from {minimum} up, "
                + $"but is {(cell.Length == 0 ? "empty" : cell.Quoted())}."),
        };
    }

    [GeneratedRegex(@"^(?:\+|(?<minus>-))?(?:inf|infinity|∞)$", RegexOptions.IgnoreCase)]
    private static partial Regex Infinity();
}
