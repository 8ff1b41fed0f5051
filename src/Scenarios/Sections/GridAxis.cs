using System.Globalization;
using System.Text.RegularExpressions;
using SimFarm.Scenarios.Yaml;

namespace SimFarm.Scenarios.Sections;

/// <summary>The values that one setting takes: a single one, a list, or a range, {from, to, step}.</summary>
internal static partial class GridAxis
{
    // (0.3 - 0) / 0.1 is 2.9999999999999996, and must count as three steps. Over the most steps that a range may have,
    // rounding stays below 1e-10.
    private const double StepTolerance = 1e-9;

    public static readonly IReadOnlyList<string> RangeKeys = ["from", "to", "step"];

    public static IReadOnlyList<Quantity> Read(Node node, string what, bool whole = false)
    {
        var parts = new List<IReadOnlyList<Quantity>>();
        int count = 0;
        foreach (Node item in node.AsNumberList(what, Limits.Cells))
        {
            parts.Add(AsRange(item) is { } range ? ReadRange(range, what) : [Quantity.Read(item, what, whole)]);
            count = CheckCells(count + parts[^1].Count, node.Place);
        }

        return ComputedList.Chain(parts);
    }

    /// <summary>Every combination, with the last axis changing fastest.</summary>
    public static IReadOnlyList<T[]> Cross<T>(IReadOnlyList<IReadOnlyList<T>> axes, Place place)
    {
        int count = CheckCells(axes.Aggregate(1.0, (product, axis) => product * axis.Count), place);
        return new ComputedList<T[]>(count, index =>
        {
            var point = new T[axes.Count];
            for (int i = axes.Count - 1; i >= 0; i--)
            {
                index = Math.DivRem(index, axes[i].Count, out int position);
                point[i] = axes[i][position];
            }

            return point;
        });
    }

    public static int CheckCells(double count, Place place) => count <= Limits.Cells
        ? (int)count
        : throw place.Error(
            $"this makes at least {Math.Min(count, 1e15):N0} cells, which is past the limit of {Limits.Cells:N0}.");

    /// <summary>R's 1:5 and seq(10, 50, by = 10) are ranges too.</summary>
    private static MapNode? AsRange(Node node) =>
        node is ScalarNode text && RangeInR().Match(text.Text) is { Success: true } range
        ? new MapNode(
            [.. from key in RangeKeys
                let part = range.Groups[key]
                where part.Success
                select new MapEntry(new ScalarNode(key, node.Place), text.Slice(part.Index, part.Index + part.Length))],
            node.Place)
        : node as MapNode;

    private static ComputedList<Quantity> ReadRange(Node node, string what)
    {
        Fields range = Fields.Of(node, RangeKeys, $"the range of {what}");
        double from = Quantity.ReadConstant(range.Require("from"), "'from'");
        double to = Quantity.ReadConstant(range.Require("to"), "'to'");
        double step = range["step"] is { } given ? Quantity.ReadConstant(given, "'step'") : 1;
        double steps = (to - from) / step;
        if (step == 0 || steps < 0)
        {
            throw node.Error($"steps of {step} do not lead from {from} to {to}.");
        }

        // Decimal arithmetic makes the third step of 0.1 the very number that a typed 0.3 is, so both give the same
        // cell. A common power of ten brings any range within the reach of the decimal type.
        int count = CheckCells(Math.Floor(steps + StepTolerance) + 1, node.Place);
        int power = (int)Math.Log10(Math.Max(Math.Abs(from), Math.Abs(step)));
        (decimal first, decimal increment) = (Shift(from, -power), Shift(step, -power));
        return new(count, i => new Quantity(node, Shift(first + (i * increment), power)));
    }

    private static decimal Shift(double value, int power)
    {
        string[] parts = value.ToString("E14", CultureInfo.InvariantCulture).Split('E');
        int exponent = int.Parse(parts[1], CultureInfo.InvariantCulture) + power;
        return value == 0
            ? 0
            : decimal.Parse($"{parts[0]}e{exponent}", NumberStyles.Float, CultureInfo.InvariantCulture);
    }

    private static double Shift(decimal value, int power) =>
        double.Parse(string.Create(CultureInfo.InvariantCulture, $"{value}e{power}"), CultureInfo.InvariantCulture);

    [GeneratedRegex("""
        ^(?<from>-?\d+):(?<to>-?\d+)$
        | ^seq\( (from\s*=)?(?<from>[^,=]+), \s*(to\s*=)?(?<to>[^,=]+) (, \s*(by\s*=)?(?<step>[^,=]+))? \)$
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex RangeInR();
}
