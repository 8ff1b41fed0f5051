using System.Collections;

namespace SimFarm.SimRunner.Measures;

/// <summary>
/// The values of one row, in a third of a dictionary's room, since a summary may have a million rows. It shows only
/// what is finite, so that neither NaN nor infinity reaches a result.
/// </summary>
/// <param name="names">Shared by all rows of a kind.</param>
/// <param name="numbers">One for each name.</param>
internal sealed class MeasureValues(string[] names, params (double Value, double Mcse)[] numbers)
    : IReadOnlyDictionary<string, MeasureValue>
{
    public static MeasureValues Empty { get; } = new([]);

    public IEnumerable<string> Keys => names.Where(ContainsKey);

    public IEnumerable<MeasureValue> Values => Keys.Select(name => this[name]);

    public int Count => Keys.Count();

    public MeasureValue this[string key] =>
        TryGetValue(key, out var measured) ? measured : throw new KeyNotFoundException(key);

    /// <summary>Some values with one added or replaced.</summary>
    public static MeasureValues With(
        IReadOnlyDictionary<string, MeasureValue> values, string name, (double Value, double Mcse) number)
    {
        var others = values.Where(pair => pair.Key != name).ToList();
        return new(
            [.. others.Select(pair => pair.Key), name],
            [.. others.Select(pair => (pair.Value.Value, pair.Value.Mcse ?? double.NaN)), number]);
    }

    public bool ContainsKey(string key) => TryGetValue(key, out _);

    public bool TryGetValue(string key, out MeasureValue value)
    {
        var (measured, mcse) =
            Array.IndexOf(names, key) is >= 0 and var index ? numbers[index] : (double.NaN, double.NaN);
        value = double.IsFinite(measured) ? new MeasureValue(measured, double.IsFinite(mcse) ? mcse : null) : default;
        return double.IsFinite(measured);
    }

    public IEnumerator<KeyValuePair<string, MeasureValue>> GetEnumerator() =>
        Keys.Select(name => KeyValuePair.Create(name, this[name])).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
