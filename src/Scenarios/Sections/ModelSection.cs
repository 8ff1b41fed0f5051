using System.Text.RegularExpressions;
using SimFarm.Estimators;
using SimFarm.Estimators.Families;
using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Models;
using SimFarm.Scenarios.Text;
using SimFarm.Scenarios.Yaml;

namespace SimFarm.Scenarios.Sections;

/// <summary>
/// A `family` with the keys that make a model of it, before `fixed` and a cell's numbers are applied.
/// </summary>
internal sealed partial class ModelSection
{
    public static readonly IReadOnlyList<string> Keys = ["parameters", "let", "groups", "causes", "steps"];

    private static readonly Dictionary<string, double> NoNumbers = [];

    private readonly PartSection parts = new();
    private readonly List<FamilySection> families;
    private readonly Place place;

    /// <param name="keys">The mapping that holds <see cref="Keys"/>.</param>
    /// <param name="family">Of the parts that name none of their own.</param>
    /// <param name="targets">Whose formulas may use the names of `let`.</param>
    public ModelSection(Fields keys, FamilySection? family, Node? targets = null)
    {
        Definition = new(family?.Definition)
        {
            Parameters = keys["parameters"] is { } listed
                ? ParameterSection.Read(listed, "model", parts.Nodes)
                : [],
            Let = parts.ReadLet(keys["let"]),
            Groups = parts.ReadGroups(keys["groups"]),
            Causes = parts.ReadCauses(keys["causes"]),
            Steps = parts.ReadSteps(keys["steps"]),
        };
        if (family is null && !Definition.Parts.Any())
        {
            keys.Require("family", "weibull");
        }

        families = [.. parts.Families.Prepend(family).OfType<FamilySection>()];
        place = Keys.Select(key => keys[key]).LastOrDefault(node => node is not null)?.Place ?? keys.Place;
        if (Definition.Situations.Skip(Limits.ModelLaws).Any())
        {
            throw place.Error($"the groups, causes and steps make more laws than the limit of {Limits.ModelLaws}.");
        }

        Names = Interpret(() => new ModelNames(Definition));
        CheckNames(targets);
    }

    public ModelDefinition Definition { get; }

    public ModelNames Names { get; }

    /// <summary>Fixed ones included.</summary>
    public IReadOnlyList<string> ParameterNames => [.. Names.Parameters.Select(parameter => parameter.Name)];

    /// <summary>Empty for a model of one sample.</summary>
    public IReadOnlyList<string> TestedGroups =>
        [.. Definition.Groups.Where(group => group.IsTested).Select(group => group.Name)];

    public static ModelSection Read(Fields file) =>
        new(file, file["family"] is { } family ? new FamilySection(family) : null, file["targets"]);

    /// <summary>The words of some formulas, as names are spelled.</summary>
    public static IEnumerable<string> WordsIn(Node? node) =>
        (node?.Scalars() ?? []).SelectMany(scalar => Word().Matches(scalar.Text))
            .Select(word => Estimators.Names.Normalize(word.Value));

    /// <summary>
    /// Reads `fixed`. Its names must be parameters, of this model or among <paramref name="others"/>.
    /// </summary>
    public Dictionary<string, double> ReadFixed(Node? node, IReadOnlyList<string>? others = null)
    {
        var known = new Dictionary<string, double>();
        if (node is null)
        {
            return known;
        }

        string owner = Definition is { IsOneFamily: true, Family: { } only }
            ? $"family {only.Name.Quoted()}"
            : "the model";
        Fields values = Fields.Of(node, others ?? ParameterNames, $"'fixed' for {owner}");
        foreach (Parameter parameter in Names.Parameters)
        {
            if (values[parameter.Name] is { } value)
            {
                known[parameter.Name] =
                    ParameterSection.CheckDomain(parameter, Quantity.ReadConstant(value, parameter.Name), value);
            }
        }

        return known.Count < Names.Parameters.Count
            ? known
            : throw node.Error("every parameter is fixed, so there is nothing left to estimate.");
    }

    /// <param name="numbers">A cell's swept numbers.</param>
    /// <param name="definition">This section's, once the data have added their columns to it.</param>
    public Model Define(
        IReadOnlyDictionary<string, double> known,
        IReadOnlyDictionary<string, double>? numbers = null,
        ModelDefinition? definition = null) => Interpret(() =>
    {
        Model model = ModelBuilder.Build(definition ?? Definition, known, numbers ?? NoNumbers);
        return model.FamilyLaws.FirstOrDefault(law => DerivedSize.Of(law.LogDensity) > Limits.DensityOperations)
            is { } large
            ? throw new DefinitionException(
                $"the density of this formula has more operations than the limit of {Limits.DensityOperations:N0}.")
            {
                Subject = large.Family,
            }
            : model;
    });

