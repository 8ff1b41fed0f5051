using OxyPlot;
using SimFarm.SimRunner.Formatting;

namespace SimFarm.SimRunner.Reports.Drawing;

/// <summary>The room that text takes, which is the same in every format, and the font of PDF and PNG.</summary>
internal static class Lettering
{
    /// <summary>In font sizes.</summary>
    public const double LineHeight = 1.14, Ascent = 0.9;

    /// <summary>Takes no room, and is never drawn.</summary>
    public const string Joiner = "\u2060";

    private const char NoBreak = '\u00A0';

    /// <summary>
    /// It has Greek letters and subscripts, and goes with the program, as a machine may have no font.
    /// </summary>
    public static byte[] ReadFont()
    {
        using Stream file =
            typeof(Lettering).Assembly.GetManifestResourceStream(typeof(Lettering), "DejaVuSansCondensed.ttf")!;
        byte[] bytes = new byte[file.Length];
        file.ReadExactly(bytes);
        return bytes;
    }

    public static OxySize Measure(string text, double size)
    {
        string[] lines = text.Split('\n');
        return new(lines.Max(line => Width(line, size)), lines.Length * LineHeight * size);
    }

    /// <summary>Breaks text between words, or else within them. What is still too long loses its middle.</summary>
    public static string Wrap(string text, double size, double width, int mostLines)
    {
        // A setting and its value stay on one line.
        text = text.Replace(" = ", $"{NoBreak}={NoBreak}", StringComparison.Ordinal);
        List<string> lines = Lines(text, size, width);
        for (int kept = text.Length - 1; lines.Count > mostLines && kept > 1; kept = kept * 19 / 20)
        {
            lines = Lines(Wording.Shortened(text, kept), size, width);
        }

        return string.Join('\n', lines).Replace(NoBreak, ' ');
    }

    /// <summary>The font of whoever reads an SVG is unknown, so this is enough for a wide one, DejaVu Sans.</summary>
    public static double Width(string line, double size) => size * line.Sum(letter => letter switch
    {
        ' ' or NoBreak or '.' or ',' or '(' or ')' or '-' or 'i' or 'l' or 't' or 'f' or 'r' or 'j' or 'I' => 0.35,
        'm' or 'w' or 'M' or 'W' or '%' or '=' or Wording.Minus => 0.88,
        > '\u2E7F' => 1,
        _ => 0.63,
    });

    private static List<string> Lines(string text, double size, double width)
    {
        List<string> lines = [];
        while (Width(text, size) > width && text.Length > 2)
        {
            int fits = 2;
            while (Width(text[..(fits + 1)], size) <= width)
            {
                fits++;
            }

            int end = text.LastIndexOf(' ', fits) is > 0 and var space ? space
                : text.LastIndexOf('-', fits - 1) is > 0 and var hyphen ? hyphen + 1
                : char.IsLowSurrogate(text[fits]) ? fits - 1
                : fits;
            lines.Add(text[..end]);
            text = text[end..].TrimStart();
        }

        return [.. lines, text];
    }
}
