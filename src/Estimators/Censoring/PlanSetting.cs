using System.Globalization;

namespace SimFarm.Estimators.Censoring;

/// <summary>A plan's setting as results show it and, where that can be spelled in several ways, its content.</summary>
internal sealed record PlanSetting(string Name, object Shown, string? Content = null)
{
    /// <summary>The name of its column, where the user chose another than its own.</summary>
    public string? Heading { get; init; }

    /// <summary>The user's name for its value.</summary>
    public string? Label { get; init; }

    /// <summary>Whether the other settings settle it, so that it is no part of a plan's key.</summary>
    public bool IsImplied { get; init; }

    public string Column => Heading ?? Name;

    public string Key => string.Create(CultureInfo.InvariantCulture, $"{Name}={Content ?? Shown}");

    /// <summary>Writes a run of three or more as the literature does: 5, 0*13, 10.</summary>
    public static string Abbreviate(IReadOnlyList<int> counts)
    {
        var parts = new List<string>();
        for (int start = 0, length; start < counts.Count; start += length)
        {
            for (length = 1; start + length < counts.Count && counts[start + length] == counts[start];)
            {
                length++;
            }

            parts.AddRange(length < 3 ? Enumerable.Repeat($"{counts[start]}", length) : [$"{counts[start]}*{length}"]);
        }

        return $"[{string.Join(", ", parts)}]";
    }
}
