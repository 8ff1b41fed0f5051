namespace SimFarm.SimRunner.Formatting;

internal static class Shell
{
    /// <summary>One word that a POSIX shell takes as the text itself.</summary>
    public static string Quote(string text) =>
        text.Length > 0 && text.All(letter => char.IsAsciiLetterOrDigit(letter) || "_-+=.,/:%@".Contains(letter))
            ? text
            : $"'{text.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    public static string Line(params IEnumerable<string> words) => string.Join(' ', words.Select(Quote));
}
