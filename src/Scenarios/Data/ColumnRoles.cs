using SimFarm.Estimators;
using SimFarm.Estimators.Outcomes;
using SimFarm.Scenarios.Text;

namespace SimFarm.Scenarios.Data;

/// <summary>
/// Decides which column of a table holds what. It never drops a column that could change the meaning of the rest.
/// </summary>
internal sealed class ColumnRoles
{
    private const string Forms = "time; time,status; lower,upper; time,rank; or time,removed";
    private const string HowToChoose = "Rename or delete it, or choose the columns with 'columns' in an analysis file.";

    private readonly TextTable table;
    private readonly Dictionary<Role, int> columns = [];

    private ColumnRoles(TextTable table) => this.table = table;

    public bool AreChosen { get; private init; }

    public int? this[Role role] => columns.TryGetValue(role, out int column) ? column : null;

    private IEnumerable<int> Unused => Enumerable.Range(0, table.Header.Count)
        .Where(i => !columns.ContainsValue(i) && table.Rows.Any(row => row[i].Length > 0));

    /// <summary>The user's own choice, beside which no other column counts.</summary>
    public static ColumnRoles Choose(TextTable table, IEnumerable<(Role Role, string Header, Place Place)> choices)
    {
        var roles = new ColumnRoles(table) { AreChosen = true };
        foreach ((Role role, string header, Place place) in choices)
        {
            roles.columns[role] = table.Column(header)
                ?? throw place.Error($"{table.FileName} has no column {header.Quoted()}. It has {table.Header.Listed()}.");
        }

        roles.CheckForm();
        return roles;
    }

    public static ColumnRoles Recognize(TextTable table, List<string> notes)
    {
        var roles = new ColumnRoles(table);
        roles.AssignByName();
        roles.AssignLoosely(notes);
        roles.CheckForm();
        roles.CheckUnused(notes);
        return roles;
    }

    private void AssignByName()
    {
        foreach (var named in Enumerable.Range(0, table.Header.Count).GroupBy(i => ColumnNames.RoleOf(table.Header[i])))
        {
            if (named.Key is not Role role)
            {
                continue;
            }

            int[] proper = [.. named.Where(i => ColumnNames.IsProper(table.Header[i]))];
            int[] candidates = proper.Length > 0 && role == Role.Time ? proper : [.. named];
            columns[role] = candidates is [int only] ? only : throw table.HeaderPlace.Error(
                $"the columns {Quoted(candidates)} could each be the {role.Name()}. Keep one, or choose it with 'columns' "
                + "in an analysis file.");
        }
    }

    private void AssignLoosely(List<string> notes)
    {
        if (!Has(Role.Status) && !Has(Role.Censored) && Unused.Where(IsUndecided).ToArray() is [int status])
        {
            columns[Role.Status] = status;
        }

        if (Has(Role.Time) || Has(Role.Lower) || Has(Role.Upper))
        {
            return;
        }

        int[] candidates = [.. Unused.Where(i => !ColumnNames.IsLabel(table.Header[i]))];
        candidates = candidates.Length == 1 ? candidates : [.. candidates.Where(i => ColumnNames.SuggestsTime(table.Header[i]))];
        if (candidates is [int time])
        {
            columns[Role.Time] = time;
            notes.Add(table.HeaderPlace.Note($"the column {table.Header[time].Quoted()} is read as the time."));
        }
    }

    private void CheckForm()
    {
        Role[] form = [.. columns.Keys.Where(role => role != Role.Count).Order()];
        if (form is not ([Role.Time] or [Role.Lower, Role.Upper]
            or [Role.Time, Role.Status or Role.Censored or Role.Rank or Role.Removed]))
        {
            string hint = Unused.Select(Misspelling).FirstOrDefault(text => text is not null) ?? "";
            throw table.HeaderPlace.Error($"the columns are {Quoted(Enumerable.Range(0, table.Header.Count))}, "
                + $"but a data file has {Forms}, and perhaps count.{hint}");
        }
    }

    private void CheckUnused(List<string> notes)
    {
        int[] ignored = [.. Unused.Where(i => !ColumnNames.IsLabel(table.Header[i]))];
        bool timeAlone = columns.Keys.All(role => role is Role.Time or Role.Count);
        foreach (int i in ignored)
        {
            string[] cells = [.. table.Rows.Select(row => row[i]).Where(cell => cell.Length > 0)];
            bool telling = cells.All(cell => StatusColumn.Recognizes(cell) || NumberText.TryParseWhole(cell, out _));
            if (telling && (timeAlone || Misspelling(i) is not null))
            {
                throw table.HeaderPlace.Error(
                    $"the column {table.Header[i].Quoted()} has no known name, but may hold a status, rank, removals or count."
                    + $"{Misspelling(i)} {HowToChoose}");
            }
        }

        if (ignored.Length > 0)
        {
            notes.Add(table.HeaderPlace.Note(
                $"{(ignored.Length == 1 ? "this column is" : "these columns are")} not used: {Quoted(ignored)}."));
        }
    }

    private bool Has(Role role) => columns.ContainsKey(role);

    private bool IsUndecided(int column) => ColumnNames.IsUndecidedStatus(table.Header[column]);

    private string? Misspelling(int column) => table.Header[column].Length is > 3 and < Limits.NameLength
        && Spelling.Hint(Keys.Fold(table.Header[column]), ColumnNames.Proper.Where((_, role) => !Has((Role)role))) is var hint
        && hint.EndsWith('?') ? hint : null;

    private string Quoted(IEnumerable<int> indices) => indices.Select(i => table.Header[i].Quoted()).Listed();
}
