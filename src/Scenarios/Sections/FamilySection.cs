using SimFarm.Estimators;
using SimFarm.Estimators.Families;
using SimFarm.Estimators.Models;
using SimFarm.Scenarios.Text;
using SimFarm.Scenarios.Yaml;

namespace SimFarm.Scenarios.Sections;

/// <summary>A `family`, by name or by formula, before `fixed` is applied.</summary>
internal sealed class FamilySection
{
    public static readonly IReadOnlyList<string> TypedKeys =
        ["name", "parameters", "cdf", "survival", "cumulative-hazard", "support", "quantile", "pdf"];

    public static readonly IReadOnlyList<string> DomainNames = ["positive", "non-negative", "real", "unit"];

    private const string UnnamedFamily = "custom";

    private static readonly Domain[] Domains = [Domain.Positive, Domain.NonNegative, Domain.Real, Domain.Unit];

    private readonly Node node;
    private readonly Fields? typed;
    private readonly Node? formula;

    public FamilySection(Node node)
    {
        this.node = node;
        if (node is not MapNode)
        {
            Definition = FindBuiltIn(node);
            return;
        }

        typed = Fields.Of(node, TypedKeys, "a typed family");
        FamilyForm[] given = Array.FindAll(Enum.GetValues<FamilyForm>(), f => typed[FamilyDefinition.KeyOf(f)] is not null);
        FamilyForm form = given is [var only]
            ? only
            : throw node.Error("a typed family needs exactly one of 'cdf', 'survival' and 'cumulative-hazard'.");
        string key = FamilyDefinition.KeyOf(form);
        formula = typed[key]!;
        string name = typed["name"]?.AsLabel("the family's name") ?? UnnamedFamily;
        Definition = new FamilyDefinition(name, ReadParameters(typed), form, formula.AsScalar($"'{key}'").Text)
        {
            Quantile = typed["quantile"]?.AsScalar("'quantile'").Text,
            Pdf = typed["pdf"]?.AsScalar("'pdf'").Text,
        };
        if (typed["support"] is { } support)
        {
            Definition = support.AsItems("ends of the support") is [var lower, var upper]
                ? Definition with { Lower = ReadEnd(lower), Upper = ReadEnd(upper) }
                : throw support.Error("'support' needs two ends, such as [0, sigma] or [1, inf].");
        }
    }

    public FamilyDefinition Definition { get; }

    public IReadOnlyList<string> ParameterNames => [.. Definition.Parameters.Select(parameter => parameter.Name)];

    public bool IsTyped => typed is not null;

    public static string NameOf(Domain domain) => DomainNames[Array.IndexOf(Domains, domain)];

    /// <summary>
    /// Applies a `fixed` mapping. Its names must be parameters, of this family or among <paramref name="others"/>.
    /// </summary>
    public Model Define(Node? @fixed, IReadOnlyList<string>? others = null)
    {
        var known = new Dictionary<string, double>();
        if (@fixed is not null)
        {
            Fields values = Fields.Of(@fixed, others ?? ParameterNames, $"'fixed' for family {Definition.Name.Quoted()}");
            foreach (Parameter parameter in Definition.Parameters)
            {
                if (values[parameter.Name] is { } value)
                {
                    known[parameter.Name] = CheckDomain(parameter, Quantity.ReadConstant(value, parameter.Name), value);
                }
            }

            if (known.Count == Definition.Parameters.Count)
            {
                throw @fixed.Error("every parameter is fixed, so there is nothing left to estimate.");
            }
        }

        try
        {
            Model family = Model.Of(Definition, known);
            return DerivedSize.Of(family.OnlyLaw.LogDensity) <= Limits.DensityOperations
                ? family
                : throw new DefinitionException(
                    $"the density of this formula has more operations than the limit of {Limits.DensityOperations:N0}.");
        }
        catch (DefinitionException fault)
        {
            throw Locate(fault, node);
        }
    }

    /// <summary>Checks a typed formula where there is no true θ to check it at.</summary>
    public Model Verify(Model family)
    {
        try
        {
            if (IsTyped)
            {
                family.Verify();
            }

            return family;
        }
        catch (DefinitionException fault)
        {
            throw Locate(fault, node);
        }
    }

    public void Verify(Model family, IReadOnlyList<double> theta, Node thetaNode)
    {
        try
        {
            family.Verify(theta);
        }
        catch (DefinitionException fault)
        {
            throw Locate(fault, thetaNode);
        }
    }

    public static double CheckDomain(Parameter parameter, double value, Node node)
    {
        string allowed = parameter.Domain switch
        {
            Domain.Positive => "positive",
            Domain.NonNegative => "0 or more",
            Domain.Unit => "between 0 and 1",
            _ => "finite",
        };
        return parameter.Allows(value) ? value : throw node.Error($"{parameter.Name} must be {allowed}, but is {value}.");
    }

    private InputException Locate(DefinitionException fault, Node fallback) => typed is null
        ? fallback.Error(fault.Message)
        : ((fault.Key is null ? null : typed[fault.Key]) ?? formula!).Locate(fault);

    private static FamilyDefinition FindBuiltIn(Node node)
    {
        ScalarNode name = node.AsScalar("'family'");
        return name.AsEntry(FamilyCatalog.All, "built-in family");
    }

    /// <summary>A bare list of names makes them all positive.</summary>
    private static Parameter[] ReadParameters(Fields typed)
    {
        Node list = typed.Require("parameters", "{shape: positive, scale: positive}");
        Parameter[] parameters = list is MapNode map
            ? [.. map.Entries.Select(entry => ReadParameter(entry.Key, entry.Value))]
            : [.. list.AsItems("parameters").Select(name => ReadParameter(name, null))];
        if (parameters.Length is 0 or > Model.MaxParameters)
        {
            throw list.Error($"a family has at least 1 parameter, and at most the limit of {Model.MaxParameters}.");
        }

        return parameters.CountBy(parameter => parameter.Name).FirstOrDefault(name => name.Value > 1).Key is { } twice
            ? throw list.Error($"the parameter {twice.Quoted()} is given twice.")
            : parameters;
    }

    private static Parameter ReadParameter(Node name, Node? domain) => new(
        FormulaName.ReadName(name, "a parameter"),
        domain is null
            ? Domain.Positive
            : Domains[DomainNames.ToList().IndexOf(domain.AsOneOf(DomainNames, "kind of parameter"))]);

    private static string ReadEnd(Node end) => end.AsScalar("an end of the support") switch
    {
        var scalar when scalar.TryInfinity() is { } infinity => infinity < 0 ? "-inf" : "inf",
        var scalar => scalar.Text,
    };
}
