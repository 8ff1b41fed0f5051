using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Models;
using SimFarm.Scenarios.Sections;
using SimFarm.Scenarios.Text;

namespace SimFarm.Scenarios.Studies;

/// <summary>The laws of which a plan's time may be a quantile.</summary>
/// <param name="Group">Whose plan it is, unless all groups share it.</param>
internal sealed record TrueLaws(Model Model, IReadOnlyList<double> Theta, string? Group = null)
{
    public const string Function = "quantile";

    /// <summary>The true values under their names in formulas, and some further numbers.</summary>
    public Dictionary<string, double> ScopeWith(KeyValuePair<string, double>[] numbers)
    {
        var scope = new Dictionary<string, double>(numbers);
        var free = Model.Parameters.Select(parameter => parameter.Name).Zip(Theta, KeyValuePair.Create);
        foreach ((string name, double value) in free.Concat(Model.Fixed))
        {
            scope[FormulaName.TruePrefix + name] = value;
        }

        return scope;
    }

    /// <summary>Evaluates quantile(p) or quantile(p, group).</summary>
    public double Quantile(Syntax.Application call, IReadOnlyDictionary<string, double> scope)
    {
        if (call.Arguments is not ([_] or [_, Syntax.Name]))
        {
            throw call.Error("write quantile(p), or quantile(p, group) for one group of a model.");
        }

        double p = Formula.Evaluate(call.Arguments[0], scope);
        return p is > 0 and < 1
            ? LawOf(call).Quantile(p, Theta)
            : throw call.Error($"in quantile(p), p must lie between 0 and 1, but is {p}.");
    }

    private Law LawOf(Syntax.Application call)
    {
        if ((call.Arguments is [_, Syntax.Name named] ? named.Text : Group) is not { } name)
        {
            return Model.TestedGroups is [var only]
                ? only.Unit
                : throw call.Error("the groups share this time, so say whose quantile it is, as in "
                    + $"quantile(0.5, {Model.TestedGroups[0].Name}). Or give each group a plan of its own.");
        }

        return Keys.IndexOf(name, [.. Model.Groups.Select(group => group.Name)]) is int index
            ? Model.Groups[index].Unit
            : throw call.Error($"the model has no group {name.Quoted()}.");
    }
}
