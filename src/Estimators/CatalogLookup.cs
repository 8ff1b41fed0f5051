namespace SimFarm.Estimators;

internal static class CatalogLookup
{
    public static IEnumerable<string> Spellings(this ICatalogEntry entry) => entry.Aliases.Prepend(entry.Name);

    public static IEnumerable<string> Spellings(this IEnumerable<ICatalogEntry> catalog) =>
        catalog.SelectMany(Spellings);

    /// <summary>The entry of exactly this name, as results hold it.</summary>
    public static T? Named<T>(this IEnumerable<T> catalog, string name) where T : class, ICatalogEntry =>
        catalog.FirstOrDefault(entry => entry.Name == name);

    /// <summary>
    /// Takes aliases too, and ignores case, spaces, hyphens and underscores, so "Burr XII" and "Type II" are found. A
    /// name wins over an alias, so that a new alias never hides a user's own method. An alias of one letter is a
    /// symbol, and keeps its case: h(t) is the hazard, and H(t) is not.
    /// </summary>
    public static T? Spelled<T>(this IReadOnlyList<T> catalog, string typed) where T : class, ICatalogEntry
    {
        if (catalog.Named(typed) is { } exact)
        {
            return exact;
        }

        string wanted = Squeeze(typed);
        return catalog.FirstOrDefault(entry => Squeeze(entry.Name) == wanted)
            ?? catalog.FirstOrDefault(entry => entry.Aliases.Any(
                alias => alias.Length == 1 ? alias == typed : Squeeze(alias) == wanted));
    }

    /// <summary>For a dictionary in which every spelling of an entry is the same key.</summary>
    public static IEqualityComparer<string> SameEntry<T>(this IReadOnlyList<T> catalog) where T : class, ICatalogEntry
    {
        string Proper(string? typed) => catalog.Spelled(typed ?? "")?.Name ?? typed ?? "";

        return EqualityComparer<string>.Create(
            (one, other) => Proper(one) == Proper(other), typed => Proper(typed).GetHashCode(StringComparison.Ordinal));
    }

    private static string Squeeze(string name) =>
        string.Concat(name.Where(c => c is not (' ' or '-' or '_'))).ToUpperInvariant();
}
