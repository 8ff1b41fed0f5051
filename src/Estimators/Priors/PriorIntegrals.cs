using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Priors;

/// <summary>
/// Moments of a prior that has none in closed form, by the trapezoid rule on a sinh scale around its mode.
/// </summary>
internal sealed class PriorIntegrals(BoundMarginal prior)
{
    // The nodes run from a millionth of a unit to a million million units from the mode.
    private const double FinestUnit = 1e-6, Spacing = 1.0 / 32;
    private const int NodesEachSide = 1344;

    // Positions in the far tails, on a plain and on a logarithmic line. At twice these, nothing overflows yet.
    private const double FarValue = 1e100, FarLogarithm = 300;

    // A logarithm that falls by less than this is level but for rounding, as that of 1/θ is.
    private const double LeastFall = 1e-7;

    private readonly Kernel kernel = prior.OnWholeLine();
    private readonly bool isFree = new Coordinate(prior.Support).IsFree;

    /// <summary>Whether the integrand still falls, far out in both tails.</summary>
    public bool HasMoment(int order) => ((double[])[-1, 1]).All(side =>
    {
        double far = side * (isFree ? FarValue : FarLogarithm);
        double outer = LogIntegrand(2 * far, order);
        return double.IsNegativeInfinity(outer) || outer < LogIntegrand(far, order) - LeastFall;
    });

    public double? Mean() => HasMoment(0) && HasMoment(1) ? Average(value => value) : null;

    public double? Variance() =>
        Mean() is double mean && HasMoment(2) ? Average(value => (value - mean) * (value - mean)) : null;

    private static IEnumerable<(double U, double Width)> Nodes(double centre) => Enumerable
        .Range(-NodesEachSide, (2 * NodesEachSide) + 1)
        .Select(i => (centre + (FinestUnit * Math.Sinh(i * Spacing)), Math.Cosh(i * Spacing)));

    private double LogIntegrand(double u, int order)
    {
        (double logDensity, double value) = At(u);
        return logDensity + (order * Math.Log(1 + Math.Abs(value)));
    }

    private double Average(Func<double, double> function)
    {
        double mode = 0;
        for (int refinement = 0; refinement < 4; refinement++)
        {
            mode = Nodes(mode).MaxBy(node => At(node.U).LogDensity).U;
        }

        double peak = At(mode).LogDensity, mass = 0, total = 0;
        foreach ((double u, double width) in Nodes(mode))
        {
            (double logDensity, double value) = At(u);
            double weight = width * Math.Exp(logDensity - peak), term = weight * function(value);
            (mass, total) = double.IsFinite(term) ? (mass + weight, total + term) : (mass, total);
        }

        return total / mass;
    }

    private (double LogDensity, double Value) At(double u)
    {
        kernel.Set(0, (Lanes)u);
        kernel.Run();
        return (kernel[0][0], kernel[1][0]);
    }
}
