using System.Text;

namespace SimFarm.SimRunner.Queue;

internal static class NumberedNames
{
    // The limit of one name on common file systems.
    private const int LongestNameBytes = 255;

    /// <summary>
    /// folder/stem.ext, folder/stem-2.ext and so on, with the stem cut where a name would be too long.
    /// </summary>
    /// <param name="spareBytes">Room to leave for a longer name made from this one.</param>
    public static IEnumerable<string> In(string folder, string stem, string extension = "", int spareBytes = 0) =>
        Enumerable.Range(1, int.MaxValue)
            .Select(number => number == 1 ? extension : $"-{number}{extension}")
            .Select(ending => Path.Combine(folder, Cut(stem, LongestNameBytes - spareBytes - ending.Length) + ending));

    private static string Cut(string text, int bytes)
    {
        var kept = new StringBuilder();
        foreach (var letter in text.EnumerateRunes())
        {
            bytes -= letter.Utf8SequenceLength;
            if (bytes < 0)
            {
                break;
            }

            kept.Append(letter.ToString());
        }

        return kept.ToString();
    }
}
