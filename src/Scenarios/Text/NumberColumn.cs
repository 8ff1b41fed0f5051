namespace SimFarm.Scenarios.Text;

/// <summary>
/// Reads numbers that were written together, so that the clear ones settle what 1,234 and 1.234 mean.
/// </summary>
internal sealed class NumberColumn
{
    private readonly DecimalMark? markOfPoints;
    private readonly DecimalMark? markOfCommas;

    /// <param name="cells">The column itself.</param>
    /// <param name="neighbours">The rest of the file, consulted when the column proves nothing.</param>
    /// <param name="separator">Semicolons come from the locales that write decimal commas.</param>
    public NumberColumn(IEnumerable<string> cells, IEnumerable<string> neighbours, Separator separator)
    {
        if (!cells.Any(NumberText.IsAmbiguous))
        {
            return;
        }

        DecimalMark[] shown = MarksIn(cells) is { Length: > 0 } own ? own : MarksIn(neighbours);
        if (shown.Length > 0)
        {
            markOfPoints = markOfCommas = shown is [DecimalMark only] ? only : null;
        }
        else if (separator != Separator.Semicolon)
        {
            markOfPoints = DecimalMark.Point;
        }
        else if (!cells.Any(cell => cell.Length == 3 && cell.All(char.IsAsciiDigit)))
        {
            // Beside 987, both 1.234 and 1,234 could well be thousands.
            (markOfPoints, markOfCommas) = (DecimalMark.Point, DecimalMark.Comma);
        }

        if (separator == Separator.Workbook)
        {
            // Points may come from numeric cells, so they prove nothing. Beside decimal commas,
            // 1.234 may be text for 1234.
            markOfCommas = shown.Contains(DecimalMark.Comma) ? DecimalMark.Comma : null;
            markOfPoints = markOfCommas is null ? DecimalMark.Point : null;
        }
    }

    /// <summary>Null if the text is no number.</summary>
    public double? Read(string text, Place place)
    {
        if (!NumberText.IsAmbiguous(text))
        {
            return NumberText.TryParse(text, out double clear) ? clear : null;
        }

        DecimalMark mark = (Typography.Plain(text).Contains(',') ? markOfCommas : markOfPoints)
            ?? throw place.Error(NumberText.ExplainAmbiguity(text));
        return NumberText.TryParse(text, mark, out double value) ? value : null;
    }

    private static DecimalMark[] MarksIn(IEnumerable<string> cells) =>
        [.. cells.Select(NumberText.MarkShownBy).OfType<DecimalMark>().Distinct()];
}
