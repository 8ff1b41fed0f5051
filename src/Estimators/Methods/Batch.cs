using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Outcomes;
using SimFarm.Estimators.Samples;
using SimFarm.Estimators.Targets;

namespace SimFarm.Estimators.Methods;

/// <summary>The samples of consecutive replications, one per lane. This is all that a method sees.</summary>
/// <param name="Plan">What drew them, if that is known.</param>
/// <param name="First">The replication in lane 0.</param>
internal sealed record Batch(Data Samples, Plan? Plan, StreamKey Streams, long First, CancellationToken Cancel)
{
    /// <summary>
    /// Set when every lane holds the same real sample. Only lane 0 is read then, a method may take more care, and it
    /// leaves its diagnostics here.
    /// </summary>
    public Diagnostics? OneSample { get; init; }

    /// <summary>How many lanes will be read. A method may leave the others undone.</summary>
    public int Count { get; init; } = Lanes.Count;

    /// <summary>Stands for the plan where a real sample is repeated unit by unit.</summary>
    public Lazy<RowPlan?>? RowPlan { get; init; }

    /// <summary>A target's MLE, if a balanced loss needs it.</summary>
    public Func<Target, Lanes> MleOf { get; init; } = _ => double.NaN;

    public void Rekey(RandomLanes random, string purpose) => random.Rekey(Streams.With(purpose), First);
}

/// <summary>A density on a grid of ascending values.</summary>
internal sealed record DensityCurve(double[] Values, double[] Densities);

internal sealed class Diagnostics
{
    /// <summary>Standard errors or posterior standard deviations, by target.</summary>
    public Dictionary<int, (double Value, Cautions Cautions)> Deviations { get; } = [];

    /// <summary>By parameter, chain and draw, after the burn-in.</summary>
    public double[][][]? Chains { get; set; }

    /// <summary>Of importance weights.</summary>
    public double? EffectiveSize { get; set; }

    /// <summary>Each parameter's posterior density.</summary>
    public DensityCurve[]? Marginals { get; set; }
}
