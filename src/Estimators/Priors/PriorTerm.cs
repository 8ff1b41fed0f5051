using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Priors;

/// <summary>The logarithm of a factor of a prior, at one θ per lane.</summary>
internal delegate Lanes LogFactor(ReadOnlySpan<Lanes> theta);

/// <summary>
/// A factor of a prior that is an integral, and so has no expression. Immutable, so threads share it.
/// </summary>
/// <param name="Key">All that decides its numbers, beyond the model.</param>
/// <param name="Parameters">Those that it depends on.</param>
/// <param name="Open">Makes an evaluator, for one thread.</param>
internal sealed record PriorTerm(string Key, IReadOnlyList<int> Parameters, Func<LogFactor> Open)
{
    /// <summary>Makes one that is quicker for many points close together, and slower for scattered ones.</summary>
    public Func<LogFactor> OpenForBulk { get; init; } = Open;
}
