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
    /// name wins over an alias, so that a new alias never hides a user's own method.
    /// </summary>
    public static T? Spelled<T>(this IReadOnlyList<T> catalog, string typed) where T : class, ICatalogEntry
    {
        if (catalog.Named(typed) is { } exact)
        {
            return exact;
        }

        string wanted = Squeeze(typed);
        return catalog.FirstOrDefault(entry => Squeeze(entry.Name) == wanted)
            ?? catalog.FirstOrDefault(entry => entry.Aliases.Any(alias => Squeeze(alias) == wanted));
    }

    private static string Squeeze(string name) =>
        string.Concat(name.Where(c => c is not (' ' or '-' or '_'))).ToUpperInvariant();
}
