using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Methods;

/// <summary>Takes a target's posterior as weighted values that stream by.</summary>
internal interface IWeightedSums
{
    /// <param name="weights">Empty if all are 1.</param>
    void Add(ReadOnlySpan<Lanes> values, ReadOnlySpan<Lanes> weights);
}
