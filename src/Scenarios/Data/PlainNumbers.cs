using System.Text.RegularExpressions;
using SimFarm.Estimators.Outcomes;
using SimFarm.Scenarios.Text;

namespace SimFarm.Scenarios.Data;

/// <summary>Times with no columns: one to a line, or running on as a paper prints them. Titles may stand above them.</summary>
internal static partial class PlainNumbers
{
    private const string NameTheColumns = "add a first row that names the columns, such as 'time,status' or 'lower,upper'";
    private const int FewestRowsOfAPattern = 3;

    public static DataRows Read(Sheet sheet, List<string> notes)
    {
        // Titles end at the column's name, so that a first time such as "about 150" is not passed over as one of them.
        TextRow[] titles = [.. sheet.Rows.TakeWhile(IsTitle)];
        int header = Array.FindLastIndex(titles, row => row.Cells is [string name] && ColumnNames.RoleOf(name) == Role.Time);
        bool named = header >= 0;
        if (titles.Length > 0 && !named)
        {
            var place = new Place(sheet.FileName, titles[^1].Line);
            string title = string.Join(' ', titles[^1].Cells);
            notes.Add(ColumnNames.RoleOf(title) is Role role and not Role.Time
                ? throw place.Error($"the file has a column of {role.Name()}, but no time.")
                : place.Note($"the numbers under {title.Quoted()} are read as times."));
        }

        IEnumerable<TextRow> body = named
            ? sheet.Rows.Skip(header + 1).SkipWhile(UnitLabel.IsRow)
            : sheet.Rows.Skip(titles.Length);
        TextRow[] lines = Split(sheet, body, named);
        IEnumerable<string> numbers = lines.SelectMany(line => line.Cells).Select(word => MarkedTime.Of(word).Number);
        var reader = new NumberColumn(numbers, [], sheet.Separator);
        if (!named && numbers.FirstOrDefault(number => NumberText.MarkShownBy(number) == DecimalMark.Comma) is { } example)
        {
            notes.Add(new Place(sheet.FileName).Note($"commas are read as decimal marks, so {example.Quoted()} is one number."));
        }

        DataRow[] times = [.. lines.SelectMany(
            line => line.Cells, (line, word) => Read(word, reader, new Place(sheet.FileName, line.Line)))];
        RejectColumns(lines, sheet.FileName);
        if (named && lines.Zip(lines.Skip(1)).FirstOrDefault(pair => pair.Second.Line > pair.First.Line + 1).First is { } above)
        {
            // In a single column, a missing time is saved as an empty line.
            notes.Add(new Place(sheet.FileName, above.Line + 1).Note("there is no time on this line, so it counts for no unit."));
        }

        return new DataRows(times);
    }

    private static DataRow Read(string word, NumberColumn reader, Place place)
    {
        var time = MarkedTime.Of(word);
        return time.IsNumeric && reader.Read(time.Number, place) is double value ? time.At(value, place) : throw place.Error(
            TextTable.IsMissing(word) ? $"a time is missing ({word.Quoted()}). Fill it in, or delete it."
            : StatusColumn.Recognizes(word) ? $"{word.Quoted()} is no time. If the file is a table, {NameTheColumns}."
            : $"the time {word.Quoted()} is not a finite number.{Advice(word)}");
    }

    private static string Advice(string word) => word switch
    {
        [.., '*' or '†' or '+'] => " Write a unit still running as 12+.",
        _ when word.All(char.IsLetter) || word is [.., ':'] => " Words belong on a line of their own, above the times.",
        _ => "",
    };

    /// <summary>Starts with a word, so that a first time with a slip in it, such as 1O.5, is not passed over.</summary>
    private static bool IsTitle(TextRow row) =>
        row.Cells.First(cell => cell.Length > 0) is var first && !TextTable.IsMissing(first) && Title().IsMatch(first)
        && row.Cells.Sum(cell => Decimal().Count(cell)) < 2 && !ThreeNumbers().IsMatch(string.Join(' ', row.Cells));

    private static TextRow[] Split(Sheet sheet, IEnumerable<TextRow> rows, bool named)
    {
        TextRow[] lines = Map(sheet, rows, cell => Words(cell, named));
        string[] joined = [.. lines.SelectMany(line => line.Cells).Where(word => word.Contains(','))];
        bool separates = Array.Exists(joined, word => !MarkedTime.Of(word).IsNumeric)
            || (lines is [{ Cells: [string only] }] && only.AsSpan().Count(',') > 1);
        if (separates)
        {
            return Map(sheet, lines, word => word.Split(',', StringSplitOptions.RemoveEmptyEntries));
        }

        if (!named && sheet.Separator != Separator.Workbook)
        {
            RejectDoubtfulMarks(lines, sheet.FileName);
        }

        return lines;
    }

