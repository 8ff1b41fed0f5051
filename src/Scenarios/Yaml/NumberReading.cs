using System.Text.RegularExpressions;
using SimFarm.Scenarios.Text;

namespace SimFarm.Scenarios.Yaml;

internal static partial class NumberReading
{
    /// <summary>
    /// Null if the text is no number. A point in YAML is a decimal point; 1,234 is refused as ambiguous.
    /// </summary>
    public static double? TryNumber(this ScalarNode scalar)
    {
        if (scalar.Text.Contains(',') && NumberText.IsAmbiguous(scalar.Text))
        {
            throw scalar.Error(NumberText.ExplainAmbiguity(scalar.Text));
        }

        return NumberText.TryParse(scalar.Text, out double value) ? value : null;
    }

    /// <summary>Null unless the text is an infinity, as YAML, R or a paper writes it.</summary>
    public static double? TryInfinity(this ScalarNode scalar) => !Infinity().IsMatch(scalar.Text) ? null
        : scalar.Text[0] == '-' ? double.NegativeInfinity
        : double.PositiveInfinity;

    public static double AsNumber(this Node node, string what)
    {
        ScalarNode scalar = node.AsScalar(what);
        return scalar.TryNumber() ?? throw scalar.Error(
            $"{what} must be a finite number, but is {scalar.Text.Quoted()}.{WrittenByR.Cause(scalar.Text)}");
    }

    public static decimal AsWhole(this Node node, string what, decimal minimum, decimal maximum)
    {
        string text = node.AsScalar(what).Text;
        if (!NumberText.TryParseWhole(text, out decimal value))
        {
            throw node.Error(
                NumberText.IsAmbiguous(text) ? $"{what} must be a whole number, and {NumberText.ExplainAmbiguity(text)}"
                : NumberText.TryParse(text, out double huge) && huge > (double)maximum ? PastLimit()
                : $"{what} must be a whole number, but is {text.Quoted()}.{WrittenByR.Cause(text)}");
        }

        return value < minimum ? throw node.Error($"{what} must be at least {minimum}, but is {text.Quoted()}.")
            : value > maximum ? throw node.Error(PastLimit())
            : value;

        string PastLimit() => $"{what} is {text.Quoted()}, which is past the limit of {maximum:N0}.";
    }

    /// <summary>A list of numbers, a single one, or several with commas and spaces but no brackets.</summary>
    public static IReadOnlyList<Node> AsNumberList(this Node node, string what, int limit)
    {
        if (node is ScalarNode scalar && NumberText.TryParse(scalar.Text, out _))
        {
            return [node];
        }

        IReadOnlyList<Node> items = node.AsItems($"values for {what}", limit);
        Commas.RejectMixedUse(items);
        return items;
    }

    [GeneratedRegex(@"^[-+]?(?:\.?inf|infinity|∞)$", RegexOptions.IgnoreCase)]
    private static partial Regex Infinity();
}
