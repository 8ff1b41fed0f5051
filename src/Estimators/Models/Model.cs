using System.Globalization;
using SimFarm.Estimators.Families;
using SimFarm.Estimators.Formulas;

namespace SimFarm.Estimators.Models;

/// <summary>Parameters with their ranges, and the laws that they tie together. Immutable, so threads share it.</summary>
internal sealed class Model
{
    public const int MaxParameters = Variable.Parameters;

    /// <param name="createLaws">Is given the model as soon as its <see cref="Scope"/> stands.</param>
    public Model(
        string name,
        string key,
        IReadOnlyList<Parameter> declared,
        IReadOnlyDictionary<string, double> known,
        Func<Model, IReadOnlyList<Law>> createLaws)
    {
        (Name, Key, Declared, Fixed) = (name, key, declared, known);
        Parameters = [.. declared.Where(parameter => !known.ContainsKey(parameter.Name))];
        Variables = [.. Parameters.Select((parameter, i) => new Variable(i, parameter.Bounds))];
        Scope = known.Select(pair => (pair.Key, (Expr)pair.Value))
            .Concat(Parameters.Zip(Variables, (parameter, variable) => (parameter.Name, (Expr)variable)))
            .ToDictionary();
        Laws = createLaws(this);
        LawCheck.OfNames(this);
    }

    public string Name { get; }

    /// <summary>All that decides the model's numbers. Its name does not.</summary>
    public string Key { get; }

    /// <summary>Every parameter, fixed or free.</summary>
    public IReadOnlyList<Parameter> Declared { get; }

    /// <summary>The ones that are not fixed. A θ has a value for each.</summary>
    public IReadOnlyList<Parameter> Parameters { get; }

    public IReadOnlyDictionary<string, double> Fixed { get; }

    public IReadOnlyList<Variable> Variables { get; }

    /// <summary>Every parameter by name, the fixed ones as constants.</summary>
    public IReadOnlyDictionary<string, Expr> Scope { get; }

    public IReadOnlyList<Law> Laws { get; }

    /// <summary>For work that has a meaning with one law only.</summary>
    public Law OnlyLaw => Laws is [Law only] ? only : throw new DefinitionException($"{Name} has several laws.");

    public bool HasMovingSupport => Laws.Any(law => law.HasMovingSupport);

    public CodeCache Compiled { get; } = new();

    /// <summary>The model of one family, whose parameters are the family's.</summary>
    public static Model Of(FamilyDefinition family, IReadOnlyDictionary<string, double>? @fixed = null)
    {
        @fixed ??= new Dictionary<string, double>();
        return new(
            family.Name, KeyOf(family, @fixed), family.Parameters, @fixed,
            model => [new Law(family.Name, family, model.Scope)]);
    }

    /// <summary>Throws unless every law is a distribution for some ordinary parameter values.</summary>
    public void Verify() => LawCheck.Anywhere(this);

    /// <summary>Throws unless every law is a distribution at these values.</summary>
    public void Verify(IReadOnlyList<double> theta) => LawCheck.At(this, theta);

    private static string KeyOf(FamilyDefinition d, IReadOnlyDictionary<string, double> known)
    {
        IEnumerable<string> parameters = d.Parameters.Select(p => known.TryGetValue(p.Name, out double value)
            ? string.Create(CultureInfo.InvariantCulture, $"{p.Name}={value:R}")
            : $"{p.Name}:{p.Domain}");
        string key = $"{d.Form}({string.Join(',', parameters)};{d.Formula};{d.Lower};{d.Upper};{d.Quantile})";
        return string.Concat(key.Where(c => !char.IsWhiteSpace(c)));
    }
}
