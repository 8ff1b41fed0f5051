using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.Objectives;

/// <summary>
/// The quantiles of a law that has no formula for them, one for each failure. All rows take Halley's steps together, on
/// the support's coordinate, from the failure's own time: wherever θ fits the data, that is close.
/// </summary>
internal sealed class QuantileRoots
{
    // In ln H. The step that follows cubes the error, and so does the one in the expression.
    private const double Tolerance = 3e-3;

    // Steps this long reach far from the data. The rows that are left get a search in a bracket.
    private const int MostSteps = 8;
    private const double LongestStep = 4;

    private static readonly Variable Position = new(Inputs.Time, Bounds.Real);

    private readonly LawEvaluator evaluator;
    private readonly Coordinate coordinate;
    private readonly Kernel kernel;
    private readonly Sweep sweep;
    private Mask[] open = [];

    public QuantileRoots(Law law)
    {
        (evaluator, coordinate) = (new(law, LawForms.Safe), law.SupportCoordinate());
        kernel = new(law.Compiled.Get("quantile roots", () =>
        {
            Expr logHazard = LogHazard(law), slope = logHazard.Derivative(Position);
            return [logHazard, slope, slope.Derivative(Position)];
        }));
        sweep = new(kernel, Position.Index, 0, 1, 2);
    }

    /// <summary>
    /// The quantile as one more step from a root that was found at the present θ. The step is of the third order, so it
    /// has the quantile's first two derivatives in θ.
    /// </summary>
    public static Expr Express(Law law, Expr logHazard, Expr root, Expr bend)
    {
        Expr here = LogHazard(law);
        Expr step = (logHazard - here.Substitute(Position, root))
            / here.Derivative(Position).Substitute(Position, root);
        return TimeAt(law, root + step - (bend * step * step));
    }

    /// <param name="bends">Gets half the second derivative of ln H over the first.</param>
    public void Find(
        ReadOnlySpan<Lanes> theta,
        in Mask wanted,
        SampleTable rows,
        ReadOnlySpan<Lanes> logHazards,
        Span<Lanes> roots,
        Span<Lanes> bends)
    {
        evaluator.Set(theta);
        kernel.Set(theta);
        (coordinate.Lower, coordinate.Upper) = evaluator.Support;
        roots = roots[..rows.Rows];
        coordinate.Inverse(rows.Time.Span[..rows.Rows], roots);
        Array.Resize(ref open, Math.Max(open.Length, rows.Rows));
        Mask any = Mask.None;
        for (int row = 0; row < roots.Length; row++)
        {
            any |= open[row] = wanted & rows.Holds(row);
            roots[row] = Lanes.Select(Lanes.IsFinite(roots[row]), roots[row], 0);
        }

        for (int step = 0; step < MostSteps && any.Any; step++)
        {
            any = Step(logHazards, roots, bends);
        }

        if (any.Any)
        {
            for (int row = 0; row < roots.Length; row++)
            {
                Lanes hazard = Lanes.Select(open[row], Elementary.Exp(logHazards[row]), double.NaN);
                roots[row] = open[row].Any
                    ? Lanes.Select(open[row], coordinate.Inverse(evaluator.TimeAt(hazard)), roots[row])
                    : roots[row];
            }

            Step(logHazards, roots, bends);
            for (int row = 0; row < roots.Length; row++)
            {
                roots[row] = Lanes.Select(open[row], double.NaN, roots[row]);
            }
        }
    }

    private static Expr TimeAt(Law law, Expr position) =>
        law.SupportCoordinate().Express(position, law.Lower, law.Upper).Value;

    private static Expr LogHazard(Law law) =>
        Expr.Log(-law.Safe.LogSurvival).Substitute(law.Time, TimeAt(law, Position));

    /// <returns>The lanes with a row that is still open.</returns>
    private Mask Step(ReadOnlySpan<Lanes> logHazards, Span<Lanes> roots, Span<Lanes> bends)
    {
        sweep.Run(roots);
        ReadOnlySpan<Lanes> values = sweep[0], slopes = sweep[1], curvatures = sweep[2];
        Mask any = Mask.None;
        for (int row = 0; row < roots.Length; row++)
        {
            Lanes gap = logHazards[row] - values[row], run = 1 / slopes[row], bend = 0.5 * curvatures[row] * run;
            Lanes newton = gap * run, move = newton / Lanes.Clamp(Lanes.Fma(bend, newton, 1), 0.5, 2);
            move = coordinate.IsFree ? move : Lanes.Clamp(move, -LongestStep, LongestStep);
            roots[row] = Lanes.Select(open[row], roots[row] + move, roots[row]);
            bends[row] = Lanes.Select(open[row], bend, bends[row]);
            any |= open[row] &= !(Lanes.Abs(gap) + Lanes.Abs(bend * newton) < Tolerance);
        }

        return any;
    }
}
