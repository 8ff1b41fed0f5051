using SimFarm.Estimators;
using SimFarm.Scenarios.Text;
using SimFarm.Scenarios.Yaml;

namespace SimFarm.Scenarios.Sections;

internal static class CatalogReading
{
    /// <summary>The entry that a node names in any of its spellings. An error offers the proper names.</summary>
    public static T AsEntry<T>(this Node node, IReadOnlyList<T> catalog, string what) where T : class, ICatalogEntry =>
        (node is ScalarNode typed ? catalog.Named(typed.Text) ?? catalog.Spelled(Keys.Fold(typed.Text)) : null)
        ?? catalog.Named(node.AsOneOf([.. catalog.Select(entry => entry.Name)], what))!;
}
