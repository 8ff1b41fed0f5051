using System.Text.RegularExpressions;

namespace SimFarm.Scenarios.Text;

/// <summary>Finds the rows, such as Total and Average, that sum up a table and are none of its data.</summary>
/// <param name="values">The columns whose numbers are used, the main one first.</param>
/// <param name="labels">The columns in which a word such as Total may stand.</param>
internal sealed partial class SummaryRows(string fileName, int[] values, int[] labels, List<string> notes)
{
    // Far above the rounding of a sum of a million doubles, and far below any printed digit.
    private const double SumTolerance = 1e-9;

    // 3 follows 1 and 2 in many a small example. That a time is the sum of five others by chance is very rare.
    private const int FewestToNoteASum = 3, FewestToRefuseASum = 5;

    // Room for a sum, a mean and a standard deviation.
    private const int LastRowsSearched = 3;

    /// <summary>Leaves out the summaries at the end only, for tables where 'mean' may well name a method.</summary>
    public IReadOnlyList<TextRow> RemoveFromEnd(IReadOnlyList<TextRow> rows)
    {
        int end = rows.Count;
        while (end > 0 && MarkOf(rows[end - 1]) is not null)
        {
            end--;
        }

        // A word that repeats in a column of words names a kind of unit.
        var uses = rows.Skip(end).Select(row => MarkOf(row)!.Column).Distinct()
            .ToDictionary(column => column, column => rows.CountBy(row => row[column]).ToDictionary());
        while (end < rows.Count && MarkOf(rows[end]) is { IsFormula: false } mark
            && (mark.Column > values[0]
                || (uses[mark.Column][mark.Text] > 1 && double.IsNaN(ValueOf(rows[0][mark.Column])))))
        {
            end++;
        }

        if (end == 0 || !rows.Skip(end).Any(row => MarkOf(row)!.IsCertain))
        {
            return rows;
        }

        notes.AddRange(rows.Skip(end).Select(LeftOut));
        return [.. rows.Take(end)];
    }

    /// <summary>Leaves out every summary. A row that may be one is noted, or refused.</summary>
    public IReadOnlyList<TextRow> Remove(IReadOnlyList<TextRow> rows)
    {
        rows = RemoveThoseThatAddUp(RemoveFromEnd(rows));
        var marked = from row in rows
                     where MarkOf(row) is not null
                     let mark = MarkOf(row)!
                     where mark.IsFormula || !values.Contains(mark.Column)
                     group row by mark;
        foreach (IGrouping<Mark, TextRow> same in marked.Where(same => same.Key.IsCertain || same.Count() == 1))
        {
            Place place = PlaceOf(same.First());
            string doubt = $"{same.Key.Text.Quoted()} suggests that this row sums up others";
            notes.Add(same.Key.IsCertain && same.Key.Column < values[0] && same.Count() == 1
                ? throw place.Error($"{doubt}. Delete the row, or give the unit another name.")
                : place.Note($"{doubt}, but it is read as a unit."));
        }

        CheckUnmarkedEnd(rows);
        return rows;
    }

    private static double ValueOf(string cell) =>
        NumberText.TryParse(cell.TrimEnd('+'), out double value) ? value : double.NaN;

    private static int Decimals(string cell) =>
        cell.AsSpan().LastIndexOfAny('.', ',') is >= 0 and int mark ? cell.Length - mark - 1 : 0;

    /// <summary>Wherever they stand: formulas, and marked rows with the sum or mean of a group or of all.</summary>
    private IReadOnlyList<TextRow> RemoveThoseThatAddUp(IReadOnlyList<TextRow> rows)
    {
        Mark?[] marks = [.. rows.Select((row, i) => MarkOf(row) ?? LacksItsLabel(rows, i))];
        if (Array.TrueForAll(marks, mark => mark is null))
        {
            return rows;
        }

        // Among many units of the kind 'total', one may have the mean time by chance. So all with a mark must add up.
        bool[] addsUp = FindSums(rows, marks);
        HashSet<Mark?> ofUnits = [.. marks.Where((_, i) => !addsUp[i])];
        bool IsSummary(int i) => !ofUnits.Contains(marks[i]);
        notes.AddRange(rows.Where((_, i) => IsSummary(i)).Select(LeftOut));
        return [.. rows.Where((_, i) => !IsSummary(i))];
    }

    /// <summary>A marked row right after one that adds up, such as SD after Mean, counts with it.</summary>
    private bool[] FindSums(IReadOnlyList<TextRow> rows, Mark?[] marks)
    {
        Total all = rows.Where((_, i) => marks[i] is null).Aggregate(default(Total), Add), group = default;
        bool[] addsUp = new bool[rows.Count];
        for (int i = 0; i < rows.Count; i++)
        {
            string cell = rows[i][values[0]];
            bool afterSummary = i > 0 && addsUp[i - 1];
            addsUp[i] = marks[i] switch
            {
                null => false,
                { IsFormula: true } formula => formula.IsCertain || afterSummary,
                { Text.Length: > 0 } when afterSummary => true,
                { IsCertain: true } => group.IsSummedUpBy(cell) || all.IsSummedUpBy(cell),
                _ => all.IsSummedUpBy(cell) && (all.IsSum(cell) || Decimals(cell) > 0),
            };
            group = addsUp[i] ? group : Add(afterSummary ? default : group, rows[i]);
        }

        return addsUp;
    }

