using SimFarm.Scenarios.Text;

namespace SimFarm.Scenarios.Data;

/// <summary>
/// A time as the literature prints it: 12 failed, 12+ or &gt;12 still running, &lt;12 found to have failed already.
/// </summary>
internal readonly record struct MarkedTime(string Number, bool IsAfter, bool IsBefore)
{
    public static MarkedTime Of(string text) => text switch
    {
        [_, .., '+' or '⁺' or '＋'] => new(text[..^1].TrimEnd(), true, false),
        ['>' or '≥', _, ..] => new(text[1..].TrimStart('=', ' '), true, false),
        ['<' or '≤', _, ..] => new(text[1..].TrimStart('=', ' '), false, true),
        _ => new(text, false, false),
    };

    /// <summary>A percentage is a number, but no time.</summary>
    public bool IsNumeric => NumberText.IsBare(Number) || (!Number.EndsWith('%') && NumberText.TryParse(Number, out _));

    public DataRow At(double time, Place place) =>
        new(IsBefore ? double.NegativeInfinity : time, IsAfter ? double.PositiveInfinity : time, place);
}
