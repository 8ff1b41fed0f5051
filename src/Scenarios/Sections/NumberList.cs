using System.Globalization;
using System.Text.RegularExpressions;
using SimFarm.Scenarios.Yaml;

namespace SimFarm.Scenarios.Sections;

/// <summary>A list of numbers or formulas. As in a list of counts, 0*4 is four zeros.</summary>
internal sealed partial class NumberList
{
    private readonly string what;
    private readonly Quantity[] values;

    public NumberList(Node node, string name)
    {
        what = $"each of the {name}";
        values = [.. node.AsItems($"values of {name}").Select(item => item.AsScalar(what)).SelectMany(item =>
            Repeat().Match(item.Text) is { Success: true, Groups: [_, var number, var times] }
                ? Enumerable.Repeat(
                    Quantity.Read(item.Slice(0, number.Length), what),
                    int.Parse(times.Value, CultureInfo.InvariantCulture))
                : [Quantity.Read(item, what)])];
    }

    /// <param name="prepare">Is applied to each value first.</param>
    public double[] Evaluate(IReadOnlyDictionary<string, double> scope, Func<Quantity, Quantity>? prepare = null) =>
        Array.ConvertAll(values, value => (prepare?.Invoke(value) ?? value).Evaluate(what, scope));

    [GeneratedRegex(@"^([0-9.]+) *[*×] *([1-9][0-9]{0,2})$")]
    private static partial Regex Repeat();
}
