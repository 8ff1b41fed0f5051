using System.Text.RegularExpressions;
using SimFarm.Estimators.Outcomes;
using SimFarm.Scenarios.Text;

namespace SimFarm.Scenarios.Data;

/// <summary>
/// Times with no columns: one to a line, or running on as a paper prints them. Titles may stand above them.
/// </summary>
internal static partial class PlainNumbers
{
    private const string NameTheColumns =
        "add a first row that names the columns, such as 'time,status' or 'lower,upper'";
    private const int FewestRowsOfAPattern = 3;

    public static DataRows Read(Sheet sheet, List<string> notes)
    {
        // Titles end at the column's name, so that a first time such as "about 150" is not passed over as one of them.
        TextRow[] titles = [.. sheet.Rows.TakeWhile(IsTitle)];
        int header = Array.FindLastIndex(
            titles, row => row.Cells is [string name] && ColumnNames.RoleOf(name) == DataRole.Time);
        bool named = header >= 0;
        TextRow[] units = named ? [.. sheet.Rows.Skip(header + 1).TakeWhile(UnitLabel.IsRow)] : [];
        if (named)
        {
            string remark = ColumnNames.RemarkOf(titles[header][0], units.Select(row => row[0]));
            var place = new Place(sheet.FileName, titles[header].Line);
            if (HeaderRemarks.NoteOnTime(titles[header][0], remark, place) is { } note)
            {
                notes.Add(note);
            }
        }
        else
        {
            NoteTitles(titles, sheet.FileName, notes);
        }

        TextRow[] body = [.. sheet.Rows.Skip(named ? header + 1 + units.Length : titles.Length)];
        TextRow[] lines = new ListWords(sheet, named, notes).Split(WithoutSummaries(body, sheet.FileName, notes));
        (string Word, int Line)[] words = WordsOf(lines);
        IEnumerable<string> numbers = words.Select(word => MarkedTime.Of(word.Word).Number);
        var reader = new NumberColumn(numbers, [], sheet.Separator);
        if (!named
            && numbers.FirstOrDefault(number => NumberText.MarkShownBy(number) == DecimalMark.Comma) is { } example)
        {
            notes.Add(new Place(sheet.FileName)
                .Note($"commas are read as decimal marks, so {example.Quoted()} is one number."));
        }

        DataRow[] times =
            Array.ConvertAll(words, word => Read(word.Word, reader, new Place(sheet.FileName, word.Line)));
        RejectColumns(lines, sheet.FileName);
        HashSet<int> comments = [.. sheet.Comments.Select(comment => comment.Line)];
        if (named && body.Zip(body.Skip(1)).FirstOrDefault(pair => pair.Second.Line > pair.First.Line + 1
            && !comments.Contains(pair.First.Line + 1)).First is { } above)
        {
            // In a single column, a missing time is saved as an empty line.
            notes.Add(new Place(sheet.FileName, above.Line + 1)
                .Note("there is no time on this line, so it counts for no unit."));
        }

        return new DataRows(times);
    }

    private static (string Word, int Line)[] WordsOf(TextRow[] lines)
    {
        var words = new (string, int)[lines.Sum(line => line.Cells.Count)];
        int count = 0;
        foreach (TextRow line in lines)
        {
            for (int i = 0; i < line.Cells.Count; i++)
            {
                words[count++] = (line.Cells[i], line.Line);
            }
        }

        return words;
    }

    private static DataRow Read(string word, NumberColumn reader, Place place)
    {
        var time = MarkedTime.Of(word);
        return time.IsNumeric && reader.Read(time.Number, place) is double value
            ? time.At(value, place)
            : throw place.Error(
                TextTable.IsMissing(word) ? $"a time is missing ({word.Quoted()}). Fill it in, or delete it."
                : StatusWords.Recognizes(word)
                    ? $"{word.Quoted()} is no time. If the file is a table, {NameTheColumns}."
                : $"the time {word.Quoted()} is not a finite number.{Advice(word)}");
    }

    private static string Advice(string word) => word switch
    {
        ['#', '#', ..] => " A spreadsheet shows that when its column is too narrow.",
        ['=', ..] => " Save the workbook in a spreadsheet, so that its formulas get their values.",
        [.., '*' or '†' or '+'] => " Write a unit still running as 12+.",
        _ when word.All(char.IsLetter) || word is [.., ':'] => " Words belong on a line of their own, above the times.",
        _ => "",
    };

