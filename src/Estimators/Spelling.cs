namespace SimFarm.Estimators;

internal static class Spelling
{
    /// <summary>A sentence, with a leading space, that offers the nearest known name or else lists them all.</summary>
    public static string Hint(string typed, IEnumerable<string> known)
    {
        string[] names = [.. known];
        if (names.Length == 0)
        {
            return "";
        }

        string lower = typed.ToLowerInvariant();
        var (nearest, distance) = names.Select(name => (name, Distance(lower, name.ToLowerInvariant())))
            .MinBy(pair => pair.Item2);
        string[] longer = [.. names.Where(name => typed.Length >= 3 && name.StartsWith(lower, true, null))];
        bool isClose = distance <= Math.Max(1, Math.Min(3, typed.Length / 3)) && distance < typed.Length;
        string? guess = isClose ? nearest : longer is [var only] ? only : null;
        return guess is null ? $" Choose from {string.Join(", ", names)}." : $" Did you mean '{guess}'?";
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
