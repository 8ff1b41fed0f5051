using System.Globalization;
using SimFarm.Estimators;
using SimFarm.Estimators.Families;
using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Priors;
using SimFarm.Scenarios.Text;
using SimFarm.Scenarios.Yaml;

namespace SimFarm.Scenarios.Sections;

/// <summary>One named prior of `priors`, parsed once and bound to each cell's numbers.</summary>
internal sealed class PriorSection
{
    private const string UnnamedPrior = "prior";
    private const int MostShared = 256;

    private readonly string name;
    private readonly Node whole;
    private readonly (Parameter Parameter, Marginal Marginal, Node Node)[] marginals;
    private readonly (Formula Factor, Node Node)? joint;
    private readonly HyperpriorSection? hyperpriors;
    private readonly BoundedCache<string, Prior> shared = new(MostShared);

    private PriorSection(string name, Node node, Model family, IReadOnlyList<string> allowedNames)
    {
        (this.name, whole) = (name, node);

        // A parameter keeps its name, in any spelling, even if that is also a key.
        string[] keys = [.. PriorKeys.Names.Where(key => !allowedNames.Any(own => Keys.Fold(own) == Keys.Fold(key)))];
        Fields? fields = node is ScalarNode { IsEmpty: false } one && (family.Parameters.Count == 1 || IsJeffreys(one))
            ? null
            : Fields.Of(node, [.. allowedNames, .. keys], $"the prior {name.Quoted()}");
        if (Further(PriorKeys.Joint) is { } factor)
        {
            joint = (factor.AsFormula("a joint factor"), factor);
        }

        bool isJointAlone = joint is not null && family.Parameters.All(parameter => fields![parameter.Name] is null);
        marginals = [.. family.Parameters.Select(parameter =>
        {
            Node text = isJointAlone ? new ScalarNode("flat", node.Place)
                : fields?.Require(parameter.Name, "gamma(2, 1)") ?? node;
            return (
                parameter,
                text.Interpret(() => Marginal.Parse(text.AsScalar($"the prior of {parameter.Name}").Text)),
                text);
        })];
        hyperpriors = HyperpriorSection.Read(Further(PriorKeys.EBayes), Further(PriorKeys.Hierarchical));

        Node? Further(string key) => keys.Contains(key) ? fields?[key] : null;
    }

    private IEnumerable<string> NamesUsed =>
        marginals.SelectMany(part => part.Marginal.Names).Concat(joint?.Factor.Variables ?? []);

    /// <param name="allowedNames">The parameters of every family in the file, fixed ones included.</param>
    public static IReadOnlyList<PriorSection> Read(Node? node, Model family, IReadOnlyList<string> allowedNames)
    {
        if (node is null)
        {
            return [];
        }

        if (node is ScalarNode word && IsJeffreys(word))
        {
            return [new PriorSection(PriorCatalog.Jeffreys.Name, node, family, allowedNames)];
        }

        IReadOnlyList<MapEntry> entries = node.AsMap("'priors'").Entries;
        if (entries.Count > Limits.ListedItems)
        {
            throw node.Error($"there are more priors than the limit of {Limits.ListedItems}.");
        }

        // With a single prior, people leave out its name and start with the parameters.
        PriorSection[] sections =
            entries.Any(entry => entry.Value is ScalarNode && entry.Key.Find(allowedNames) is not null)
                ? [new PriorSection(UnnamedPrior, node, family, allowedNames)]
                : [.. entries.Select(entry =>
                    new PriorSection(entry.Key.AsLabel("a prior's name"), entry.Value, family, allowedNames))];

        // Where several families are compared, a hyperparameter may serve another family's parameter.
        foreach (PriorSection section in allowedNames.Count > family.Declared.Count ? [] : sections)
        {
            section.hyperpriors?.CheckAllAreIn([.. section.NamesUsed]);
        }

        return sections;
    }

    public Prior Bind(IReadOnlyDictionary<string, double> scope, Model model)
    {
        if (joint is null && hyperpriors is null && NamesUsed.All(scope.ContainsKey)
            && marginals.All(part => part.Marginal.JeffreysFactors == 0))
        {
            return new(
                name,
                [.. marginals.Select(part => part.Node.Interpret(() => part.Marginal.Bind(part.Parameter, scope)))]);
        }

        // These take integrals to make, so cells that agree in the numbers used share them.
        string numbers = string.Join(' ', NamesUsed.Concat(hyperpriors?.NamesUsed ?? []).Where(scope.ContainsKey)
            .Select(used => string.Create(CultureInfo.InvariantCulture, $"{used}={scope[used]:R}")));
        return shared.Get(
            $"{model.Key} {numbers}", () => BindAnew(new Dictionary<string, double>(scope), model, numbers));
    }

    private static bool IsJeffreys(ScalarNode word) => PriorCatalog.All.Spelled(word.Text) == PriorCatalog.Jeffreys;

    private Prior BindAnew(Dictionary<string, double> scope, Model model, string numbers)
    {
        (string Name, BoundMarginal Prior)[] hyper = hyperpriors?.Bind(scope, [.. NamesUsed]) ?? [];
        Prior prior = hyperpriors is { AveragesEstimates: true } && hyper is not []
            ? Expected(scope, model, hyper, numbers)
            : Build(scope, model, hyper);
        string?[] remarks =
        [
            marginals[0].Marginal.JeffreysFactors > 0 ? PriorCatalog.JeffreysRemark : null,
            joint is var (factor, _) ? $"with the further factor {factor.Text}" : null,
            hyperpriors?.Remark,
        ];
        return prior with { Remarks = [.. remarks.OfType<string>()] };
    }

    private Prior Expected(
        Dictionary<string, double> scope, Model model, (string Name, BoundMarginal Prior)[] hyper, string numbers)
    {
        string typed = string.Join(
            "; ",
            [.. marginals.Select(part => part.Marginal.Text), joint?.Factor.Text, numbers,
                .. hyper.Select(one => $"{one.Name}~{one.Prior.Key}")]);
        var expectation = new Expectation(
            typed.Replace(" ", "", StringComparison.Ordinal),
            [.. hyper.Select(one => one.Prior)],
            values => Build(
                hyper.Zip(values, (one, value) => KeyValuePair.Create(one.Name, value)).Concat(scope)
                    .DistinctBy(pair => pair.Key).ToDictionary(),
                model,
                []));
        return new(name, [.. marginals.Select(
            part => BoundMarginal.RangeOnly(part.Parameter, Bounds.Real, part.Marginal.Text))])
        {
            Expectation = expectation,
        };
    }

    private Prior Build(Dictionary<string, double> scope, Model model, (string, BoundMarginal)[] hyperparameters)
    {
        Expr? logJoint =
            joint is var (factor, node) ? node.Interpret(() => PriorBuilder.LogOf(factor, model, scope)) : null;
        try
        {
            return new PriorBuilder(model, [.. marginals.Select(part => part.Marginal)], scope, hyperparameters)
                .Build(name, logJoint);
        }
        catch (DefinitionException fault)
        {
            throw (Array.Find(marginals, part => part.Parameter.Name == fault.Key).Node ?? whole).Locate(fault);
        }
    }
}
