using SimFarm.Estimators;
using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Outcomes;
using SimFarm.Estimators.Targets;
using SimFarm.Scenarios;
using SimFarm.Scenarios.Descriptions;

namespace SimFarm.SimRunner.Describing;

/// <param name="Name">In CSV and JSON.</param>
/// <param name="Heading">In a table.</param>
internal sealed record LawProperty(string Name, string Heading, Formula Formula)
{
    public static IReadOnlyList<LawProperty> Moments { get; } =
    [
        .. ((string[])["mean", "variance", "sd", "cv", "skewness", "kurtosis"])
            .Select(name => new LawProperty(name, name, Formula.Parse($"{name}()"))),
    ];

    public static IReadOnlyList<LawProperty> Others { get; } =
    [
        new("q1", "Q1", Formula.Parse("quantile(0.25)")),
        new("median", "median", Formula.Parse("quantile(0.5)")),
        new("q3", "Q3", Formula.Parse("quantile(0.75)")),
        new("entropy", "entropy", Formula.Parse("entropy()")),
    ];
}

internal readonly record struct PropertyValue(double Value, Status Status)
{
    public static PropertyValue Of(EstimandKernel kernel, Lanes[] theta)
    {
        double value = kernel.At(theta)[0];
        return new(value, double.IsFinite(value) ? Status.Ok
            : double.IsNaN(value) ? Status.NotConverged
            : kernel.OverflowsAt(theta)[0] ? Status.OutOfRange
            : Status.Divergent);
    }
}

/// <summary>One law of a model at one θ.</summary>
/// <param name="Part">Its group, cause and step. Empty for a family alone.</param>
internal sealed record DescribedLaw(
    DescribedPoint Point, string Part, Law Law, IReadOnlyDictionary<LawProperty, PropertyValue> Values)
{
    public LawShape Shape { get; } = LawShape.Of(Law, Point.Theta);

    /// <summary>The parameters and swept numbers.</summary>
    public IEnumerable<KeyValuePair<string, double>> Settings =>
        Point.Model.Parameters.Select(parameter => parameter.Name).Zip(Point.Theta, KeyValuePair.Create)
            .Concat(Point.Sweep);

    public string HazardShape => Shape.Turns switch
    {
        [] => "constant",
        [-1, 1] => "bathtub",
        [1, -1] => "unimodal",
        { Count: > 4 } => "irregular",
        var turns => string.Join('-', turns.Select(turn => turn > 0 ? "increasing" : "decreasing")),
    };
}

/// <summary>Everything that `describe` found, in no particular format.</summary>
/// <param name="Asked">The user's own targets.</param>
internal sealed record LawFindings(string Name, IReadOnlyList<LawProperty> Asked, IReadOnlyList<DescribedLaw> Laws)
{
    private static readonly Dictionary<string, double> NoNumbers = [];

    public Model Model => Laws[0].Point.Model;

    public bool HasParts => Laws.Any(law => law.Part.Length > 0);

    public IEnumerable<LawProperty> Properties => [.. LawProperty.Moments, .. LawProperty.Others, .. Asked];

    public static LawFindings Of(Description description)
    {
        LawProperty[] asked =
            [.. description.Targets.Select(target => new LawProperty(target.Text, target.Text, target))];
        LawProperty[] all = [.. LawProperty.Moments, .. LawProperty.Others, .. asked];
        DescribedLaw[] laws =
        [
            .. from points in description.Points.GroupBy(point => point.Model)
               from part in PartsOf(points.Key)
               let kernels = all.ToDictionary(property => property, property => Bind(property, points.Key, part.Law))
               from point in points
               let theta = Lanes.Broadcast(point.Theta)
               select new DescribedLaw(
                   point,
                   part.Name,
                   part.Law,
                   kernels.ToDictionary(pair => pair.Key, pair => PropertyValue.Of(pair.Value, theta))),
        ];
        return laws.Length > 0 ? new(description.Name, asked, laws) : throw new InputException(
            "each row of the data has a law of its own. Add a group with 'tested: false' and a value for each column.");
    }

    private static EstimandKernel Bind(LawProperty property, Model model, Law law)
    {
        try
        {
            return new(new Estimand(property.Formula, model, NoNumbers, law: law), order: 0);
        }
        catch (DefinitionException fault)
        {
            throw new InputException($"{property.Formula.Text}: {fault.Message}");
        }
    }

    /// <summary>In each group: the unit's law, each cause's, and the unit's under each step's stress alone.</summary>
    private static IEnumerable<(string Name, Law Law)> PartsOf(Model model) =>
        from units in model.Groups
        where !(units.IsTested && model.Laws[units.FirstLaw].VariesByRow)
        let whole = new Selection(units.Name.Length > 0 ? units.Name : null, null, null)
        from selection in model.Definition.Causes.Select(cause => whole with { Cause = cause.Name }).Prepend(whole)
            .Concat(model.Definition.Steps.Select(step => whole with { Step = step.Name }))
        let law = model.Find(selection)
        where law is not null
        let name = string.Join(", ", new[] { selection.Group, selection.Cause, selection.Step }.OfType<string>())
        select (name.Length == 0 && model.Definition.Parts.Any() ? "unit" : name, law);
}
