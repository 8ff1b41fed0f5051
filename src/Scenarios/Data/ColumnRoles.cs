using SimFarm.Estimators;
using SimFarm.Estimators.Outcomes;
using SimFarm.Scenarios.Text;

namespace SimFarm.Scenarios.Data;

/// <summary>One entry of `columns`.</summary>
internal sealed record ChosenColumn(DataRole Role, string Header, Place Place);

/// <summary>
/// Decides which column of a table holds what. It never drops a column that could change the meaning of the rest.
/// </summary>
internal sealed class ColumnRoles
{
    public const string HowToChoose = "Rename the columns, or choose them with 'columns' in an analysis file.";

    public const string HowToNameAStatus = "Call the column 'status' if 1 is a failure, or 'censored' if 1 is a unit "
        + "still running; or choose it as one of these with 'columns' in an analysis file.";

    private const string Forms = "time; time,status; lower,upper; time,rank; or time,removed";

    // Two rows numbered 1 and 2 may as well be two times.
    private const int FewestNumberedRows = 3;

    private readonly TextTable table;
    private readonly Dictionary<DataRole, int> columns = [];
    private readonly HashSet<int> rowLabels = [];

    // The columns that the model reads, which have no role here.
    private readonly IReadOnlyList<int> reserved;

    private ColumnRoles(TextTable table, IReadOnlyList<int> reserved) =>
        (this.table, this.reserved) = (table, reserved);

    public bool AreChosen { get; private init; }

    public IEnumerable<int> Unused => All.Where(i => !columns.ContainsValue(i) && CellsOf(i).Any());

    /// <summary>The columns that hold times.</summary>
    public IEnumerable<int> Times =>
        Of(DataRole.Time, DataRole.Lower, DataRole.Upper, DataRole.Entry, DataRole.RightTruncation);

    private IEnumerable<int> All => Enumerable.Range(0, table.Header.Count).Except(reserved);

    private IEnumerable<int> Unexplained => Unused.Except(rowLabels);

    public int? this[DataRole role] => columns.TryGetValue(role, out int column) ? column : null;

    /// <summary>The user's own choice, beside which no other column counts.</summary>
    public static ColumnRoles Choose(TextTable table, IEnumerable<ChosenColumn> choices, IReadOnlyList<int> reserved)
    {
        var roles = new ColumnRoles(table, reserved) { AreChosen = true };
        foreach ((DataRole role, string header, Place place) in choices)
        {
            int column = table.Column(header) ?? throw place.Error(
                $"{table.FileName} has no column {header.Quoted()} for 'columns'. It has {table.Header.Listed()}.");
            roles.columns[role] = roles.columns.ContainsValue(column) && role != DataRole.Upper
                ? throw place.Error($"'columns' names {header.Quoted()} twice.")
                : column;
        }

        roles.CheckForm();
        return roles;
    }

    public static ColumnRoles Recognize(TextTable table, List<string> notes, IReadOnlyList<int> reserved)
    {
        var roles = new ColumnRoles(table, reserved);
        roles.FindRowLabels();
        roles.AssignByName();
        roles.AssignLoosely(notes);
        roles.CheckForm();
        roles.CheckLetterAsTime(notes);
        roles.CheckEntry();
        roles.CheckUnused(notes);
        return roles;
    }

    /// <summary>The columns of those of the roles that the table has.</summary>
    public IEnumerable<int> Of(params DataRole[] roles) => roles.Where(Has).Select(role => columns[role]);

    private static bool IsNumber(string cell) => MarkedTime.Of(cell).IsNumeric;

