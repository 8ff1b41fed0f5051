using SimFarm.Estimators;
using SimFarm.Estimators.Families;
using SimFarm.Estimators.Models;
using SimFarm.Scenarios.Text;
using SimFarm.Scenarios.Yaml;

namespace SimFarm.Scenarios.Sections;

/// <summary>A `family`, by name or by formula.</summary>
internal sealed class FamilySection
{
    public static readonly IReadOnlyList<string> TypedKeys =
    [
        "name", "parameters", "cdf", "survival", "cumulative-hazard", "hazard", "support", "quantile", "pdf",
        "baseline", "let", GeneratorSection.Key, .. DiscreteKeys.All,
    ];

    private const string UnnamedFamily = "custom";

    private readonly Node node;
    private readonly Fields? typed;
    private readonly Node? formula;
    private readonly FamilySection? baseline;
    private readonly PartSection let = new();

    public FamilySection(Node node)
    {
        this.node = node;
        if (node is not MapNode)
        {
            Definition = FindBuiltIn(node);
            return;
        }

        typed = Fields.Of(node, TypedKeys, "a typed family");
        if (typed[DiscreteKeys.Discretize] is { } whole)
        {
            var continuous = new FamilySection(whole);
            Definition = DiscreteKeys.WholePartOf(continuous.Definition, typed);
            (typed, formula, baseline, let) =
                (continuous.typed, continuous.formula, continuous.baseline, continuous.let);
            return;
        }

        baseline = typed["baseline"] is { } inner ? new(inner) : null;
        if (typed[GeneratorSection.Key] is { } generator)
        {
            typed.Require("baseline", "weibull");
            (formula, Definition) = (generator, GeneratorSection.Read(typed, baseline!.Definition));
        }
        else
        {
            Definition = ReadFormulas(typed);
            formula = typed[Definition.FormulaKey]!;
        }

        Definition = typed["name"] is { } name
            ? Definition with { Name = name.AsLabel("the family's name") }
            : Definition;
        if (typed["support"] is { } support)
        {
            Definition = support.AsItems("ends of the support") is [var lower, var upper]
                ? Definition with { Lower = ReadEnd(lower), Upper = ReadEnd(upper) }
                : throw support.Error("'support' needs two ends, such as [0, sigma] or [1, inf].");
        }

        CheckNames(typed);
        Definition = baseline is { Definition.IsDiscrete: true }
            ? formula.Interpret(() => DiscreteKeys.OnDiscreteBaseline(Definition))
            : Definition;
    }

    public FamilyDefinition Definition { get; }

    public bool IsTyped => typed is not null;

    /// <summary>
    /// A built-in family is sound, so a fault in it lies with <paramref name="theta"/>, if there is one.
    /// </summary>
    public InputException Locate(DefinitionException fault, Place? theta) =>
        baseline is not null && baseline.Holds(fault.Subject) ? baseline.Locate(fault, theta)
        : typed is null ? (theta ?? node.Place).Error(fault.Message)
        : (let.Nodes.GetValueOrDefault(fault.Subject ?? this)
            ?? (fault.Key is null ? null : typed[fault.Key]) ?? formula!)
            .Locate(fault);

    /// <summary>
    /// Whether the subject of a fault is this family, a formula of its `let`, or the same of a baseline.
    /// </summary>
    public bool Holds(object? subject) => ReferenceEquals(Definition, subject) || let.Nodes.ContainsKey(subject ?? this)
        || baseline?.Holds(subject) == true;

    /// <summary>Beside another formula, a pdf is only checked, and a quantile only saves time.</summary>
    private static FamilyForm FormOf(Fields typed, Node node) =>
        Array.FindAll(Enum.GetValues<FamilyForm>(), form => typed[FamilyDefinition.KeyOf(form)] is not null) switch
        {
            [] => throw node.Error(
                "a typed family needs one of 'cdf', 'survival', 'cumulative-hazard', 'hazard', 'pdf', 'quantile' "
                + "and 'pmf'."),
            [var one, var other and not (FamilyForm.Pdf or FamilyForm.Quantile), ..] => throw node.Error(
                $"a typed family takes '{FamilyDefinition.KeyOf(one)}' or "
                + $"'{FamilyDefinition.KeyOf(other)}', not both."),
            [var first, ..] => first,
        };

