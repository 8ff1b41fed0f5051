using SimFarm.Scenarios.Text;

namespace SimFarm.Scenarios.Data;

/// <summary>Uses, notes or refuses what a file says about its columns beside their names: units and codes.</summary>
internal sealed class HeaderRemarks(TextTable table, ColumnRoles roles, List<string> notes)
{
    /// <summary>For the remark on a time, which changes no value.</summary>
    public static string? NoteOnTime(string name, string remark, Place place) =>
        remark is "" || UnitLabel.Named(remark) is not null
            ? null
            : place.Note($"the values of {name.Quoted()} are read as they stand, whatever {remark.Quoted()} means.");

    public void CheckUnits()
    {
        int[] times = [.. roles.Times];
        if (times.Where(i => UnitOf(i) is not null).DistinctBy(UnitOf).ToArray() is [int first, int second, ..])
        {
            (string one, string other) = second == roles[DataRole.Upper]
                ? ("the lower ends", "the upper ends")
                : ($"the values of {table.Header[first].Quoted()}", $"those of {table.Header[second].Quoted()}");
            throw table.HeaderPlace.Error($"{one} are in {UnitOf(first)} and {other} in {UnitOf(second)}. "
                + "Convert them to one unit, or choose other 'columns' in an analysis file.");
        }

        notes.AddRange(times.Select(i => NoteOnTime(table.Header[i], RemarkOn(i), table.HeaderPlace)).OfType<string>());
        foreach (int i in roles.Of(DataRole.Count, DataRole.Removed, DataRole.Rank)
            .Where(i => !IsPlainCount(RemarkOn(i))))
        {
            Doubt($"{table.Header[i].Quoted()} must hold plain numbers of units, but is marked {RemarkOn(i).Quoted()}.",
                "Convert the numbers and delete the remark, or confirm the column with 'columns' in an analysis file.");
        }

        foreach (int i in roles.Unused)
        {
            string?[] units = [.. table.Rows.Select(row => row[i]).Distinct().Select(UnitLabel.Named).Distinct()];
            if (units.Length > 1 && !units.Contains(null) && table.Rows.Any(row => row[i].Length > 1 || row[i] is "h"))
            {
                Doubt($"the column {table.Header[i].Quoted()} gives the times in {string.Join(" and ", units)}.",
                    "Convert them to one unit. If it is about something else, give 'columns' in an analysis file.");
            }
        }
    }

    public StatusColumn ReadStatus(int column)
    {
        string name = table.Header[column], remark = RemarkOn(column);
        IEnumerable<string> cells = table.Rows.Select(row => row[column]);
        bool isUndecided = ColumnNames.IsUndecidedStatus(name) && !roles.AreChosen;
        bool oneIsFailure = roles[DataRole.Status] is not null && !isUndecided;
        StatusCoding? coding = StatusCoding.Parse(remark, oneIsFailure, cells);
        if (coding is { IsUnderstood: true })
        {
            notes.Add(table.HeaderPlace.Note($"{name.Quoted()} is read as it says: {coding.Description}."));
            return new StatusColumn(name, null, cells) { Coding = coding };
        }

        if (!isUndecided && cells.Any(cell => StatusWords.Truth(cell) is not null))
        {
            CheckUsualCoding(name, remark, coding is not null, oneIsFailure);
        }

        return new StatusColumn(name, isUndecided ? null : oneIsFailure, cells);
    }

    private static bool IsPlainCount(string remark) =>
        Keys.Fold(remark).TrimEnd('.') is "" or "n" or "#" or "no" or "number" or "count" or "units" or "pcs"
            or "i" or "r" or "ri" or "items" or "patients";

    /// <summary>Looks for anything in the file that speaks against the usual meaning of 1 and 0.</summary>
    private void CheckUsualCoding(string name, string remark, bool hasCodes, bool oneIsFailure)
    {
        string reading = $"1 in {name.Quoted()} stands for {(oneIsFailure ? "a failure" : "a unit still running")}";
        string[] words =
            remark.Split(['/', ','], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        if (hasCodes || words.Any(word => StatusWords.PhraseMeansFailed(word) == !oneIsFailure))
        {
            Doubt($"{reading}, but it is marked {remark.Quoted()}.", ColumnRoles.HowToNameAStatus);
        }
        else if (!words.All(word => StatusWords.Recognizes(word)))
        {
            notes.Add(table.HeaderPlace.Note($"{reading}, whatever {remark.Quoted()} means."));
        }

        if (StatusWords.HasFailed(ColumnNames.WithoutRemark(name)) == !oneIsFailure
            && !ColumnNames.IsUndecidedStatus(name))
        {
            notes.Add(table.HeaderPlace.Note($"{reading}, although its name suggests the opposite."));
        }

        var statements = table.Captions
            .SelectMany(row => StatusCoding.StatedIn(string.Join(", ", row.Cells)), (row, stated) => (row.Line, stated))
            .ToList();
        if (statements.Count > 0 && statements.TrueForAll(statement => statement.stated != oneIsFailure))
        {
            Doubt($"{reading}, but line {statements[0].Line} says the opposite.", ColumnRoles.HowToNameAStatus);
        }
    }

    /// <summary>A user who has chosen the columns has the last word.</summary>
    private void Doubt(string doubt, string remedy) =>
        notes.Add(roles.AreChosen ? table.HeaderPlace.Note(doubt) : throw table.HeaderPlace.Error($"{doubt} {remedy}"));

    private string? UnitOf(int column) => UnitLabel.Within($"{table.Header[column]} {RemarkOn(column)}");

    private string RemarkOn(int column) =>
        ColumnNames.RemarkOf(table.Header[column], table.UnitRows.Select(row => row[column]));
}