    /// <summary>Checks the typed formulas where there is no true θ to check them at.</summary>
    public Model Verify(Model model) => Interpret(() =>
    {
        foreach (FamilyDefinition family in families.Where(family => family.IsTyped)
            .Select(family => family.Definition))
        {
            // Ordinary values of a model's parameters may be extreme ones of the family's, so it is checked alone.
            bool standsAlone = !FamilyNames.Outside(family).Any();
            (Definition.IsOneFamily ? model : standsAlone ? Model.Of(family) : null)?.Verify();
        }

        return model;
    });

    public void Verify(Model model, IReadOnlyList<double> theta, Node thetaNode)
    {
        try
        {
            model.Verify(theta);
        }
        catch (DefinitionException fault)
        {
            throw Locate(fault, thetaNode.Place);
        }
    }

    /// <summary>Throws if even a test that shows everything leaves some parameters open.</summary>
    public void CheckIdentifiable(Model model, IReadOnlyList<IReadOnlyList<double>> thetas) =>
        CheckIdentified(model, thetas, [.. model.TestedGroups.Select(_ => View.Everything)], null);

    /// <summary>Throws if the data that a test can show leave some parameters open, at each of the given θ.</summary>
    /// <param name="blamed">The plan, or else the model is blamed.</param>
    public void CheckIdentified(
        Model model, IReadOnlyList<IReadOnlyList<double>> thetas, IReadOnlyList<View> views, Place? blamed)
    {
        // A family alone is taken as it is, and its fits say what they meet.
        if (Definition.IsOneFamily || Undetermined(views) is not [_, ..] names)
        {
            return;
        }

        bool isPlansFault = blamed is not null && Undetermined([.. views.Select(_ => View.Everything)]) is [];
        string effect = names.Count == 1
            ? $"{names[0].Quoted()}: nothing that the test shows depends on it"
            : $"{names.Select(name => name.Quoted()).Listed()}: they can change together without changing what "
                + "the test shows";
        throw isPlansFault
            ? blamed!.Value.Error($"this plan cannot identify {effect}. " + (views.All(view => view.ShowsCauses)
                ? "Let the test run longer, or fix a parameter."
                : "Mask fewer causes, or fix a parameter."))
            : place.Error($"no sample can identify {effect}. Fix one, or test at more levels.");

        IReadOnlyList<string> Undetermined(IReadOnlyList<View> shown) =>
            thetas.Select(theta => Identification.FindUndetermined(model, theta, shown))
                .TakeWhile(found => found.Count > 0)
                .ToArray() is var all && all.Length == thetas.Count ? all[0] : [];
    }

    private void CheckNames(Node? targets)
    {
        if (Interpret(() => Names.FindUnused(WordsIn(targets))) is var (name, formula))
        {
            string[] meant = [.. Definition.Situations.SelectMany(one => one.Family.Parameters).Select(p => p.Name)
                .Concat(Names.Open).Append(Part.TimeFactor).Append(Part.HazardFactor).Distinct().Except([name])];
            string hint = Spelling.Hint(name, meant);
            throw parts.Nodes[formula].Error($"nothing uses {name.Quoted()}.{(hint.EndsWith('?') ? hint : "")}");
        }

        if (Definition.Parameters.FirstOrDefault(parameter => Definition.Let.Names.ContainsKey(parameter.Name))
            is { } twice)
        {
            throw parts.Nodes[twice].Error($"{twice.Name.Quoted()} is a parameter, but 'let' also gives it a formula.");
        }
    }

    private T Interpret<T>(Func<T> step)
    {
        try
        {
            return step();
        }
        catch (DefinitionException fault)
        {
            throw Locate(fault, null);
        }
    }

    private InputException Locate(DefinitionException fault, Place? theta)
    {
        if (fault.Subject is { } subject && parts.Nodes.TryGetValue(subject, out Node? node))
        {
            return node.Locate(fault);
        }

        FamilySection? family = Definition.IsOneFamily
            ? families[0]
            : families.Find(one => fault.Subject is Parameter parameter
            ? one.Definition.Parameters.Contains(parameter)
            : one.Holds(fault.Subject));
        return family?.Locate(fault, theta) ?? (theta ?? place).Error(fault.Message);
    }

    [GeneratedRegex(@"[\p{L}_]\w*")]
    private static partial Regex Word();
}
