using System.Globalization;
using SimFarm.Estimators.Models;

namespace SimFarm.Estimators.Methods;

/// <summary>What a user's estimator is told of its cell. It never holds the true θ.</summary>
/// <param name="Targets">As the file spells them.</param>
/// <param name="Key">All that could change that estimator's answers, beyond the sample and the model's key.</param>
internal sealed record CellFacts(
    IReadOnlyDictionary<string, double> Settings, IReadOnlyList<string> Targets, double Level, string Key)
{
    public static CellFacts None { get; } = new(new Dictionary<string, double>(), [], double.NaN, "");

    public static CellFacts Of(
        Model model, IEnumerable<KeyValuePair<string, double>> settings, IReadOnlyList<string> targets, double level)
    {
        var sorted = new SortedDictionary<string, double>(settings.ToDictionary(), StringComparer.Ordinal);
        IEnumerable<string> parts = model.Definition.Parts.Select(
            part => $"{part.Name}({string.Join(',', part.Names.Select(pair => $"{pair.Key}={pair.Value.Text}"))})");
        IEnumerable<string> numbers = sorted.Append(new("level", level))
            .Select(pair => string.Create(CultureInfo.InvariantCulture, $"{pair.Key}={pair.Value:R}"));
        return new(sorted.AsReadOnly(), targets, level, $"[{string.Join("; ", [.. numbers, .. targets, .. parts])}]");
    }
}
