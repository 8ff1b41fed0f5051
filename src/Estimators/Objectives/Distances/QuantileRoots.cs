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
    // In ln H. The step that follows cubes the error.
    private const double Tolerance = 3e-3;

    // The first quantiles of a gamma law with a shape of 0.2 are often e¹⁰ times their failures. The rows that are left
    // after these steps get a search in a bracket, which costs far more.
    private const int MostSteps = 24;
    private const double LongestStep = 12;

    private static readonly Variable Position = new(Inputs.Time, Bounds.Real);

    // A column of no table. It holds a place while derivatives are taken.
    private static readonly SampleColumn Multiple = SampleColumn.OfCovariate(TableId.None, 0);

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

    /// <summary>Stands for the quantile in a term that is given to <see cref="Expand"/>.</summary>
    public static Expr Quantile(Law law) => TimeAt(law, Position);

    /// <summary>
    /// A term and its derivatives in θ, as the root moves with θ. They follow from those of the term plus that multiple
    /// of the root's equation which makes the sum flat in the root (Lagrange), so no quotient is differentiated.
    /// </summary>
    public static List<Expr> Expand(Law law, Expr term, Expr logHazard, Expr root, Differentiator[] by)
    {
        Expr equation = law.Safe.LogSurvival.Substitute(law.Time, Quantile(law)) + Expr.Exp(logHazard);
        (term, equation) = (term.Substitute(Position, root + Position), equation.Substitute(Position, root + Position));
        Expr run = -1 / equation.Derivative(Position).Substitute(Position, 0);
        Expr multiple = term.Derivative(Position).Substitute(Position, 0) * run;
        var atRoot = new Substitution(leaf => leaf.Equals(Position) ? 0 : leaf.Equals(Multiple) ? multiple : leaf);
        List<Expr> parts = SecondOrder.Of(term + (Multiple * equation), [.. by, new(Position)]).ConvertAll(atRoot.Of);
        Expr[] moves = [.. by.Select(one => atRoot.Of(one.Of(equation)) * run)];

        (Partials all, int x) = (Partials.Of(by.Length + 1), by.Length);
        List<Expr> terms = parts[..(1 + by.Length)];
        for (int i = 0; i < by.Length; i++)
        {
            for (int j = i; j < by.Length; j++)
            {
                terms.Add(Part(i, j) + (Part(i, x) * moves[j]) + (moves[i] * (Part(j, x) + (Part(x, x) * moves[j]))));
            }
        }

        return terms;

        Expr Part(int i, int j) => parts[all.Index(i, j)];
    }

    public void Find(
        ReadOnlySpan<Lanes> theta, in Mask wanted, SampleTable rows, ReadOnlySpan<Lanes> logHazards, Span<Lanes> roots)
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
            any = Step(logHazards, roots);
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

            Step(logHazards, roots);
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
    private Mask Step(ReadOnlySpan<Lanes> logHazards, Span<Lanes> roots)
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
            any |= open[row] &= !(Lanes.Abs(gap) + Lanes.Abs(bend * newton) < Tolerance);
        }

        return any;
    }
}
