using System.Globalization;
using SimFarm.Estimators.Families;
using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.Models;

/// <summary>
/// Parameters with their ranges, and the laws that they tie together. Immutable, so threads share it.
/// </summary>
internal sealed class Model
{
    public const int MaxParameters = Variable.Parameters;

    private readonly ModelLaws laws;
    private readonly Lazy<bool> hasKinks;

    /// <param name="createLaws">Is given the model as soon as its <see cref="Scope"/> stands.</param>
    public Model(
        string name,
        IReadOnlyList<Parameter> declared,
        IReadOnlyDictionary<string, double> known,
        Func<Model, ModelLaws> createLaws)
    {
        (Name, Declared, Fixed) = (name, declared, known);
        Parameters = [.. declared.Where(parameter => !known.ContainsKey(parameter.Name))];
        Variables = [.. Parameters.Select((parameter, i) => new Variable(i, parameter.Bounds))];
        Scope = known.Select(pair => (pair.Key, (Expr)pair.Value))
            .Concat(Parameters.Zip(Variables, (parameter, variable) => (parameter.Name, (Expr)variable)))
            .ToDictionary();
        laws = createLaws(this);
        TestedGroups = [.. Groups.Where(group => group.IsTested)];
        hasKinks = new(
            () => FamilyLaws.Any(
                law => (law.Family.HasNumericTails || law.IsDiscrete ? law.Given : law.LogGivenTail).Contains(part =>
                    part is Function { Op: Op.IfNegative, Order: 0, Argument: var test }
                    && test.DependsOn(law.Time)
                    && Variables.Any(test.DependsOn))));
        LawCheck.OfNames(this);
    }

    public string Name { get; }

    /// <summary>All that decides the model's numbers. Its name does not.</summary>
    public string Key => laws.Key;

    /// <summary>Every parameter, fixed or free.</summary>
    public IReadOnlyList<Parameter> Declared { get; }

    /// <summary>The ones that are not fixed. A θ has a value for each.</summary>
    public IReadOnlyList<Parameter> Parameters { get; }

    public IReadOnlyDictionary<string, double> Fixed { get; }

    public IReadOnlyList<Variable> Variables { get; }

    /// <summary>Every parameter by name, the fixed ones as constants.</summary>
    public IReadOnlyDictionary<string, Expr> Scope { get; }

    /// <summary>The names of `let` that a target may use.</summary>
    public IReadOnlyDictionary<string, Expr> Derived => laws.Derived;

    public ModelDefinition Definition => laws.Definition;

    /// <summary>
    /// Those that rows of data stand under: for each tested group the unit's, then one for each cause.
    /// </summary>
    public IReadOnlyList<Law> Laws => laws.Seen;

    /// <summary>The laws that are a family's, from which all the others are made.</summary>
    public IReadOnlyList<Law> FamilyLaws => laws.Situations;

    public IReadOnlyList<Group> Groups => laws.Groups;

    public IReadOnlyList<Group> TestedGroups { get; }

    public IReadOnlyList<Link> Links => laws.Links;

    public bool HasCauses => Definition.Causes.Count > 0;

    /// <summary>For work that has a meaning with one law only.</summary>
    public Law OnlyLaw => Laws is [Law only] ? only : throw new DefinitionException($"{Name} has several laws.");

    /// <summary>Whether the lifetimes are whole numbers. All of a model's laws are discrete, or none.</summary>
    public bool IsDiscrete => Laws[0].IsDiscrete;

    public bool HasMovingSupport => Laws.Any(law => law.HasMovingSupport);

    /// <summary>Whether a formula is in pieces whose joints move with θ.</summary>
    /// <remarks>Only the given tail shows it: the other may switch between two forms of one smooth function.</remarks>
    public bool HasKinks => hasKinks.Value;

    public CodeCache Compiled { get; } = new();

    /// <summary>The model of one family, whose parameters are the family's.</summary>
    public static Model Of(FamilyDefinition family, IReadOnlyDictionary<string, double>? @fixed = null)
    {
        @fixed ??= new Dictionary<string, double>();
        return new(
            family.Name, family.Parameters, @fixed,
            model => ModelLaws.Of(KeyOf(family, @fixed), Law.Of(family.Name, family, model.Scope)));
    }

    /// <summary>Null if the model has no such law.</summary>
    public Law? Find(Selection selection) => laws.Named.GetValueOrDefault(selection);

    /// <summary>
    /// Whether samples of this shape have terms in closed form in a table. A range with a known cause has none.
    /// </summary>
    public bool Fills(TableId table, SampleShape shape) => shape.HasFlag(table.Kind) && (!HasCauses
        || (table.Law % (1 + Definition.Causes.Count) > 0
            ? table.Kind == SampleShape.Exact
            : table.Kind != SampleShape.Exact || shape.HasFlag(SampleShape.Masked)));

    /// <summary>Throws unless every law is a distribution for some ordinary parameter values.</summary>
    public void Verify() => LawCheck.Anywhere(this);

    /// <summary>Throws unless every law is a distribution at these values.</summary>
    public void Verify(IReadOnlyList<double> theta, LawForms forms = LawForms.Plain) => LawCheck.At(this, theta, forms);

    public static string KeyOf(IEnumerable<Parameter> parameters, IReadOnlyDictionary<string, double> known) =>
        string.Join(',', parameters.Select(p => known.TryGetValue(p.Name, out double value)
            ? string.Create(CultureInfo.InvariantCulture, $"{p.Name}={value:R}")
            : $"{p.Name}:{p.Domain}{p.RangeText}"));

    private static string KeyOf(FamilyDefinition d, IReadOnlyDictionary<string, double> known)
    {
        string key =
            $"{d.CountingKey}{d.Form}({KeyOf(d.Parameters, known)};{d.Formula};{d.Lower};{d.Upper};{d.Quantile})"
            + d.PartsKey;
        return string.Concat(key.Where(c => !char.IsWhiteSpace(c)));
    }
}