    /// <summary>A name is not enough: 'no' may head counts, 'obs' statuses, and R's 'X' row numbers or times.</summary>
    private void FindRowLabels()
    {
        int firstNamed = All.FirstOrDefault(i => table.Header[i] is not "");
        rowLabels.UnionWith(All.Where(i =>
            ColumnNames.IsLabel(table.Header[i]) && (table.Header[i] is not "" || i < firstNamed) && MayNameRows(i)));
        if (table.HasRowNames)
        {
            rowLabels.Add(0);
        }

        // Each round of write.csv and read.csv puts one more in front.
        for (int i = 0; i < table.Header.Count; i++)
        {
            bool holdsRowNames = ColumnNames.MayHeadRowNames(table.Header[i]) && MayNameRows(i) && HasTimeAfter(i);
            if (!holdsRowNames && !rowLabels.Contains(i))
            {
                break;
            }

            rowLabels.Add(i);
        }
    }

    private bool MayNameRows(int column) => CellsOf(column).Distinct().Count() == CellsOf(column).Count()
        && !CellsOf(column).Any(cell => IsNumber(cell) && !cell.All(char.IsAsciiDigit));

    /// <summary>A later column is named as the time, or could be it while this one counts the rows.</summary>
    private bool HasTimeAfter(int first) => All.Where(i => i > first).Except(rowLabels).Any(i => RoleOf(i) switch
    {
        DataRole.Time or DataRole.Lower =>
            CountsRows(first) || (table.Header[first] is not "x" && table.Header[i].Length > 1),
        null => !IsUndecided(i) && HoldsNumbers(i) && (CountsRows(first) || !HoldsNumbers(first)),
        _ => false,
    });

    private void AssignByName()
    {
        foreach (var named in All.Except(rowLabels).GroupBy(RoleOf))
        {
            // An entry may also be a date or a name.
            if (named.Key is not DataRole role || (role.BoundsWindow() && !named.Any(HoldsNumbers)))
            {
                continue;
            }

            int[] proper = [.. named.Where(i => ColumnNames.IsProper(table.Header[i]))];
            int[] candidates = proper.Length > 0 && role == DataRole.Time ? proper : [.. named];
            columns[role] = candidates is [int only] ? only : throw Rivals(candidates, role);
        }
    }

    private void AssignLoosely(List<string> notes)
    {
        if (!Has(DataRole.Status) && !Has(DataRole.Censored) && Unused.Where(IsUndecided).ToArray() is [int status])
        {
            columns[DataRole.Status] = status;
        }

        if (Has(DataRole.Time) || Has(DataRole.Lower) || Has(DataRole.Upper))
        {
            return;
        }

        int[] candidates = [.. Unexplained.Where(i => !ColumnNames.IsLabel(table.Header[i]))];
        if (candidates.Where(i => candidates.Length == 1 || SuggestsTime(i)).ToArray() is [int time])
        {
            columns[DataRole.Time] = time;
            notes.Add(table.HeaderPlace.Note($"the column {table.Header[time].Quoted()} is read as the time."));
        }
    }

    private void CheckForm()
    {
        DataRole[] form = [.. columns.Keys.Where(role => role != DataRole.Count && !role.BoundsWindow()).Order()];
        if (form is not ([DataRole.Time] or [DataRole.Lower, DataRole.Upper]
            or [DataRole.Time, DataRole.Status or DataRole.Censored or DataRole.Rank or DataRole.Removed]))
        {
            string hint = Unused.Select(Misspelling).FirstOrDefault(text => text is not null) ?? "";
            throw Refuse($"the columns are {Quoted(AreChosen ? columns.Values : All)}, "
                + $"but a data file has {Forms}, and perhaps count or entry.{hint}");
        }
    }

    /// <summary>The names x and t also head covariates and row numbers, so they yield to any other sign.</summary>
    private void CheckLetterAsTime(List<string> notes)
    {
        if (this[DataRole.Time] is not int time || ColumnNames.WithoutRemark(table.Header[time]).Length > 1)
        {
            return;
        }

        bool mayBeRowNames = table.Header[time] == "X" && CellsOf(time).All(cell => cell.All(char.IsAsciiDigit));
        if (Unexplained.Where(i => HoldsNumbers(i) && (mayBeRowNames || SuggestsTime(i))).ToArray()
            is [_, ..] rivals)
        {
            throw Rivals([time, .. rivals], DataRole.Time);
        }

        if (CountsRows(time))
        {
            notes.Add(table.HeaderPlace.Note(
                $"{table.Header[time].Quoted()} is read as the time, but looks like row numbers."));
        }
    }

