using System.Globalization;
using SimFarm.Estimators.Families;
using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Search;
using SimFarm.Scenarios.Text;
using SimFarm.Scenarios.Yaml;

namespace SimFarm.Scenarios.Sections;

/// <summary>A method's `bounds` and `start`, parsed once and bound to each cell's numbers.</summary>
internal sealed class SearchSection
{
    public const string BoundsKey = "bounds", StartKey = "start", Truth = "truth";

    public static readonly IReadOnlyList<string> Keys = [BoundsKey, StartKey];

    private readonly Model family;
    private readonly EstimatorContext context;
    private readonly Dictionary<int, (Node Node, Quantity Lower, Quantity Upper)> ranges = [];
    private readonly Dictionary<int, Quantity> starts = [];
    private readonly bool usesTruth;

    public SearchSection(Fields options, Model family, EstimatorContext context)
    {
        (this.family, this.context) = (family, context);
        BoundsText = options[BoundsKey] is { } bounds ? ReadBounds(bounds) : "";
        StartText = options[StartKey] is { } start ? ReadStart(start) : "";
        usesTruth = ranges.Values.SelectMany(range => (Quantity[])[range.Lower, range.Upper]).Concat(starts.Values)
            .SelectMany(quantity => quantity.Variables)
            .Any(name => name.StartsWith(FormulaName.TruePrefix, StringComparison.Ordinal));
    }

    /// <summary>Such as "a in [0.01, 100]", or empty.</summary>
    public string BoundsText { get; }

    /// <summary>Such as "from a=2" or "from truth", or empty.</summary>
    public string StartText { get; }

    public SearchOptions Bind(IReadOnlyDictionary<string, double> scope)
    {
        if (ranges.Count + starts.Count == 0)
        {
            return SearchOptions.None;
        }

        Dictionary<int, Bounds> bounds = ranges.Keys.ToDictionary(index => index, index => BindRange(index, scope));
        Dictionary<int, double> start =
            starts.Keys.ToDictionary(index => index, index => BindStart(index, bounds, scope));
        return new(bounds.Where(range => range.Value != family.Parameters[range.Key].Bounds).ToDictionary(), start)
        {
            UsesTruth = usesTruth,
        };
    }

    private static string Text(double number) => double.IsFinite(number)
        ? number.ToString("G10", CultureInfo.InvariantCulture)
        : number < 0 ? "-inf" : "inf";

    private static string Text(Bounds bounds) => $"[{Text(bounds.Lower)}, {Text(bounds.Upper)}]";

    private static string RangeOf(Parameter parameter) =>
        $"{parameter.Name} is {(parameter.ClosedRange is null ? $"{ParameterSection.RangeOf(parameter)}, " : "")}"
        + $"from {Text(parameter.Bounds.Lower)} to {Text(parameter.Bounds.Upper)}";

    private static Quantity ReadEnd(ScalarNode end, string what) =>
        end.TryInfinity() is { } infinity ? new Quantity(end, infinity) : Quantity.Read(end, what);

    private static bool IsTruth(Node node) => node is ScalarNode word && word.Spells(Truth);

    private string ReadBounds(Node node)
    {
        List<string> parts = [];
        foreach ((string name, int index, Node range) in ByParameter(node, BoundsKey, "[0.01, 100]"))
        {
            string what = $"a bound of {name}";
            if (range is ListNode { Items: [] } || range.AsItems($"bounds of {name}") is not [var first, var second])
            {
                throw range.Error($"the bounds of {name} need two ends, such as [0.01, 100] or [1, inf].");
            }

            (ScalarNode lower, ScalarNode upper) = (first.AsScalar(what), second.AsScalar(what));
            parts.Add($"{name} in [{lower.Text}, {upper.Text}]");
            if (index >= 0)
            {
                ranges[index] = (range, ReadEnd(lower, what), ReadEnd(upper, what));
            }
        }

        return string.Join(", ", parts);
    }

