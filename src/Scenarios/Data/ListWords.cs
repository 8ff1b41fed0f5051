using System.Text.RegularExpressions;
using SimFarm.Scenarios.Text;

namespace SimFarm.Scenarios.Data;

/// <summary>Cuts the lines of a list into one word for each time.</summary>
/// <param name="named">Whether a header says that this is one column, and so that a line holds one time.</param>
internal sealed partial class ListWords(Sheet sheet, bool named, List<string> notes)
{
    public TextRow[] Split(IEnumerable<TextRow> given)
    {
        // One plain time to a line leaves nothing to cut or to doubt, and large files are like that.
        TextRow[] rows = [.. given];
        if (rows.Length <= Limits.TableRows
            && Array.TrueForAll(rows, row => row.Cells is [string cell] && NumberText.IsBare(cell.TrimEnd('+'))))
        {
            return rows;
        }

        TextRow[] pieces = Map(sheet.Separator == Separator.Space ? rows.Select(AsOneCell) : rows, Pieces);
        bool spacesJoin = SpacesAreThousandsMarks(pieces);
        TextRow[] lines = Map(pieces, piece => Words(piece, spacesJoin));
        bool commasSeparate = lines.Any(line => line.Cells.Any(word => word.Contains(',') && !IsTime(word)))
            || (lines is [{ Cells: [string only] }] && only.AsSpan().Count(',') > 1);
        if (commasSeparate)
        {
            return Map(lines, word => word.Split(',', StringSplitOptions.RemoveEmptyEntries));
        }

        if (sheet.Separator != Separator.Workbook)
        {
            CheckCommas(lines);
            CheckPoints(lines);
        }

        return lines;
    }

    private static bool IsTime(string text) => MarkedTime.Of(text).IsNumeric;

    private static TextRow AsOneCell(TextRow row) => row with { Cells = [string.Join(' ', row.Cells)] };

    /// <summary>What stands between the marks that surely separate times.</summary>
    private static IEnumerable<string> Pieces(string cell)
    {
        if (IsTime(cell))
        {
            yield return cell;
            yield break;
        }

        for (Match piece = Piece().Match(Wrapping().Replace(cell, " ")); piece.Success; piece = piece.NextMatch())
        {
            if (piece.Value.Trim().Trim(',') is { Length: > 0 } text)
            {
                yield return text;
            }
        }
    }

    private static IEnumerable<string> Words(string piece, bool spacesJoin)
    {
        if (IsTime(piece) && (spacesJoin || !GroupedDigits.AreSpaced(piece)))
        {
            yield return piece;
            yield break;
        }

        for (Match word = Word().Match(piece); word.Success; word = word.NextMatch())
        {
            // The full stop that ends a printed list.
            string text = word.Value is [.., '.'] && word.Value.AsSpan().Count('.') > 1 ? word.Value[..^1] : word.Value;
            if (text.Trim(',') is not ("" or "and") and string trimmed)
            {
                yield return trimmed;
            }
        }
    }

    /// <summary>The whole list decides, since its writer used spaces in one way throughout.</summary>
    private bool SpacesAreThousandsMarks(TextRow[] lines)
    {
        (string Text, TextRow Line)[] spaced =
            [.. lines.SelectMany(line => line.Cells, (line, text) => (text, line))
                .Where(p => p.text.Any(char.IsWhiteSpace))];
        (string Text, TextRow Line)[] grouped = [.. spaced.Where(piece => GroupedDigits.AreSpaced(piece.Text))];
        var proof = Array.Find(spaced, piece => GroupedDigits.ProveOneNumber(piece.Text) && !piece.Text.Contains(','));
        if (spaced.Any(piece => !IsTime(piece.Text)))
        {
            return proof.Text is null ? false : throw GroupedDigits.Ambiguous(proof.Text, PlaceOf(proof.Line));
        }

        if (grouped is not [var (first, line), ..])
        {
            return false;
        }

        bool isColumn = (named || sheet.Separator == Separator.Workbook) && lines.Length > 1
            && sheet.Separator != Separator.Space && lines.All(other => other.Cells.Count == 1);
        bool areNumbered =
            lines.Index().All(other => other.Item[0].StartsWith($"{other.Index + 1} ", StringComparison.Ordinal));
        if (grouped.Any(piece => GroupedDigits.ProveOneNumber(piece.Text))
            || grouped.All(piece => GroupedDigits.AreJoinedByFixedSpace(piece.Text))
            || (isColumn && !areNumbered && grouped.Any(piece => GroupedDigits.SuggestOneNumber(piece.Text))
                && grouped.All(piece => GroupedDigits.CountGroups(piece.Text) == 2 || OfMillions(piece.Text))))
        {
            notes.Add(GroupedDigits.OneNumber(first, PlaceOf(line)));
            return true;
        }

        if (Array.Find(grouped, piece => piece.Line.Cells.Count > 1) is ({ } beside, { } where))
        {
            throw GroupedDigits.Ambiguous(beside, PlaceOf(where));
        }

        notes.Add(PlaceOf(line).Note($"{first.Quoted()} is read as several times, not as one number."));
        return false;

        static bool OfMillions(string text) =>
            GroupedDigits.SuggestOneNumber(text) && text[1] is not (>= '0' and <= '9');
    }

    private void CheckCommas(TextRow[] lines)
    {
        if (!named && lines.Length > 1 && lines.All(line => line.Cells is [[.., ',', '0' or '1']]))
        {
            throw PlaceOf(lines[0]).Error($"{lines[0][0].Quoted()} is ambiguous: it may be one number, "
                + "or a time and a status. Add a first row that names the columns, 'time' or 'time,status'.");
        }

        (string Text, TextRow Line)[] grouped = [.. lines.SelectMany(line => line.Cells, (line, text) => (text, line))
            .Where(word => word.text.AsSpan().Count(',') > 1 && !word.text.Contains('.'))];
        if (grouped is [var (first, line), ..])
        {
            bool areNumbers = named && grouped.Any(
                word => GroupedDigits.ProveOneNumber(word.Text) || GroupedDigits.SuggestOneNumber(word.Text));
            notes.Add(areNumbers
                ? GroupedDigits.OneNumber(first, PlaceOf(line))
                : throw GroupedDigits.Ambiguous(first, PlaceOf(line)));
        }
    }

    private void CheckPoints(TextRow[] lines)
    {
        foreach (TextRow line in lines.Where(line => !line.Cells.All(word => word.Contains('.'))))
        {
            if (line.Cells.SkipLast(1).FirstOrDefault(word => word is [.., '.']) is { } broken)
            {
                throw PlaceOf(line).Error($"a number seems to be split after {broken.Quoted()}. Close the gap.");
            }
        }
    }

    private TextRow[] Map(IEnumerable<TextRow> rows, Func<string, IEnumerable<string>> split)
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

    private Place PlaceOf(TextRow row) => new(sheet.FileName, row.Line);

    // R's printed [1], and the brackets of c(...) and [...].
    [GeneratedRegex(@"^\[\d+\](?= |$)|^(\w+ *(<-|=) *)?(c\(|\[)|[)\]]$")]
    private static partial Regex Wrapping();

    [GeneratedRegex(@"(?:[^;,]+|,(?!\s))+")]
    private static partial Regex Piece();

    [GeneratedRegex(@"\S+")]
    private static partial Regex Word();
}
