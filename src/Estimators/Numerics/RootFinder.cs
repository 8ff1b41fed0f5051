namespace SimFarm.Estimators.Numerics;

/// <summary>
/// The value and slope of an increasing function. Only the lanes that are still searching need be right.
/// </summary>
internal delegate Lanes Increasing(in Lanes x, in Mask searching, out Lanes slope);

/// <summary>
/// Newton's method inside a bracket, which it halves whenever a step would leave it or gains too little.
/// </summary>
internal static class RootFinder
{
    // Halving alone brings a bracket of 1e12 down to rounding in about 100 steps, and at least every other step gains
    // as much.
    private const int MostSteps = 200;

    // Two units in the last place of a double.
    private const double Resolution = 4e-16;

    /// <param name="tolerance">
    /// Of the function's value. One more step follows, so the error is about its square.
    /// </param>
    /// <param name="resolution">A move smaller than this share of the argument ends the search too.</param>
    /// <returns>
    /// An end of the bracket where the function has no root inside. NaN counts as beyond the root, seen from the start.
    /// </returns>
    public static Lanes Solve(
        Increasing function, in Lanes start, Lanes lower, Lanes upper, double tolerance, Mask searching,
        double resolution = Resolution)
    {
        Lanes x = Lanes.Clamp(start, lower, upper), lastMove = double.PositiveInfinity, moveBefore = lastMove;
        for (int step = 0; step < MostSteps && searching.Any; step++)
        {
            Lanes value = function(x, searching, out Lanes slope);
            Mask isAbove = value > 0 | (Lanes.IsNaN(value) & x > start);
            upper = Lanes.Select(isAbove, x, upper);
            lower = Lanes.Select(isAbove, lower, x);

            Lanes newton = x - (value / slope);
            Mask isClose = Lanes.Abs(value) < tolerance;
            Mask trusted = newton >= lower & newton <= upper & (isClose | Lanes.Abs(newton - x) < 0.5 * moveBefore);

            // A wrong slope can make a step vanish far from the root.
            Mask vanishes = Lanes.Abs(newton - x) <= resolution * Lanes.Abs(x) & !(Lanes.Abs(value) < 100 * tolerance);
            trusted &= Lanes.IsFinite(slope) & !vanishes;
            Lanes next = Lanes.Select(trusted, newton, Lanes.Select(isClose, x, 0.5 * (lower + upper)));
            (moveBefore, lastMove) = (lastMove, Lanes.Abs(next - x));
            x = Lanes.Select(searching, next, x);
            searching &= !isClose & lastMove > resolution * Lanes.Abs(x);
        }

        return x;
    }
}
