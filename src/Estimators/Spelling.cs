namespace SimFarm.Estimators;

/// <summary>
/// Offers a name only where the typed one is a slip of the fingers. Names that differ in a prefix, in a digit or in a
/// letter of a short word are other things: asin and sin, type-3 and type-1, mre and mse.
/// </summary>
internal static class Spelling
{
    // Abbreviations are this short, and each of their letters stands for a word.
    private const int Abbreviation = 3;

    // From this length on, a word that begins right is the same word even with two wrong letters.
    private const int LongWord = 7, Stem = 4, MostEdits = 2;

    // A shorter ending makes another function, as that of cos and cosh does.
    private const int LeastEnding = 3;

    private const string Vowels = "aeiouy";

    /// <summary>A sentence, with a leading space, that offers the name that was meant or else lists them all.</summary>
    public static string Hint(string typed, IEnumerable<string> known)
    {
        string[] names = [.. known];
        return names.Length == 0 ? ""
            : Guess(typed, names) is { } guess ? $" Did you mean '{guess}'?"
            : $" Choose from {string.Join(", ", names)}.";
    }

    /// <summary>The name that was meant, or null if there is no telling.</summary>
    public static string? Guess(string typed, IReadOnlyList<string> names)
    {
        string[] begun = [.. names.Where(name => Begins(Fold(typed), Fold(name)))];
        return names.Where(name => IsSlip(Fold(typed), Fold(name)))
            .MinBy(name => Distance(Fold(typed), Fold(name))) ?? (begun is [var only] ? only : null);
    }

    /// <summary>
    /// The name that the typed one is near to, or begins; null if none. It is more generous than a hint, for a check
    /// that must not let a slip pass.
    /// </summary>
    public static string? Nearest(string typed, IEnumerable<string> known)
    {
        string[] names = [.. known];
        string[] begun = Array.FindAll(names, name => name.StartsWith(typed, StringComparison.Ordinal));
        int mostEdits = Math.Clamp(typed.Length / Abbreviation, 1, MostEdits + 1);
        return names.Where(name => Distance(typed, name) <= mostEdits).MinBy(name => Distance(typed, name))
            ?? (begun is [var only] ? only : null);
    }

    private static string Fold(string name) =>
        string.Join(' ', name.ToLowerInvariant().Split([' ', '-', '_', '.'], StringSplitOptions.RemoveEmptyEntries));

    private static bool Begins(string typed, string name) =>
        typed.Length >= Abbreviation && name.Length >= typed.Length + LeastEnding
        && name.StartsWith(typed, StringComparison.Ordinal) && name[typed.Length..].All(char.IsLetter);

    private static bool IsSlip(string typed, string name)
    {
        string[] words = typed.Split(' '), meant = name.Split(' ');
        return words.Length == meant.Length
            ? words.Zip(meant, IsSlipInWord).All(isSlip => isSlip)
            : string.Concat(words) == string.Concat(meant);
    }

    private static bool IsSlipInWord(string typed, string word)
    {
        if (typed.Length <= Abbreviation || !typed.Where(char.IsDigit).SequenceEqual(word.Where(char.IsDigit)))
        {
            return typed == word;
        }

        int at = typed.AsSpan().CommonPrefixLength(word), edits = Distance(typed, word);
        if (edits != 1 || (typed.Length >= LongWord && at >= Stem))
        {
            return edits == 0 || (edits <= MostEdits && typed.Length >= LongWord && at >= Stem);
        }

        bool isLeftOut = typed.Length < word.Length && at > 0;
        bool isDoubled = typed.Length > word.Length && at >= Abbreviation && typed[at] == typed[at - 1];
        bool isSwapped = typed.Order().SequenceEqual(word.Order());
        bool isOtherVowel =
            typed.Length == word.Length && at > 0 && Vowels.Contains(typed[at]) && Vowels.Contains(word[at]);
        return isLeftOut || isDoubled || isSwapped || isOtherVowel;
    }

    /// <summary>Edits, where swapping two neighbours counts as one.</summary>
    private static int Distance(string a, string b)
    {
        var cost = new int[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
        {
            for (int j = 0; j <= b.Length; j++)
            {
                cost[i, j] = i == 0 || j == 0
                    ? i + j
                    : Math.Min(Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1, cost[i - 1, j - 1]
                        + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
                }
            }
        }

        return cost[a.Length, b.Length];
    }
}
