using SimFarm.Estimators.Families;
using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Search;

/// <summary>
/// A part of a law with a place of its own on the time axis, such as one population of a mixture or one term of an
/// additive hazard.
/// </summary>
/// <param name="Parameter">The one that places it.</param>
/// <param name="Shape">The one that sets its width, if any.</param>
/// <param name="Widening">How the logarithm of that one moves when the width grows by a factor e.</param>
internal sealed record Component(int Parameter, ParameterRole Role, int? Shape, double Widening)
{
    /// <summary>Of the law that has the most.</summary>
    public static Component[] Of(Model model, Symmetry symmetry, IEnumerable<Law> laws) => laws
        .Select(law => Enumerable.Range(0, model.Parameters.Count)
            .Where(i => law.LogSurvival.DependsOn(model.Variables[i]))
            .Where(i => symmetry.FollowsOrigin ? symmetry.Roles[i].Shift != 0 : symmetry.Roles[i].IsPlace)
            .Select(i => Around(i, model, law, symmetry)).ToArray())
        .MaxBy(components => components.Length)!;

    /// <summary>
    /// Whether a family has several places that give its likelihood rival peaks. Two need a term each: in the inverse
    /// Gaussian both have a unit of time, but they act as one. A linear hazard has such terms, but its ℓ is concave.
    /// </summary>
    public static bool AreRivals(Model model, Symmetry symmetry, Law law)
    {
        Variable[] places = [.. Of(model, symmetry, [law]).Select(one => model.Variables[one.Parameter])];
        if (places is not [Variable a, Variable b])
        {
            return places.Length > 2;
        }

        return places.Any(theta => places.Any(law.LogSurvival.Derivative(theta).DependsOn))
            && law.Given.Contains(part => HasTerm(part, a, b) && HasTerm(part, b, a));

        bool HasTerm(Expr whole, Variable own, Variable other) => whole.Parts.Any(term =>
            term.DependsOn(own) && !term.DependsOn(other) && (term.DependsOn(law.Time) || term.DependsOn(law.Hazard)));
    }

    /// <param name="position">From the data's centre, in ln x or, for a location, in spreads.</param>
    /// <param name="logWidth">Against that of all the data.</param>
    public void Place(Prospect prospect, double position, double logWidth, double[] start)
    {
        (Frame frame, int lane) = (prospect.Frame, prospect.Lane);
        if (Shape is int shape)
        {
            start[shape] = (logWidth < -1 ? 0 : start[shape]) + (Widening * logWidth);
        }

        double move = Role.Scaling, unit = frame.Units[Parameter][lane];
        foreach ((int by, double multiple) in Role.ScalingBy)
        {
            double growth = Elementary.Exp(start[by])[0];
            move += multiple * Elementary.Exp(frame.Offsets[by][lane])[0] * growth;
            unit *= frame.IsSheared(Parameter) && by == Role.ScalingBy[0].Parameter ? 1 + growth : 1;
        }

        start[Parameter] = Role.Shift != 0 ? Role.Shift * position : move * position / unit;
    }

    /// <summary>
    /// The shape is the other parameter in the smallest part of the formula that has one beside the time.
    /// </summary>
    private static Component Around(int place, Model model, Law law, Symmetry symmetry)
    {
        Variable[] shapes = [.. model.Variables.Where(theta =>
            model.Parameters[theta.Index].Domain == Families.Domain.Positive
            && (symmetry.FollowsOrigin
                ? symmetry.Roles[theta.Index].Shift == 0
                : !symmetry.Roles[theta.Index].IsPlace))];
        Expr part = law.LogSurvival;
        while (part.Parts.FirstOrDefault(Holds) is { } inner)
        {
            part = inner;
        }

        ParameterRole? role =
            shapes.Where(part.DependsOn).ToArray() is [Variable only] ? symmetry.Roles[only.Index] : null;
        return new(
            place,
            symmetry.Roles[place],
            role is null ? null : shapes.First(part.DependsOn).Index,
            role is null ? 0 : role.Widening != 0 ? role.Widening : role.Scaling != 0 ? role.Scaling : -1);

        bool Holds(Expr inner) =>
            inner.DependsOn(law.Time) && inner.DependsOn(model.Variables[place]) && shapes.Any(inner.DependsOn);
    }
}
