using System.Runtime.CompilerServices;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Posteriors;

namespace SimFarm.Estimators.Methods;

/// <summary>
/// Compares draws with the survey of the posterior's region. Draws alone cannot show a tail that they never reached.
/// </summary>
internal static class TailCoverage
{
    // About the tail that a 95% interval leaves out.
    private const double ShareOfSide = 0.05;

    // The survey may be wrong by a factor of two, and so may a sound chain by chance.
    private const double Slack = 5;

    // A smaller tail moves no limit, and a sound chain may well miss it.
    private const double LeastShare = 0.005;

    // A chain's neighbouring draws tell little more than one of them.
    private const int EnoughDraws = 1000;

    /// <summary>The lanes in which some tail of some parameter has far too few draws.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Mask Misses(Draws draws, Posterior posterior)
    {
        ReadOnlySpan<Lanes> weights = draws.Weights;
        int stride = weights.IsEmpty ? Math.Max(1, draws.Count / EnoughDraws) : 1;
        Mask missed = Mask.None;
        for (int axis = 0; axis < posterior.Dimension; axis++)
        {
            (RidgeMarginal lower, RidgeMarginal upper) = (posterior.Region.Below[axis], posterior.Region.Above[axis]);
            Lanes low = posterior.Surface.Space.Coordinates[axis].Value(lower.Beyond(ShareOfSide));
            Lanes high = posterior.Surface.Space.Coordinates[axis].Value(upper.Beyond(ShareOfSide));
            Lanes total = 0, below = 0, above = 0;
            ReadOnlySpan<Lanes> values = draws.Of(axis);
            for (int i = 0; i < values.Length; i += stride)
            {
                Lanes weight = weights.IsEmpty ? 1 : weights[i];
                total += weight;
                below += Lanes.Select(values[i] <= low, weight, 0);
                above += Lanes.Select(values[i] >= high, weight, 0);
            }

            Lanes unit = ShareOfSide / (lower.Mass + upper.Mass);
            missed |= IsShort(below / total, unit * lower.Mass) | IsShort(above / total, unit * upper.Mass);
        }

        return missed;
    }

    private static Mask IsShort(in Lanes seen, in Lanes expected) => expected > LeastShare & Slack * seen < expected;
}
