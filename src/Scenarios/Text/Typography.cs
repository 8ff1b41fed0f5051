using System.Text;

namespace SimFarm.Scenarios.Text;

/// <summary>Undoes what word processors, PDFs and East Asian keyboards do to plain characters.</summary>
internal static class Typography
{
    private const int FullWidthOffset = '！' - '!';

    /// <summary>One character for one, so that columns in messages stay right.</summary>
    public static string Plain(string text) => Ascii.IsValid(text) ? text : string.Create(text.Length, text, Fill);

    private static void Fill(Span<char> plain, string text)
    {
        for (int i = 0; i < plain.Length; i++)
        {
            plain[i] = text[i] switch
            {
                '−' or (>= '\u2010' and <= '\u2015') => '-',
                '∗' => '*',
                >= '！' and <= '～' => (char)(text[i] - FullWidthOffset),
                > '\u007F' when char.IsWhiteSpace(text[i]) => ' ',
                char other => other,
            };
        }
    }
}
