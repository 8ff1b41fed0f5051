using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Targets;

namespace SimFarm.Estimators.Design;

/// <summary>A model's criteria at one θ. For one thread.</summary>
internal sealed class PointCriterion(ModelInformation information, Covariance covariance)
{
    private readonly IReadOnlyList<double> theta = information.Theta;
    private readonly Dictionary<string, double[]> weights = [];

    public ModelInformation Information => information;

    /// <summary>The value is NaN if there is a flaw. One that underflows still counts in an average.</summary>
    public (double Value, Flaw? Flaw) Of(Aim aim, Information known)
    {
        for (int entry = 0; entry < known.Matrix.Length; entry++)
        {
            covariance.Matrix[entry / theta.Count, entry % theta.Count] = known.Matrix[entry];
        }

        bool isSingular = covariance.Invert()[0];
        double value = aim.Named == Criterion.DOptimal
            ? covariance.Determinant[0]
            : WeightsOf(aim).Select((weight, entry) =>
                weight * covariance.Matrix[entry / theta.Count, entry % theta.Count][0]).Sum();
        Flaw? flaw = !Array.TrueForAll(known.Matrix, double.IsFinite) ? Flaw.Overflow
            : isSingular ? Flaw.Singular
            : double.IsFinite(value) && value >= 0 ? null : Flaw.Overflow;
        return (flaw is null ? value : double.NaN, flaw);
    }

    /// <summary>The criterion is the sum of the covariance's entries with these weights.</summary>
    private double[] WeightsOf(Aim aim)
    {
        string key = aim.Target?.Key ?? aim.Name;
        return weights.GetValueOrDefault(key) ?? (weights[key] = aim.Target is { } target ? OuterGradient(target)
            : aim.Named == Criterion.AOptimal ? Identity()
            : MeanQuantileMoments());
    }

    private double[] Identity() => [.. theta.SelectMany((_, i) => theta.Select((_, j) => i == j ? 1.0 : 0))];

    private double[] MeanQuantileMoments()
    {
        double[][] each = [.. ModelAssessor.LawsOfInterest(information.Model).Select(information.QuantileMoments)];
        return [.. each[0].Select((_, entry) => each.Average(moments => moments[entry]))];
    }

    private double[] OuterGradient(Estimand target)
    {
        double[] gradient =
            [.. Criterion.GradientOf(target, Lanes.Broadcast(theta)).Select(slope => slope[0])];
        return [.. gradient.SelectMany(a => gradient.Select(b => a * b))];
    }
}
