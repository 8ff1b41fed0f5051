namespace SimFarm.Scenarios.Text;

/// <summary>Puts the user's own text into messages.</summary>
internal static class Excerpt
{
    private const int Longest = 60;
    private const int MostListed = 20;

    /// <summary>In quotes, cut short, and without control characters that a terminal would obey.</summary>
    public static string Quoted(this string text)
    {
        string shown = text.Length <= Longest ? text : text[..Longest] + "...";
        return $"'{string.Concat(shown.Select(c => char.IsControl(c) ? ' ' : c))}'";
    }

    public static string Listed(this IEnumerable<string> items)
    {
        string[] first = [.. items.Take(MostListed + 1)];
        return string.Join(", ", first.Take(MostListed)) + (first.Length > MostListed ? ", ..." : "");
    }
}
