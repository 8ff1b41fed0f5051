using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Models;

namespace SimFarm.Estimators.Targets;

internal enum Unseen
{
    /// <summary>The failure of a given rank in this sample.</summary>
    Censored,

    /// <summary>One unit that was running at the stop.</summary>
    Survivor,

    /// <summary>The failure of a given rank among new units.</summary>
    Future,

    /// <summary>The failure of a given rank among the units that were withdrawn at one failure.</summary>
    Withdrawn,

    /// <summary>A later record of this series.</summary>
    Record,
}

/// <summary>A failure time that has not been seen.</summary>
internal sealed class Prediction(string text, Unseen kind, int rank, int units) : Target(text)
{
    private const int MostUnits = 1_000_000;

    public Unseen Kind => kind;

    public int Rank => rank;

    /// <summary>The size of a future sample.</summary>
    public int Units => units;

    /// <summary>The failure at which its units were withdrawn, counted from 1. Otherwise 0.</summary>
    public int Stage { get; private init; }

    /// <summary>Finds the same law in the model that draws the samples.</summary>
    public required Selection Selection { get; init; }

    public required Law Law { get; init; }

    public required Group Group { get; init; }

    public override Bounds Bounds => Law.Time.Bounds;

    public override string Key =>
        $"{kind}({rank}, {(Stage > 0 ? Stage : units)}){Law.Key}"
        + $"{(Group.IsTested && Group.FirstLaw > 0 ? Group.FirstLaw : "")}";

    /// <summary>Null if the formula names no prediction.</summary>
    public static Prediction? Read(
        Formula formula, Model model, IReadOnlyDictionary<string, double> scope, string? label = null)
    {
        (string text, Syntax syntax) = (label ?? formula.Text, formula.Syntax);
        string? name = (syntax as Syntax.Application)?.Function ?? (syntax as Syntax.Name)?.Text;
        if (name is null || model.Scope.ContainsKey(name) || model.Derived.ContainsKey(name)
            || KindNamed(name) is not { Unseen: var kind } entry)
        {
            return null;
        }

        (Call call, Selection selection) = LawChoice.Split(model, Call.From(syntax), entry.Arguments.Length);
        double[] counts = call.Bind(entry.Arguments, scope);
        if (counts.Any(count => !double.IsInteger(count) || count is < 1 or > MostUnits))
        {
            throw call.Error($"the arguments of {call.Name} must be whole numbers from 1 to {MostUnits:N0}.");
        }

        (Law law, Group group) = LawChoice.Resolve(model, selection, call);
        if (kind != Unseen.Future && (!group.IsTested || law != group.Unit))
        {
            throw call.Error($"{call.Name} is a unit of the sample, so it takes a tested group and no cause or step.");
        }

        (int rank, int units) = counts switch
        {
            [_, var k] when kind == Unseen.Withdrawn => ((int)k, 1),
            [var k, var m] when k > m => throw call.Error($"in future(k, m), k = {k} is more than the m = {m} units."),
            [var k] when kind == Unseen.Censored && scope.TryGetValue("n", out double n) && k > n =>
                throw call.Error($"in censored(k), k = {k} is more than n = {n}."),
            [var k, var m] => ((int)k, (int)m),
            [var k] => ((int)k, 1),
            _ => (1, 1),
        };
        return new(text, kind, rank, units)
        {
            Selection = selection with { Group = group.Name.Length > 0 ? group.Name : null },
            Stage = kind == Unseen.Withdrawn ? (int)counts[0] : 0,
            Law = law,
            Group = group,
        };
    }

    public override double? Truth(Model source, IReadOnlyList<double> theta) => null;

    private static PredictionKind? KindNamed(string name) => TargetCatalog.All.OfType<PredictionKind>()
        .FirstOrDefault(entry => entry.Spellings().Contains(name, StringComparer.OrdinalIgnoreCase));
}
