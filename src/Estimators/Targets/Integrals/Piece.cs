using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Samples;
using static SimFarm.Estimators.Formulas.Expr;

namespace SimFarm.Estimators.Targets;

/// <summary>
/// A stretch of a law's support on which its density is smooth, mapped onto the whole line. Its ends may move with θ,
/// and a power of the time, or of the distance to an end, becomes an exponential of the position.
/// </summary>
/// <param name="Number">Among all the pieces of one target.</param>
internal sealed record Piece(int Number, Expr Lower, Expr Upper)
{
    // Sorting breaks that move with θ takes the square of their number in operations.
    private const int MostMovingBreaks = 8;

    public static Variable Position { get; } = new(Inputs.Time, Bounds.Real);

    public bool HasLower => !SupportEnds.IsInfinite(Lower);

    public bool HasUpper => !SupportEnds.IsInfinite(Upper);

    /// <summary>Comparisons have the tables of exact times.</summary>
    public TableId Nodes => new(Number, SampleShape.Right);

    /// <summary>The two positions beyond which the integrand is extrapolated.</summary>
    public TableId Tails => new(Number, SampleShape.Left);

    /// <summary>Cuts the support above <paramref name="lower"/> wherever the density's formula changes.</summary>
    public static Piece[] Of(Law law, Expr lower, int firstNumber)
    {
        List<Expr> ends = [lower, law.Upper];
        foreach (Expr point in Breaks(law))
        {
            // Inserts it in order, whichever that is for a θ.
            ends = [lower, .. ends.Zip(
                ends.Skip(1), (a, b) => SupportEnds.Earlier(SupportEnds.Later(a, point), b)), law.Upper];
        }

        return [.. ends.Zip(ends.Skip(1)).Where(pair => !pair.First.Equals(pair.Second))
            .Select((pair, i) => new Piece(firstNumber + i, pair.First, pair.Second))];
    }

    /// <summary>The time at <see cref="Position"/>, and the logarithm of its slope.</summary>
    /// <param name="centre">With <paramref name="unit"/>, stands in for the ends that the whole line lacks.</param>
    public (Expr Time, Expr LogSlope) Map(Expr centre, Expr unit)
    {
        if (!HasLower && !HasUpper)
        {
            return (
                centre + (0.5 * unit * (Expr.Of(Op.Exp, Position) - Expr.Of(Op.Exp, -Position))),
                Log(unit) + Expr.Of(Op.Softplus, 2 * Position) - Position - Portable.Log(2));
        }

        (Expr time, Expr logSlope) = new Coordinate(HasLower, HasUpper).Express(Position, Lower, Upper);
        return (time, HasLower && HasUpper ? logSlope + Expr.Of(Op.Log, Upper - Lower) : logSlope);
    }

    private static IEnumerable<Expr> Breaks(Law law)
    {
        IEnumerable<Expr> corners =
            from choice in law.LogDensity.Functions()
            where choice.Op == Op.IfNegative && choice.Argument.DependsOn(law.Time)
            let point = Inversion.Solve(choice.Argument, 0, law.Time)
            where point is not (null or Constant { Value: double.NaN })
            select point;
        Expr[] inside = [.. law.Changes.Select(time => (Expr)time).Concat(corners).Except([law.Lower, law.Upper])];
        return inside.OfType<Constant>().Concat(inside.Where(point => point is not Constant).Take(MostMovingBreaks));
    }
}
