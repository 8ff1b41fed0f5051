using System.Text.RegularExpressions;
using nietras.SeparatedValues;

namespace SimFarm.Scenarios.Text;

/// <summary>Splits text into rows and cells, finding the separator from the text itself.</summary>
internal static partial class DelimitedText
{
    private const int SampledLines = 200;

    public static Sheet Read(string text, string fileName)
    {
        CheckLineLengths(text, fileName);
        string content = HashLines.WithoutPlainComments(text);
        Match declared = DeclaredSeparator().Match(text);
        Separator separator = declared.Success ? (Separator)declared.Groups[1].Value[0] : Detect(content);
        var sheet = new Sheet(fileName, separator);
        text = HashLines.RemoveComments(text[declared.Length..], sheet, line => SplitRoughly(line, separator));
        if (separator is Separator.None or Separator.Space)
        {
            SplitLines(text, sheet);
        }
        else
        {
            SplitFields(text, sheet);
        }

        return sheet;
    }

    private static void CheckLineLengths(string text, string fileName)
    {
        int number = 0;
        foreach (ReadOnlySpan<char> line in text.AsSpan().EnumerateLines())
        {
            number++;
            if (line.Length > Limits.LineLength)
            {
                throw Sheet.TooLong(new Place(fileName, number));
            }
        }
    }

    /// <summary>
    /// A separator stands between the names of the header, and again in the next line. The comma comes late because it
    /// may also be a decimal mark, and spaces come last because they may also stand within a name.
    /// </summary>
    private static Separator Detect(string text)
    {
        var lines = new List<string>();
        foreach (ReadOnlySpan<char> line in text.AsSpan().EnumerateLines())
        {
            if (lines.Count == SampledLines)
            {
                break;
            }

            if (!line.IsWhiteSpace())
            {
                lines.Add(QuotedField().Replace(line[..Math.Min(line.Length, 10_000)].ToString(), "q"));
            }
        }

        foreach (Separator candidate in
            (Separator[])[Separator.Tab, Separator.Semicolon, Separator.Bar, Separator.Comma])
        {
            string[] holding = [.. lines.Where(line => line.Contains((char)candidate))];
            if (2 * holding.Length > lines.Count
                && (candidate != Separator.Comma || holding.Any(line => HasName(line, ','))))
            {
                return candidate;
            }
        }

        string[] spaced =
            [.. lines.Where(line => line.Trim().Contains(' ') && !NumberText.TryParse(line.TrimEnd('+', ' '), out _))];
        return 2 * spaced.Length > lines.Count && spaced.Any(line => line.Any(char.IsAsciiDigit))
            ? Separator.Space
            : Separator.None;
    }

    private static bool HasName(string line, char separator) =>
        line.Split(separator).Any(cell => cell.Any(char.IsLetter) && !NumberText.TryParse(cell, out _));

    /// <summary>Enough to see the shape of a row: a cell in quotes comes back as a letter, or 0 for a number.</summary>
    private static string[] SplitRoughly(string line, Separator separator) => separator switch
    {
        Separator.None => [line],
        Separator.Space => [.. Words(line).Take(Limits.TableColumns)],
        _ => QuotedField().Replace(line, cell => NumberText.TryParse(Unquote(cell.Value), out _) ? "0" : "q")
            .Split((char)separator, Limits.TableColumns),
    };

    private static void SplitLines(string text, Sheet sheet)
    {
        int number = 0;
        foreach (ReadOnlySpan<char> span in text.AsSpan().EnumerateLines())
        {
            number++;
            if (span.IsWhiteSpace())
            {
                continue;
            }

            string line = span.ToString();
            string[] cells = sheet.Separator == Separator.None
                ? [Unquote(line)]
                : [.. Words(line).Take(Limits.TableCells + 1).Select(Unquote)];
            sheet.Add(number, cells, span.TrimStart() is ['"', ..]);
        }
    }

    private static IEnumerable<string> Words(string line)
    {
        for (Match word = Word().Match(line); word.Success; word = word.NextMatch())
        {
            yield return word.Value;
        }
    }

    private static void SplitFields(string text, Sheet sheet)
    {
        var options =
            new SepReaderOptions(new Sep((char)sheet.Separator)) { HasHeader = false, DisableColCountCheck = true };
        try
        {
            using SepReader reader = options.FromText(text);
            int line = 1;
            foreach (SepReader.Row row in reader)
            {
                // Sep's own number for the first row is one too high when it reads no header.
                var place = new Place(sheet.FileName, line);
                line += 1 + row.Span.Count('\n');
                if (row.ColCount > Limits.TableRows)
                {
                    throw place.Error($"the line has more than the limit of {Limits.TableRows:N0} values.");
                }

                string[] cells = new string[row.ColCount];
                for (int i = 0; i < cells.Length; i++)
                {
                    string raw = row[i].Span.Trim().ToString();

                    // A stray quotation mark would swallow the rows that follow it.
                    if (raw.Contains('"') && !IsQuoted(raw) && row[i].Span.ContainsAny('\n', (char)sheet.Separator))
                    {
                        throw place.Error($"the quotation mark in {raw.Quoted()} is not closed within its cell.");
                    }

                    cells[i] = Unquote(raw);
                }

                sheet.Add(place.Line, cells, row.Span.TrimStart() is ['"', ..]);
            }
        }
        catch (NotSupportedException)
        {
            throw new Place(sheet.FileName).Error("a row is too long to read. Is a quotation mark left open?");
        }
    }

    private static bool IsQuoted(string cell) => cell is ['"', .., '"'];

    private static string Unquote(string cell)
    {
        cell = cell.Trim();
        return IsQuoted(cell) ? cell[1..^1].Replace("\"\"", "\"", StringComparison.Ordinal).Trim() : cell;
    }

    [GeneratedRegex("\\A\"?sep=([,;|\t])\"?(?=\n)", RegexOptions.IgnoreCase)]
    private static partial Regex DeclaredSeparator();

    [GeneratedRegex("\"[^\"]*\"")]
    private static partial Regex QuotedField();

    // A remark in brackets belongs to the name before it, as in "time (days)".
    [GeneratedRegex(@"""[^""]*""|\p{L}[\w.]* ?[(\[][^()\[\]]*[)\]](?![^ \t])|[^ \t]+")]
    private static partial Regex Word();
}
