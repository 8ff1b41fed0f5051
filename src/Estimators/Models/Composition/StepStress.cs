using SimFarm.Estimators.Formulas;
using static SimFarm.Estimators.Formulas.Expr;

namespace SimFarm.Estimators.Models;

/// <summary>
/// Stresses in a row, under cumulative exposure (Nelson, 1980): a unit enters each step at the age that has, under the
/// new stress, the survival that it has reached. A time factor then gives the tampered random variable of DeGroot and
/// Goel (1979). A hazard factor leaves the age alone, which gives the tampered failure rate of Bhattacharyya and
/// Soejoeti (1989).
/// </summary>
internal static class StepStress
{
    // An equivalent age is sought within a factor of e^32 of the age before, and bracketed to 4e-6 of its logarithm.
    private const double Reach = 32;
    private const int Halvings = 23;

    // From there two steps give the age and its first two derivatives to rounding, and the third to about 1e-5.
    private const int NewtonSteps = 2;

    public static Law Chain(string name, IReadOnlyList<Stress> steps)
    {
        CheckEnds(steps);
        List<StepEntry> entries = [StepEntry.First];
        for (int i = 1; i < steps.Count; i++)
        {
            entries.Add(Change(steps[i - 1], entries[^1], steps[i].Family));
        }

        (Stress last, StepEntry final) = (steps[^1], entries[^1]);
        Expr upper = SupportEnds.IsInfinite(last.Family.Upper)
            ? last.Family.Upper
            : final.Time + ((last.Family.Upper - final.Age) / last.TimeFactor);
        return new(name, [.. steps.Select(step => step.Family)], steps[0].Alone().Lower, upper, inputs =>
        {
            LawFormulas all = last.From(final, inputs);
            for (int i = steps.Count - 2; i >= 0; i--)
            {
                (LawFormulas own, StepEntry next) = (steps[i].From(entries[i], inputs), entries[i + 1]);
                all = new(
                    IfNegative(next.Time - inputs.Time, all.LogSurvival, own.LogSurvival),
                    IfNegative(next.Time - inputs.Time, all.LogDensity, own.LogDensity),
                    all.TimeAtHazard is { } later && own.TimeAtHazard is { } earlier
                        ? IfNegative(-next.LogSurvival - inputs.Hazard, later, earlier)
                        : null);
            }

            return all;
        })
        {
            Key = $"steps({string.Join(',', steps.Select(step => step.Family.Key))})",
            Changes = [.. entries.Skip(1).Select(entry => entry.Time).OfType<Constant>().Select(time => time.Value)],
        };
    }

    private static void CheckEnds(IReadOnlyList<Stress> steps)
    {
        double before = 0;
        foreach (Stress step in steps.SkipLast(1))
        {
            string? fault = (step.End!.Uses & (Variable.Bit(Variable.Parameters) - 1)) != 0
                    ? "must be known, but this time depends on a parameter"
                : step.End is Constant end && !(end.Value > before && double.IsFinite(end.Value))
                    ? $"must come after {before:G6}, but is at {end.Value:G6}"
                : null;
            before = fault is null ? (step.End as Constant)?.Value ?? before : throw new DefinitionException(
                $"the end of '{step.Family.Name}' {fault}.")
            {
                Subject = step.EndFormula,
            };
        }
    }

    private static StepEntry Change(Stress from, StepEntry entry, Law to)
    {
        Law law = from.Family;
        Expr age = entry.Age + (from.TimeFactor * (from.End! - entry.Time));
        Expr reached = law.LogSurvival.Substitute(law.Time, age);
        Expr equivalent = to.LogSurvival.Equals(law.LogSurvival) ? age
            : to.TimeAtHazard?.Substitute(to.Hazard, -reached) ?? AgeAt(to, reached, age);
        return new(
            from.End!,
            equivalent,
            reached,
            entry.LogSurvival + (from.HazardFactor * reached) - (from.HazardFactor * entry.LogSurvivalAtAge));
    }

    /// <summary>
    /// Solves ln S(age) = <paramref name="logSurvival"/> as an expression. Halving has no derivative in θ, and Newton's
    /// steps from its result have those of the root.
    /// </summary>
    private static Expr AgeAt(Law law, Expr logSurvival, Expr near)
    {
        Coordinate map = law.SupportCoordinate();
        var position = new Variable(Inputs.Hazard, Bounds.Real);
        Expr age = map.Express(position, law.Lower, law.Upper).Value;
        Expr reached = law.LogSurvival.Substitute(law.Time, age);
        Expr gap = Of(Op.Log, -reached) - Of(Op.Log, -logSurvival);
        Expr newton = position - (gap / gap.Derivative(position));

        // Rounding the start takes its derivative away.
        Expr root = map is { HasLower: true, HasUpper: false } ? Of(Op.Floor, Log(near)) : 0;
        for (double move = Reach / 2, halving = 0; halving < Halvings; move /= 2, halving++)
        {
            root += Of(Op.IfNegative, logSurvival - reached.Substitute(position, root), move, -move);
        }

        for (int step = 0; step < NewtonSteps; step++)
        {
            root = newton.Substitute(position, root);
        }

        return age.Substitute(position, root);
    }
}
