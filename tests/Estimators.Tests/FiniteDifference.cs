using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Tests;

/// <summary>The five-point rule, with its four points in the first four lanes.</summary>
internal static class FiniteDifference
{
    public static Lanes Stencil(double x, double step) =>
        Lanes.From(lane => x + (step * new[] { -2, -1, 1, 2 }[lane % 4]));

    public static double Slope(Lanes values, double step) =>
        ((8 * (values[2] - values[1])) - (values[3] - values[0])) / (12 * step);
}