    private string ReadStart(Node node)
    {
        if (IsTruth(node))
        {
            foreach ((int index, Parameter parameter) in family.Parameters.Index())
            {
                starts[index] = TrueValue(node, parameter.Name);
            }

            return $"from {Truth}";
        }

        List<string> parts = [];
        foreach ((string name, int index, Node value) in ByParameter(node, StartKey, "2"))
        {
            string what = $"the start of {name}";
            parts.Add($"{name}={value.AsScalar(what).Text}");
            if (index >= 0)
            {
                starts[index] = IsTruth(value) ? TrueValue(value, name) : Quantity.Read(value, what);
            }
        }

        return $"from {string.Join(", ", parts)}";
    }

    private Quantity TrueValue(Node node, string name) =>
        !context.KnowsTruth ? throw node.Error($"real data have no true values. Give a start such as {{{name}: 2}}.")
        : context.Generator is { } generator ? throw node.Error(
            $"the samples come from {generator.Name.Quoted()}, so the fitted parameters have no true values. "
            + $"Give numbers, or formulas such as {FormulaName.TruePrefix}{generator.Parameters[0].Name}.")
        : Quantity.Read(new ScalarNode(FormulaName.TruePrefix + name, node.Place), $"the start of {name}");

    /// <summary>Where several families are compared, a parameter of another has the index -1.</summary>
    private List<(string Name, int Index, Node Value)> ByParameter(Node node, string key, string example)
    {
        if (node is not MapNode { Entries: [_, ..] } map)
        {
            bool takesTruth = key == StartKey && context is { KnowsTruth: true, Generator: null };
            throw node.Error($"'{key}' must name parameters, such as {{{family.Parameters[0].Name}: {example}}}"
                + (takesTruth ? $", or be '{Truth}'." : "."));
        }

        foreach (ScalarNode typed in map.Entries.Select(entry => entry.Key))
        {
            string name = typed.AsOneOf(context.ParameterNames, "parameter");
            if (family.Fixed.ContainsKey(name))
            {
                throw typed.Error($"{name} is fixed, so it takes no '{key}'.");
            }
        }

        Fields fields = Fields.Of(map, context.ParameterNames, $"'{key}'");
        List<string> own = [.. family.Parameters.Select(parameter => parameter.Name)];
        return [.. context.ParameterNames.Where(name => fields[name] is not null)
            .Select(name => (name, own.IndexOf(name), fields[name]!))];
    }

    private Bounds BindRange(int index, IReadOnlyDictionary<string, double> scope)
    {
        (Node node, Quantity lower, Quantity upper) = ranges[index];
        Parameter parameter = family.Parameters[index];
        string what = $"a bound of {parameter.Name}";
        var typed = new Bounds(lower.Evaluate(what, scope), upper.Evaluate(what, scope));
        var range = new Bounds(
            double.IsNegativeInfinity(typed.Lower) ? parameter.Bounds.Lower : typed.Lower,
            double.IsPositiveInfinity(typed.Upper) ? parameter.Bounds.Upper : typed.Upper);
        string? fault = typed.Lower > typed.Upper ? "are reversed. The lower one comes first"
            : range.Lower < parameter.Bounds.Lower || range.Upper > parameter.Bounds.Upper || range.Lower > range.Upper
                ? $"reach outside its range: {RangeOf(parameter)}"
            : range.Lower == range.Upper ? "leave nothing to search. To make a parameter known, use 'fixed'"
            : null;
        return fault is null ? range : throw node.Error($"the bounds of {parameter.Name}, {Text(typed)}, {fault}.");
    }

    private double BindStart(int index, Dictionary<int, Bounds> bounds, IReadOnlyDictionary<string, double> scope)
    {
        Parameter parameter = family.Parameters[index];
        string what = $"the start of {parameter.Name}";
        double value = starts[index].Evaluate(what, scope);
        string? fault = !parameter.Allows(value) ? $"is not inside its range: {RangeOf(parameter)}"
            : bounds.TryGetValue(index, out Bounds range) && (value < range.Lower || value > range.Upper)
                ? $"lies outside its bounds, {Text(range)}"
            : null;
        return fault is null ? value : throw starts[index].Node.Error($"{what}, {Text(value)}, {fault}.");
    }
}
