using SimFarm.Estimators;
using SimFarm.Estimators.Families;
using SimFarm.Estimators.Models;
using SimFarm.Scenarios.Text;
using SimFarm.Scenarios.Yaml;

namespace SimFarm.Scenarios.Sections;

/// <summary>The `parameters` of a family or a model, with their ranges.</summary>
internal static class ParameterSection
{
    public static readonly IReadOnlyList<string> DomainNames = ["positive", "non-negative", "real", "unit"];

    private static readonly Domain[] Domains = [Domain.Positive, Domain.NonNegative, Domain.Real, Domain.Unit];

    /// <summary>As it is typed.</summary>
    public static string RangeOf(Parameter parameter) =>
        parameter.RangeText ?? DomainNames[Array.IndexOf(Domains, parameter.Domain)];

    public static double CheckDomain(Parameter parameter, double value, Node node) =>
        parameter.Allows(value)
            ? value
            : throw node.Error($"{parameter.Name} must be {parameter.Range}, but is {value}.");

    /// <summary>A bare list of names makes them all positive.</summary>
    /// <param name="owner">"family" or "model".</param>
    /// <param name="nodes">Is told where each parameter stands.</param>
    public static Parameter[] Read(Node list, string owner, Dictionary<object, Node>? nodes = null)
    {
        (Node Name, Node? Domain)[] entries = list is MapNode map
            ? [.. map.Entries.Select(entry => (entry.Key, entry.Value))]
            : [.. list.AsItems("parameters").Select(name => (name, (Node?)null))];
        Parameter[] parameters = [.. entries.Select(entry => ReadParameter(entry.Name, entry.Domain))];
        if (parameters.Length is 0 or > Model.MaxParameters)
        {
            throw list.Error($"a {owner} has at least 1 parameter, and at most the limit of {Model.MaxParameters}.");
        }

        foreach ((Parameter parameter, (Node name, _)) in parameters.Zip(entries))
        {
            nodes?.Add(parameter, name);
        }

        return parameters.CountBy(parameter => parameter.Name).FirstOrDefault(name => name.Value > 1).Key is { } twice
            ? throw list.Error($"the parameter {twice.Quoted()} is given twice.")
            : parameters;
    }

    private static Parameter ReadParameter(Node name, Node? range)
    {
        string text = FormulaName.ReadName(name, "a parameter");
        if (range is not ListNode list)
        {
            return new(text, range is null
                ? Domain.Positive
                : Domains[DomainNames.ToList().IndexOf(range.AsOneOf(DomainNames, "kind of parameter"))]);
        }

        string what = $"an end of the range of {text}";
        double[] ends =
            [.. list.Items.Select(end => end.AsScalar(what).TryInfinity() ?? Quantity.ReadConstant(end, what))];
        return ends is [var lower, var upper] && lower < upper
            ? Parameter.Within(text, lower, upper)
            : throw range.Error($"the range of {text} needs a lower and a higher end, such as [-1, 1] or [1, inf].");
    }
}
