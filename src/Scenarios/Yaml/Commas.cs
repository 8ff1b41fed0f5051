using System.Text;
using System.Text.RegularExpressions;
using SimFarm.Scenarios.Text;

namespace SimFarm.Scenarios.Yaml;

/// <summary>
/// Within [...] and {...} YAML splits at every comma, even those of future(3, 18) and 10,000. This mends that.
/// </summary>
internal static partial class Commas
{
    public static List<Node> Rejoin(List<Node> items)
    {
        var joined = new List<Node>(items.Count);
        for (int i = 0; i < items.Count;)
        {
            Node item = items[i++];
            joined.Add(item is ScalarNode { IsBare: true } first
                ? Join(first, ref i, k => k < items.Count ? items[k] as ScalarNode : null, LeadingZero())
                : item);
        }

        return joined;
    }

    /// <summary>In a mapping the split-off pieces arrive as keys without values.</summary>
    public static List<MapEntry> Rejoin(List<MapEntry> entries)
    {
        ScalarNode? Piece(int k) => k < entries.Count && entries[k].Value.IsEmpty ? entries[k].Key : null;

        var joined = new List<MapEntry>(entries.Count);
        for (int i = 0; i < entries.Count;)
        {
            MapEntry entry = entries[i++];

            // {n:50} and {n = 50} are, to YAML, keys without values.
            if (entry.Value.IsEmpty && entry.Key.IsBare
                && entry.Key.Text.AsSpan().IndexOfAny(':', '=') is > 0 and int mark)
            {
                entry = new MapEntry(entry.Key.Slice(0, mark), entry.Key.Slice(mark + 1, entry.Key.Text.Length));
            }

            joined.Add(entry.Value is ScalarNode { IsBare: true } first
                ? entry with { Value = Join(first, ref i, Piece, Digits()) }
                : entry);
        }

        return joined;
    }

    /// <summary>
    /// Like the "18)" of future(3, 18), which a program that reads the file and writes it again puts on its own line.
    /// </summary>
    public static bool EndsACall(Node node) => node is ScalarNode scalar && Unclosed(0, scalar.Text) < 0;

    /// <summary>Splits a list that was written without its square brackets, or in R's manner: c(5, 0, 10).</summary>
    public static List<ScalarNode> Split(ScalarNode scalar)
    {
        if (Vector().Match(scalar.Text) is { Success: true } vector
            && Unclosed(0, vector.Groups[1].Value, stopBelowZero: true) == 0)
        {
            scalar = scalar.Slice(vector.Groups[1].Index, vector.Groups[1].Index + vector.Groups[1].Length);
        }

        var parts = new List<ScalarNode>();
        int start = 0;
        for (int i = 0, depth = 0; i < scalar.Text.Length; i++)
        {
            depth += Step(scalar.Text[i]);
            if (depth == 0 && scalar.Text[i] == ',')
            {
                parts.Add(scalar.Slice(start, i));
                start = i + 1;
            }

            if (parts.Count > Limits.YamlValues)
            {
                throw scalar.Error($"this list has more than the limit of {Limits.YamlValues:N0} values.");
            }
        }

        parts.Add(start == 0 ? scalar : scalar.Slice(start, scalar.Text.Length));
        return parts;
    }

    /// <summary>
    /// Refuses [0,5, 1,5] and [1,500, 2,500], whose spacing suggests two numbers where YAML reads four.
    /// </summary>
    public static void RejectMixedUse(IReadOnlyList<Node> items)
    {
        ScalarNode[] scalars = [.. items.OfType<ScalarNode>()];
        bool spaced = false;
        (Place Place, string Text)? suspect = null;
        for (int start = 0, end; start < scalars.Length; start = end)
        {
            for (end = start + 1; end < scalars.Length && AreTight(scalars[end - 1], scalars[end]);)
            {
                end++;
            }

            spaced |= end < scalars.Length;
            if (end - start > 1)
            {
                string run = string.Join(',', scalars[start..end].Select(scalar => scalar.Text));
                if (!NumberText.TryParse(run, out _))
                {
                    return;
                }

                suspect ??= (scalars[start].Place, run);
            }
        }

        if (spaced && suspect is var (place, text))
        {
            throw place.Error(
                $"{text.Quoted()} is ambiguous: it may be one number or several. In a list, write numbers "
                    + "with a decimal point and no thousands mark, and put a space after each comma.");
        }
    }

    private static ScalarNode Join(ScalarNode first, ref int next, Func<int, ScalarNode?> pieceAt, Regex restOfNumber)
    {
        StringBuilder? text = null;
        ScalarNode last = first;
        for (int open = Unclosed(0, first.Text); pieceAt(next) is { } piece; next++)
        {
            bool tight = AreTight(last, piece);
            if (open <= 0 && !(tight && last.Text is [.., >= '0' and <= '9'] && restOfNumber.IsMatch(piece.Text)))
            {
                break;
            }

            (text ??= new StringBuilder(first.Text)).Append(tight ? "," : ", ").Append(piece.Text);
            open = Unclosed(open, piece.Text);
            last = piece;
        }

        return text is null ? first : new ScalarNode(text.ToString(), first.Place) { IsBare = true };
    }

    private static bool AreTight(ScalarNode left, ScalarNode right) =>
        left.IsBare && right.IsBare && left.Place.Line == right.Place.Line
        && right.Place.Column == left.Place.Column + left.Text.Length + 1;

    private static int Unclosed(int open, string text, bool stopBelowZero = false)
    {
        for (int i = 0; i < text.Length && !(stopBelowZero && open < 0); i++)
        {
            open += Step(text[i]);
        }

        return open;
    }

    private static int Step(char c) => c switch { '(' => 1, ')' => -1, _ => 0 };

    // No number starts like the 000 of 10,000 or the 05 of 0,05.
    [GeneratedRegex("^0[0-9]")]
    private static partial Regex LeadingZero();

    [GeneratedRegex("^[0-9]")]
    private static partial Regex Digits();

    [GeneratedRegex(@"^c?\((.*)\)$")]
    private static partial Regex Vector();
}
