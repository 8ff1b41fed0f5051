using SimFarm.Estimators;
using SimFarm.Estimators.Methods;
using SimFarm.Estimators.Targets;
using SimFarm.Scenarios.Text;

namespace SimFarm.Scenarios.Studies;

/// <summary>A point estimator as people name it: by its method, and by its prior and loss where that helps.</summary>
internal sealed record EstimatorName(IReadOnlyList<string> Words)
{
    /// <summary>Without words, it fits any estimator.</summary>
    public static EstimatorName Any { get; } = new([]);

    /// <summary>
    /// The index of the first candidate that it names, or null. A label as it stands wins over a guess.
    /// </summary>
    public int? FindIn(IReadOnlyList<(string Method, string? Prior, string? Loss)> candidates)
    {
        return First((word, label) => word == label) ?? First(Spells);

        int? First(Func<string, string, bool> fits) => candidates.Index()
            .Where(one => Words.All(word => new[] { one.Item.Method, one.Item.Prior, one.Item.Loss }
                .Any(label => label is not null && fits(word, label))))
            .Select(one => (int?)one.Index).FirstOrDefault();
    }

    public override string ToString() => string.Join(", ", Words);

    private static bool Spells(string word, string label) =>
        Proper(word) == Proper(label) || Proper(word) == Proper(label.Split('(')[0]);

    private static string Proper(string term)
    {
        string head = term.Split('(')[0];
        ICatalogEntry? entry = MethodCatalog.BuiltIn.All.Spelled(head) ?? (ICatalogEntry?)LossCatalog.All.Spelled(head);

        // Folded as a key, an argument would lose its sign.
        return Keys.Fold(entry?.Name ?? head) + TypedValue.Folded(term[head.Length..]);
    }
}
