using System.Text;

namespace SimFarm.Scenarios.Text;

/// <summary>Compares names forgivingly: Burn In, burn_in and burn-in are one key, and so are λ and lambda.</summary>
internal static class Keys
{
    public static string Fold(string name)
    {
        var folded = new StringBuilder(name.Length);
        foreach (char c in Typography.Plain(name))
        {
            if (c is not ('-' or '_') && !char.IsWhiteSpace(c))
            {
                folded.Append(char.ToLowerInvariant(c));
            }
        }

        return folded.ToString();
    }

    /// <summary>
    /// The exact match if there is one, since parameters may differ in case alone; else the only loose match.
    /// </summary>
    public static int? IndexOf(string typed, IReadOnlyList<string> known)
    {
        for (int i = 0; i < known.Count; i++)
        {
            if (known[i] == typed)
            {
                return i;
            }
        }

        string folded = Fold(typed);
        int[] matches = [.. Enumerable.Range(0, known.Count).Where(i => Fold(known[i]) == folded)];
        return matches is [int only] ? only : null;
    }
}