    /// <summary>Starts with a word, so that a first time with a slip in it, such as 1O.5, is not passed over.</summary>
    private static bool IsTitle(TextRow row) =>
        row.Cells.First(cell => cell.Length > 0) is var first && !TextTable.IsMissing(first) && Title().IsMatch(first)
        && row.Cells.Sum(cell => Decimal().Count(cell)) < 2 && !ThreeNumbers().IsMatch(string.Join(' ', row.Cells));

    private static void NoteTitles(TextRow[] titles, string fileName, List<string> notes)
    {
        foreach (TextRow row in titles)
        {
            var place = new Place(fileName, row.Line);
            string title = string.Join(' ', row.Cells);
            if (ReferenceEquals(row, titles[^1]))
            {
                notes.Add(ColumnNames.RoleOf(title) is DataRole role and not DataRole.Time
                    ? throw place.Error(
                        $"the file has a column of {role.Name()}, but no time. {ColumnRoles.HowToChoose}")
                    : place.Note($"the numbers under {title.Quoted()} are read as times."));
            }
            else if (title.Any(char.IsAsciiDigit))
            {
                notes.Add(place.Note($"{title.Quoted()} is read as a title."));
            }
        }
    }

    private static IEnumerable<TextRow> WithoutSummaries(TextRow[] rows, string fileName, List<string> notes)
    {
        bool isOneColumn =
            rows.All(row => row.Cells.Count == rows[0].Cells.Count
                && (row.Cells is [not ""] || row.Cells.Count(cell => cell is not "") == 1));
        if (isOneColumn && rows.Length > 1)
        {
            return new SummaryRows(fileName, [rows[0].Cells.Count - 1], [], notes).Remove(rows);
        }

        // In a block of times, a sum along a row is no time either.
        return [.. rows.Select(row => row with { Cells = [.. row.Cells.Where((_, i) => !IsSummary(row, i))] })];

        bool IsSummary(TextRow row, int column)
        {
            if (row.FormulaIn(column) is { } formula)
            {
                notes.Add(new Place(fileName, row.Line).Note(
                    $"the cell ={formula.Function}() sums up others, and is left out."));
            }

            return row.FormulaIn(column) is not null;
        }
    }

    /// <summary>
    /// Pooling the columns of a table that has lost its header would make times of its statuses or row numbers.
    /// </summary>
    private static void RejectColumns(TextRow[] lines, string fileName)
    {
        if (lines is [{ Cells.Count: >= 2 * FewestRowsOfAPattern } only]
            && only.Cells.Index().All(cell => cell.Item is "0" or "1" == int.IsOddInteger(cell.Index)))
        {
            throw new Place(fileName, only.Line).Error(
                $"every second value may be a status. Write one unit to a line, and {NameTheColumns}.");
        }

        int width = lines.Length < 2 ? 0 : lines.Max(line => line.Cells.Count);
        if (width < 2)
        {
            return;
        }

        if (width > 2 && lines[^1].Cells.Count == width && IsStatuses(lines[^1]) && !IsStatuses(lines[0]))
        {
            throw new Place(fileName, lines[^1].Line).Error(
                $"this line may hold times or statuses. Write one unit to a line, and {NameTheColumns}.");
        }

        static bool IsStatuses(TextRow line) => line.Cells.All(cell => cell is "0" or "1");
        bool IsCode(int column) => lines.All(line => line[column] is "" or "0" or "1");
        bool IsWhole(int column) => lines.All(line => line[column].All(char.IsAsciiDigit));
        bool numbered = lines.Index().All(line => line.Item[0].TrimEnd('.', ')') == $"{line.Index + 1}");
        if (width == 2
            || (lines.Length >= FewestRowsOfAPattern && (numbered || IsCode(1) || (width == 3 && IsWhole(2)))))
        {
            throw new Place(fileName, lines.First(line => line.Cells.Count == width).Line).Error(
                $"these {width} values to a line may be columns or a list of times. For a table, {NameTheColumns}. "
                + "For a list, put one time on each line, with no space within a number.");
        }
    }

    [GeneratedRegex(
        @"^(?!#[A-Z/0]+[!?]|(?i:inf|infinity)$|c\(|\w+ *(<-|=) *(c\(|\[))(?![lIO][.,]?\d)[^\d\[(<>.,+−-]*\p{L}")]
    private static partial Regex Title();

    [GeneratedRegex(@"\d\.\d")]
    private static partial Regex Decimal();

    [GeneratedRegex(@"\d\+?[,; ]+[\d.]+\+?[,; ]+\d")]
    private static partial Regex ThreeNumbers();
}
