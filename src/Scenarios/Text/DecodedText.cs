using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;

namespace SimFarm.Scenarios.Text;

/// <summary>
/// A file's text with plain line ends. <paramref name="IsGuessed"/> says that it was in an unmarked code page.
/// </summary>
internal sealed partial record DecodedText(string Text, bool IsGuessed)
{
    /// <summary>Stands for letters in a code page that cannot be told from the bytes.</summary>
    public const char Unreadable = '\uFFFD';

    public const string UnreadableCause =
        "these letters are in an encoding that the file does not name. Save it as UTF-8.";

    private const char DosEndOfFile = '\u001A';
    private const int WesternCodePage = 1252;
    private const int GreekCodePage = 1253;

    /// <summary>α β γ δ θ κ λ μ σ in the Greek code page. As Western letters they hardly ever stand alone.</summary>
    private static ReadOnlySpan<byte> GreekSymbols => [0xE1, 0xE2, 0xE3, 0xE4, 0xE8, 0xEA, 0xEB, 0xEC, 0xF3];

    public static DecodedText Decode(byte[] bytes, string fileName)
    {
        Encoding? wide = WideEncoding(bytes);
        bool guessed = wide is null && !Utf8.IsValid(bytes);
        string text = guessed ? DecodeCodePage(bytes) : (wide ?? Encoding.UTF8).GetString(bytes);
        if (text.Contains('\0') || text.StartsWith("%PDF-", StringComparison.Ordinal))
        {
            throw new Place(fileName).Error("this is not a text file. Save it as plain text (UTF-8).");
        }

        return new DecodedText(Tidy(text), guessed);
    }

    /// <summary>Drops what editors and copying add. Every line keeps its number.</summary>
    public static string Tidy(string text)
    {
        text = text.TrimEnd(DosEndOfFile).Replace("\r\r\n", "\n", StringComparison.Ordinal).ReplaceLineEndings("\n");
        if (!Ascii.IsValid(text))
        {
            text = Invisible().Replace(text, "");
        }

        return text.Contains("```", StringComparison.Ordinal) ? CodeFence().Replace(text, "") : text;
    }

    private static Encoding? WideEncoding(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
        [0xFF, 0xFE, ..] or [> 0, 0, _, 0, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] or [0, > 0, 0, ..] => Encoding.BigEndianUnicode,
        _ => null,
    };

    /// <summary>Works run by run, since a file edited on two systems mixes UTF-8 with a code page.</summary>
    private static string DecodeCodePage(ReadOnlySpan<byte> bytes)
    {
        var text = new StringBuilder(bytes.Length);
        for (int start = 0, end; start < bytes.Length; start = end)
        {
            bool ascii = bytes[start] < 0x80;
            int length = ascii
                ? bytes[start..].IndexOfAnyInRange<byte>(0x80, 0xFF)
                : bytes[start..].IndexOfAnyInRange<byte>(0, 0x7F);
            end = length < 0 ? bytes.Length : start + length;
            bool inWord = (start > 0 && char.IsAsciiLetter((char)bytes[start - 1]))
                || (end < bytes.Length && char.IsAsciiLetter((char)bytes[end]));
            text.Append(DecodeRun(bytes[start..end], inWord));
        }

        return text.ToString();
    }

    private static string DecodeRun(ReadOnlySpan<byte> run, bool inWord)
    {
        if (Utf8.IsValid(run))
        {
            return Encoding.UTF8.GetString(run);
        }

        // Western words have an accent or two in a row; longer runs are some other script.
        if (run.Length > 2)
        {
            return new string(Unreadable, run.Length);
        }

        int page = run is [byte only] && !inWord && GreekSymbols.Contains(only) ? GreekCodePage : WesternCodePage;
        return CodePagesEncodingProvider.Instance.GetEncoding(page)!.GetString(run);
    }

    // Byte-order marks, zero-width spaces, direction marks, soft hyphens.
    [GeneratedRegex("[\uFEFF\u200B\u200E\u200F\u2060\u00AD]")]
    private static partial Regex Invisible();

    [GeneratedRegex("^```[A-Za-z]* *$", RegexOptions.Multiline)]
    private static partial Regex CodeFence();
}