    private static TextRow[] Map(Sheet sheet, IEnumerable<TextRow> rows, Func<string, IEnumerable<string>> split)
    {
        var lines = new List<TextRow>();
        int room = Limits.TableRows;
        foreach (TextRow row in rows)
        {
            string[] words = [.. row.Cells.SelectMany(split).Take(room + 1)];
            if ((room -= words.Length) < 0)
            {
                throw sheet.TooManyRows(row.Line);
            }

            if (words.Length > 0)
            {
                lines.Add(row with { Cells = words });
            }
        }

        return [.. lines];
    }

    private static IEnumerable<string> Words(string cell, bool named)
    {
        if (MarkedTime.Of(cell).IsNumeric && (named || !SpacedDigits().IsMatch(cell)))
        {
            yield return cell;
            yield break;
        }

        for (Match word = Word().Match(Wrapping().Replace(cell, " ")); word.Success; word = word.NextMatch())
        {
            // The full stop that ends a printed list.
            string text = word.Value is [.., '.'] && word.Value.AsSpan().Count('.') > 1 ? word.Value[..^1] : word.Value;
            if (text.Trim(',') is not ("" or "and") and string trimmed)
            {
                yield return trimmed;
            }
        }
    }

    private static void RejectDoubtfulMarks(TextRow[] lines, string fileName)
    {
        if (lines.Length > 1 && lines.All(line => line.Cells is [[.., ',', '0' or '1']]))
        {
            throw new Place(fileName, lines[0].Line).Error($"{lines[0][0].Quoted()} is ambiguous: it may be one number, "
                + "or a time and a status. Add a first row, 'time' or 'time,status'.");
        }

        foreach (TextRow line in lines)
        {
            if (line.Cells.SkipLast(1).FirstOrDefault(word => word is [.., '.']) is { } broken
                && !line.Cells.All(word => word.Contains('.')))
            {
                throw new Place(fileName, line.Line).Error($"a number seems to be split after {broken.Quoted()}. Close the gap.");
            }

            if (line.Cells.FirstOrDefault(word => word.AsSpan().Count(',') > 1 && !word.Contains('.')) is { } word)
            {
                throw new Place(fileName, line.Line).Error($"{word.Quoted()} is ambiguous: it may be one number or several. "
                    + "Leave out thousands marks, and put a space after each comma between numbers.");
            }
        }
    }

    /// <summary>
    /// Pooling the columns of a table that has lost its header would make times of its statuses or row numbers.
    /// </summary>
    private static void RejectColumns(TextRow[] lines, string fileName)
    {
        int width = lines.Length < 2 ? 0 : lines.Max(line => line.Cells.Count);
        if (width < 2)
        {
            return;
        }

        if (width > 2 && lines[^1].Cells.Count == width && IsStatuses(lines[^1]) && !IsStatuses(lines[0]))
        {
            throw new Place(fileName, lines[^1].Line).Error(
                "this line may hold times or statuses. Write one unit to a line, under 'time' or 'time,status'.");
        }

        static bool IsStatuses(TextRow line) => line.Cells.All(cell => cell is "0" or "1");
        bool IsCode(int column) => lines.All(line => line[column] is "" or "0" or "1");
        bool IsWhole(int column) => lines.All(line => line[column].All(char.IsAsciiDigit));
        bool numbered = lines.Index().All(line => line.Item[0].TrimEnd('.', ')') == $"{line.Index + 1}");
        if (width == 2 || (lines.Length >= FewestRowsOfAPattern && (numbered || IsCode(1) || (width == 3 && IsWhole(2)))))
        {
            throw new Place(fileName, lines.First(line => line.Cells.Count == width).Line).Error(
                $"these {width} values to a line may be columns or a list of times. For a table, {NameTheColumns}. "
                + "For a list, put one time on each line, with no space within a number.");
        }
    }

    [GeneratedRegex(@"^(?!#[A-Z/0]+[!?]|(?i:inf|infinity)$|c\(|\w+ *(<-|=) *(c\(|\[))(?![lIO][.,]?\d)[^\d\[(<>.,+−-]*\p{L}")]
    private static partial Regex Title();

    [GeneratedRegex(@"\d\.\d")]
    private static partial Regex Decimal();

    [GeneratedRegex(@"\d\+?[,; ]+[\d.]+\+?[,; ]+\d")]
    private static partial Regex ThreeNumbers();

    [GeneratedRegex(@"\d \d")]
    private static partial Regex SpacedDigits();

    // R's printed [1], and the brackets of c(...) and [...].
    [GeneratedRegex(@"^\[\d+\](?= |$)|^(\w+ *(<-|=) *)?(c\(|\[)|[)\]]$")]
    private static partial Regex Wrapping();

    [GeneratedRegex(@"[^\s;]+")]
    private static partial Regex Word();
}
