using System.Globalization;
using SimFarm.Estimators.Formulas;

namespace SimFarm.Estimators.Search;

/// <summary>What a user may tell a search, by the position of each free parameter.</summary>
/// <param name="Ranges">Closed ranges inside the parameters' own. An estimate on an end is a boundary.</param>
/// <param name="Start">With any of these, the search is one climb from there.</param>
internal sealed record SearchOptions(IReadOnlyDictionary<int, Bounds> Ranges, IReadOnlyDictionary<int, double> Start)
{
    public static SearchOptions None { get; } = new(new Dictionary<int, Bounds>(), new Dictionary<int, double>());

    /// <summary>Whether the start was made from the true θ, which every table must say.</summary>
    public bool UsesTruth { get; init; }

    /// <summary>Empty if nothing is set.</summary>
    public string Key { get; } = string.Concat(
        Ranges.OrderBy(range => range.Key)
            .Select(range => string.Create(
                CultureInfo.InvariantCulture, $" {range.Key} in [{range.Value.Lower:R}, {range.Value.Upper:R}]"))
            .Concat(Start.OrderBy(start => start.Key)
                .Select(start => string.Create(CultureInfo.InvariantCulture, $" {start.Key} from {start.Value:R}"))));

    /// <summary>What the user leaves of a parameter's own range. Null if none was set.</summary>
    public Bounds? RangeOf(int parameter, Bounds own) => Ranges.TryGetValue(parameter, out Bounds range)
        ? new(Math.Max(range.Lower, own.Lower), Math.Min(range.Upper, own.Upper))
        : null;
}
