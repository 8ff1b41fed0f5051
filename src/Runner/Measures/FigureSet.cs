using System.Collections;

namespace SimFarm.SimRunner.Measures;

/// <summary>
/// The figures of one row, in a third of a dictionary's room, since a summary may have a million rows. It shows only what is
/// finite, so that neither NaN nor infinity reaches a result.
/// </summary>
/// <param name="names">Shared by all rows of a kind.</param>
/// <param name="figures">One for each name.</param>
internal sealed class FigureSet(string[] names, params (double Value, double Mcse)[] figures)
    : IReadOnlyDictionary<string, Figure>
{
    public static FigureSet Empty { get; } = new([]);

    public IEnumerable<string> Keys => names.Where(ContainsKey);

    public IEnumerable<Figure> Values => Keys.Select(name => this[name]);

    public int Count => Keys.Count();

    public Figure this[string key] => TryGetValue(key, out var figure) ? figure : throw new KeyNotFoundException(key);

    public bool ContainsKey(string key) => TryGetValue(key, out _);

    public bool TryGetValue(string key, out Figure value)
    {
        var (figure, mcse) = Array.IndexOf(names, key) is >= 0 and var index ? figures[index] : (double.NaN, double.NaN);
        value = double.IsFinite(figure) ? new Figure(figure, double.IsFinite(mcse) ? mcse : null) : default;
        return double.IsFinite(figure);
    }

    public IEnumerator<KeyValuePair<string, Figure>> GetEnumerator() =>
        Keys.Select(name => KeyValuePair.Create(name, this[name])).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
