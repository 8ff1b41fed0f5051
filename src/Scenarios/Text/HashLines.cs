using System.Text.RegularExpressions;

namespace SimFarm.Scenarios.Text;

/// <summary>Tells comments from rows that start with #, as the name #17 and a too narrow cell's ###### do.</summary>
internal static partial class HashLines
{
    // Enough to meet each form that the rows' names take.
    private const int RowsCompared = 20;

    /// <summary>The text without the lines that are comments whatever the separator is.</summary>
    public static string WithoutPlainComments(string text) =>
        text.Contains('#') ? PlainComment().Replace(Opening().Replace(text, ""), "") : text;

    /// <summary>Empties the comments' lines and hands them to the sheet, with a note where one may be data.</summary>
    public static string RemoveComments(string text, Sheet sheet, Func<string, string[]> split)
    {
        if (!text.Contains('#') || !Candidate().IsMatch(text))
        {
            return text;
        }

        string[] lines = text.Split('\n');
        bool[] hashed = Array.ConvertAll(lines, Candidate().IsMatch);
        string[][] others =
            [.. lines.Where((line, i) => !hashed[i] && line.Trim() is not "").TakeLast(RowsCompared).Select(split)];
        int start = Enumerable.Range(0, lines.Length).FirstOrDefault(i => !hashed[i] && lines[i].Trim() is not "", -1);
        List<int> rows = [], doubtful = [];
        foreach (int i in Enumerable.Range(0, lines.Length).Where(i => hashed[i]))
        {
            bool inOpening = start < 0 || i < start;
            if (IsOverflow(lines, i, others, inOpening) || (!inOpening && IsRow(split(lines[i]), others)))
            {
                rows.Add(i + 1);
                continue;
            }

            if (!inOpening || NumbersOnly().IsMatch(lines[i]))
            {
                doubtful.Add(i + 1);
            }

            sheet.Comments.Add(new TextRow(i + 1, [lines[i]]));
        }

        sheet.Comments.ForEach(comment => lines[comment.Line - 1] = "");
        Note(rows, "read as data, not as a comment", sheet);
        Note(doubtful, "left out as a comment", sheet);
        return string.Join('\n', lines);
    }

    /// <summary>In a single column, a line of nothing but # stands for a number, unless it frames a comment.</summary>
    private static bool IsOverflow(string[] lines, int index, string[][] others, bool inOpening)
    {
        bool IsComment(int i) => lines.ElementAtOrDefault(i) is ['#', ..] line && !Hashes().IsMatch(line);
        return Hashes().IsMatch(lines[index]) && others is [.., [_]] && !IsComment(index - 1) && !IsComment(index + 1)
            && (!inOpening || lines.ElementAtOrDefault(index + 1) is [>= '0' and <= '9', ..]);
    }

    /// <summary>As wide as the other rows, and not one of them with a # put in front.</summary>
    private static bool IsRow(string[] cells, string[][] others) =>
        cells is [['#', not (' ' or '\t'), ..] first, _, ..] && others.Any(other => other.Length == cells.Length)
        && (Hashes().IsMatch(first)
            || (cells.Skip(1).Any(cell => Shape(cell) == "0")
                && !others.Any(other => Shape(other[0]) == Shape(first[1..]))));

    /// <summary>0 for a number, and a0 for a name such as A17.</summary>
    private static string Shape(string cell) => NumberText.TryParse(cell.Trim().Trim('"', '+', '<', '>'), out _)
        ? "0"
        : Digits().Replace(Letters().Replace(cell.Trim().Trim('"'), "a"), "0");

    private static void Note(List<int> lines, string fate, Sheet sheet)
    {
        if (lines.Count > 0)
        {
            string more = lines.Count == 1 ? "" : $" So are these: {lines.Skip(1).Select(line => $"{line}").Listed()}.";
            sheet.Notes.Add(new Place(sheet.FileName, lines[0]).Note($"this line starts with # and is {fate}.{more}"));
        }
    }

    // Spreadsheet errors such as #N/A and #DIV/0! are cells, and so is a column named "#".
    [GeneratedRegex(@"^#(?![,;\t|]|N/A|[A-Z/0]+[!?])", RegexOptions.Multiline)]
    private static partial Regex Candidate();

    [GeneratedRegex(@"\A(?:\s*#(?![,;\t|]|N/A|[A-Z/0]+[!?]).*)+")]
    private static partial Regex Opening();

    [GeneratedRegex(@"^#+(?![,;\t|#])(?: .*|[^\d\n]*)$", RegexOptions.Multiline)]
    private static partial Regex PlainComment();

    [GeneratedRegex(@"^##+\s*$")]
    private static partial Regex Hashes();

    [GeneratedRegex(@"^#+[\s,;]*\d[\d\s.,;+]*$")]
    private static partial Regex NumbersOnly();

    [GeneratedRegex(@"\p{L}+")]
    private static partial Regex Letters();

    [GeneratedRegex(@"\d+")]
    private static partial Regex Digits();
}
