using System.Text.RegularExpressions;

namespace SimFarm.Scenarios.Text;

/// <summary>A spreadsheet formula that sums up a range of its own sheet, such as SUM(B2:B9).</summary>
/// <param name="IsOfOwnColumn">A sum along a row, unlike one down its column, may well be a unit's lifetime.</param>
internal sealed partial record SummaryFormula(string Function, bool IsOfOwnColumn)
{
    /// <summary>The largest time may stand in a row of data: it is that of the survivors of a Type-II test.</summary>
    public bool MayBeData => Function is "MIN" or "MAX";

    /// <param name="ownColumn">The letters of the cell's column, if they are known.</param>
    public static SummaryFormula? Parse(string formula, string? ownColumn)
    {
        if (Call().Match(formula) is not { Success: true } call)
        {
            return null;
        }

        bool isOwn = ownColumn is null || !call.Groups["column"].Success || call.Groups["column"].Value == ownColumn;
        return new SummaryFormula(call.Groups["function"].Value.ToUpperInvariant(), isOwn);
    }

    // The range is B2:B9, B:B, or a column of a named table such as Pumps[time].
    [GeneratedRegex("""
        \b(?<function>SUM|SUBTOTAL|AGGREGATE|AVERAGE|GEOMEAN|MEDIAN|MIN|MAX|COUNT|STDEV|VAR)(?:A|P|\.[SP])?
        \( (?:\d+[,;]\s*)* (?: \$?(?<column>[A-Z]{1,3})\$?\d*:\$?[A-Z] | \w*\[[^\[@] )
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase)]
    private static partial Regex Call();
}