    private FamilyDefinition ReadFormulas(Fields keys)
    {
        FamilyForm form = FormOf(keys, node);
        string key = FamilyDefinition.KeyOf(form);
        Parameter[] own = baseline is not null && keys["parameters"] is null
            ? []
            : ParameterSection.Read(keys.Require("parameters", "{shape: positive, scale: positive}"), "family");
        var family = new FamilyDefinition(
            UnnamedFamily,
            [.. baseline?.Definition.Parameters ?? [], .. own],
            form,
            keys[key]!.AsScalar($"'{key}'").Text)
        {
            Counting = DiscreteKeys.ReadCounting(keys, form),
            Quantile = keys["quantile"]?.AsScalar("'quantile'").Text,
            Pdf = form == FamilyForm.Pdf ? null : keys["pdf"]?.AsScalar("'pdf'").Text,
            Let = let.ReadLet(keys["let"]).Names,
            Baseline = baseline?.Definition,
        };
        return baseline is null ? family
            : form == FamilyForm.Quantile
                ? throw keys[key]!.Error("a quantile function has no x, so it cannot use the G of a baseline.")
            : family with { Lower = FamilyDefinition.Inherited, Upper = FamilyDefinition.Inherited };
    }

    private void CheckNames(Fields keys)
    {
        string[] names = [.. Definition.Parameters.Select(parameter => parameter.Name)];
        string[] ofBaseline = baseline is null || Definition.Generator is not null
            ? []
            : [FamilyNames.BaselineCdf, FamilyNames.BaselineDensity];
        string? fault = names.Length > Model.MaxParameters
            ? $"with its baseline's, the family has {names.Length} parameters, past the limit of {Model.MaxParameters}."
            : names.CountBy(name => name).FirstOrDefault(name => name.Value > 1).Key is { } twice
                ? $"the family has a parameter {twice.Quoted()} already. Choose another name."
            : names.Intersect(ofBaseline).FirstOrDefault() is { } taken
                ? $"a parameter cannot be called {taken.Quoted()} here, "
                    + "since G and g are the baseline's cdf and density."
            : null;
        if (fault is not null)
        {
            throw (keys["parameters"] ?? keys["baseline"]!).Error(fault);
        }

        string[] arguments = Definition.Quantile is null ? [FamilyNames.Time] : [FamilyNames.Time, FamilyNames.Chance];
        (string? blamed, fault) = Definition.Let.Keys.Intersect([.. names, .. ofBaseline, .. arguments])
            .FirstOrDefault() is { } known
            ? (known, $"{known.Quoted()} has a meaning already, so 'let' cannot give it a formula.")
            : FamilyNames.Circle(Definition) is { } circle
                ? (circle[0], $"the definition of '{circle[0]}' is circular: {string.Join(" needs ", circle)}.")
            : FamilyNames.Unused(Definition) is { } idle ? (idle, $"nothing uses {idle.Quoted()}.")
            : (null, null);
        if (blamed is not null)
        {
            throw let.Nodes[Definition.Let[blamed]].Error(fault!);
        }
    }

    private static FamilyDefinition FindBuiltIn(Node node)
    {
        ScalarNode name = node.AsScalar("'family'");
        return name.AsEntry(FamilyCatalog.WithDiscrete, "built-in family");
    }

    private static string ReadEnd(Node end) => end.AsScalar("an end of the support") switch
    {
        var scalar when scalar.TryInfinity() is { } infinity => infinity < 0 ? "-inf" : "inf",
        var scalar => scalar.Text,
    };
}