    private Total Add(Total total, TextRow row) => new(total.Sum + ValueOf(row[values[0]]), total.Count + 1);

    /// <summary>A last row with no name, where the units have one.</summary>
    private Mark? LacksItsLabel(IReadOnlyList<TextRow> rows, int index) =>
        index >= rows.Count - LastRowsSearched && labels.Contains(0) && rows[index][0] is ""
        && rows.Take(Math.Max(2, rows.Count - LastRowsSearched)).All(row => row[0] is not "")
            ? new Mark("", 0, IsCertain: true)
            : null;

    /// <summary>Saved as text, a formula leaves only its value.</summary>
    private void CheckUnmarkedEnd(IReadOnlyList<TextRow> rows)
    {
        int first = Math.Max(FewestToNoteASum, rows.Count - LastRowsSearched);
        Total above = rows.Take(first).Aggregate(default(Total), Add);
        foreach (TextRow row in rows.Skip(first))
        {
            string cell = row[values[0]];
            // Among small counts, as in 0, 1, 2, 3 or 0, 1, 0, 1, a value is often the sum of those before it.
            if (above.Sum > 0 && above.IsSum(cell) && !IsNextCount(rows.Take(above.Count), ValueOf(cell)))
            {
                string doubt = $"{cell.Quoted()} is the sum of the times above it";
                notes.Add(above.Count >= FewestToRefuseASum
                    ? throw PlaceOf(row).Error($"{doubt}. Delete a total. If it is a unit, move it to the top.")
                    : PlaceOf(row).Note($"{doubt}, but it is read as a unit. Delete it if it is a total."));
                return;
            }

            if (Decimals(cell) > 0 && above.IsSummedUpBy(cell) && cell != rows[0][values[0]])
            {
                notes.Add(PlaceOf(row).Note($"{cell.Quoted()} is the mean of the times above it, "
                    + "but it is read as a unit. Delete it if it is an average."));
            }

            above = Add(above, row);
        }
    }

    private bool IsNextCount(IEnumerable<TextRow> above, double value) =>
        above.Select(row => ValueOf(row[values[0]])).ToArray() is var counts
        && counts.All(double.IsInteger) && value <= counts.Max() + 1;

    private Mark? MarkOf(TextRow row)
    {
        foreach (int column in values)
        {
            if (row.FormulaIn(column) is { IsOfOwnColumn: true } formula)
            {
                return new Mark($"={formula.Function}()", column, !formula.MayBeData, IsFormula: true);
            }
        }

        foreach (int column in labels)
        {
            if (row[column] is [not (>= '0' and <= '9'), ..] cell && Label().Match(cell) is { Success: true } label)
            {
                return new Mark(cell, column, label.Groups["certain"].Success);
            }
        }

        return null;
    }

    private string LeftOut(TextRow row) => PlaceOf(row).Note(
        $"{(MarkOf(row) is { } mark ? $"the row {mark.Text.Quoted()}" : "this row")} sums up others, and is left out.");

    private Place PlaceOf(TextRow row) => new(fileName, row.Line);

    [GeneratedRegex("""
        ^(?: (?:[\w-]+\ )?
             (?<certain> (?:sub-?)?totals? | sum | average | avg | mean | median | mttf | mtbf | variance
               | std?\.?\ ?dev | standard\ deviation | gesamt | summe | mittelwert | durchschnitt | moyenne | somme
               | promedio | suma | média | totale | totaal | gemiddelde | итого | всего | среднее | 合[计計] | 平均 | Σ )
           | min(?:imum)? | max(?:imum)? | s\.?d | std | se | var | n | count | range | all | overall | media
           | (?:total|sum|average|mean|all)\ .+ )
        (?:\ (?:times?|life|lifetime|hours|days|value|of\ .*|\(.*\)))? \ ?[.:=]?$
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase)]
    private static partial Regex Label();

    /// <param name="IsCertain">Total is; Max and SD may also name a unit or its state.</param>
    private sealed record Mark(string Text, int Column, bool IsCertain, bool IsFormula = false);

    private readonly record struct Total(double Sum, int Count)
    {
        public bool IsSum(string cell) => Math.Abs(ValueOf(cell) - Sum) <= SumTolerance * Math.Abs(Sum);

        /// <summary>A mean is rounded to the digits that it shows.</summary>
        public bool IsSummedUpBy(string cell) => Count > 1 && (IsSum(cell) || Math.Abs(ValueOf(cell) - (Sum / Count))
            <= (0.5 * Math.Pow(10, -Decimals(cell))) + (SumTolerance * Math.Abs(Sum / Count)));
    }
}
