using System.Runtime.CompilerServices;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Targets;

namespace SimFarm.Estimators.Design;

/// <summary>A measure of the estimates' covariance by which plans are ranked. Smaller is better.</summary>
internal sealed record Criterion(string Name, string Description, Func<Covariance, ScoreProfile, Lanes> Of)
{
    /// <summary>Gupta, Chandra, Tripathi and Wu (2024): ∫ δ′Vδ dp, which is the trace of V·∫ δδ′ dp.</summary>
    public static Criterion LogQuantileVariance { get; } = new(
        "log-quantile-variance",
        "the variance of the logarithm of a quantile, averaged over all quantiles",
        (covariance, profile) => TraceOfProduct(covariance.Matrix, profile.QuantileMoments));

    public static Criterion AOptimal { get; } = new(
        "a-optimal", "the sum of the parameters' variances", (covariance, _) => Trace(covariance.Matrix));

    public static Criterion DOptimal { get; } = new(
        "d-optimal", "the determinant of the parameters' covariance", (covariance, _) => covariance.Determinant);

    public static IReadOnlyList<Criterion> All => [LogQuantileVariance, AOptimal, DOptimal];

    /// <summary>The variance of a target's estimate, by the delta method.</summary>
    public static Criterion OfTarget(Estimand target)
    {
        var gradients = new ConditionalWeakTable<ScoreProfile, Lanes[]>();
        return new(
            target.Text,
            "the variance of its estimate",
            (covariance, profile) => covariance.Matrix.Quadratic(gradients.GetValue(profile, GradientIn)));

        Lanes[] GradientIn(ScoreProfile profile) => GradientOf(target, profile.Theta);
    }

    /// <summary>Throws where the target does not exist.</summary>
    public static Lanes[] GradientOf(Estimand target, Lanes[] theta)
    {
        var kernel = new EstimandKernel(target, order: 1);
        return (Lanes.Abs(kernel.At(theta)) > double.MaxValue).Any && target.MayDiverge
            ? throw new DefinitionException(
                $"the target '{target.Text}' "
                + (kernel.OverflowsAt(theta).Any ? "overflows" : "is divergent: it does not exist")
                + " at the planning values, or over a part of the prior. Choose another criterion, such as a quantile.")
            { Key = "criterion" }
            : [.. theta.Select((_, i) => kernel.Derivative(i))];
    }

    /// <summary>
    /// On the scale of a variance: a plan of efficiency 1/2 needs about twice the units to do as well as the best.
    /// </summary>
    public double Efficiency(double value, double best, int parameters) =>
        Math.Pow(best / value, this == DOptimal ? 1.0 / parameters : 1);

    private static Lanes Trace(LaneMatrix a)
    {
        Lanes total = 0;
        for (int i = 0; i < a.Size; i++)
        {
            total += a[i, i];
        }

        return total;
    }

    private static Lanes TraceOfProduct(LaneMatrix a, LaneMatrix b)
    {
        Lanes total = 0;
        for (int i = 0; i < a.Size; i++)
        {
            for (int j = 0; j < a.Size; j++)
            {
                total = Lanes.Fma(a[i, j], b[j, i], total);
            }
        }

        return total;
    }
}