    private void CheckEntry()
    {
        if (this[DataRole.Entry] is int entry && CountsRows(entry))
        {
            throw Refuse($"{table.Header[entry].Quoted()} would be the age of entry, but looks like row numbers.");
        }
    }

    private void CheckUnused(List<string> notes)
    {
        int[] ignored = [.. Unexplained];
        if (ignored.Select(Objection).FirstOrDefault(objection => objection is not null) is { } first)
        {
            throw Refuse(first);
        }

        if (ignored.Length > 0)
        {
            notes.Add(table.HeaderPlace.Note(
                $"{(ignored.Length == 1 ? "this column is" : "these columns are")} not used: {Quoted(ignored)}."));
        }
    }

    /// <summary>Why this column cannot simply be left out.</summary>
    private string? Objection(int column)
    {
        string header = table.Header[column];
        bool timeAlone = columns.Keys.All(role => role is DataRole.Time or DataRole.Count || role.BoundsWindow());
        if (ColumnNames.IsEndOfAPeriod(header) && HoldsNumbers(column) && CellsOf(column).Any(cell => cell is not "0"))
        {
            return $"the column {header.Quoted()} suggests that each row is a period, as in R's Surv(time, time2). "
                + "For a failure between two times, call them 'lower' and 'upper'. "
                + "For late entry, call them 'entry' and 'time'.";
        }

        bool telling = !ColumnNames.IsIdentifier(header)
            && CellsOf(column).All(cell => StatusWords.Recognizes(cell) || NumberText.TryParseWhole(cell, out _));
        if (telling && (timeAlone || Misspelling(column) is not null))
        {
            return $"the column {header.Quoted()} has no known name, but may hold a status, rank, removals or count."
                + Misspelling(column);
        }

        bool mayBeTitle = header is "" || table.HeaderMayBeWords || UnitLabel.Within(header) is not null;
        return columns.Count == 1 && rowLabels.Count == 0 && mayBeTitle && Unused.All(HoldsNumbers)
            ? $"this line may name columns, or be a title above a list whose times also stand under {header.Quoted()}. "
                + "For a list, delete the line."
            : null;
    }

    private bool Has(DataRole role) => columns.ContainsKey(role);

    private IEnumerable<string> CellsOf(int column) =>
        table.Rows.Select(row => row[column]).Where(cell => cell.Length > 0);

    private bool HoldsNumbers(int column) => CellsOf(column).Any(IsNumber);

    private bool CountsRows(int column) => RowNames.Count(table.Rows.Where(row => IsNumber(row[column])), column)
        && table.Rows.Count >= (RoleOf(column) is null ? 1 : FewestNumberedRows);

    private DataRole? RoleOf(int column) => ColumnNames.RoleOf(table.Header[column]);

    private bool SuggestsTime(int column) => ColumnNames.SuggestsTime(table.Header[column])
        || (Has(DataRole.Entry) && Keys.Fold(table.Header[column]) == "exit");

    private bool IsUndecided(int column) => ColumnNames.IsUndecidedStatus(table.Header[column]);

    private string? Misspelling(int column) => table.Header[column].Length is > 3 and < Limits.NameLength
        && Spelling.Nearest(
            Keys.Fold(table.Header[column]).ToLowerInvariant(),
            ColumnNames.Proper.Where((_, role) => !Has((DataRole)role))) is { } meant
        ? $" Did you mean '{meant}'?"
        : null;

    private InputException Rivals(int[] candidates, DataRole role) =>
        Refuse($"the columns {Quoted(candidates)} could each be the {role.Name()}.");

    private InputException Refuse(string cause) => table.HeaderPlace.Error($"{cause} {HowToChoose}");

    private string Quoted(IEnumerable<int> indices) => indices.Select(i => table.Header[i].Quoted()).Listed();
}
