namespace SimFarm.Estimators.Censoring;

/// <summary>
/// The rules of a test that starts all its units together. It stops at <see cref="Time"/>, but not before failure
/// <see cref="Least"/> and not after failure <see cref="Most"/>. Ranks count from 1.
/// </summary>
internal sealed record LifeTest(int Units, int Least, int Most, double Time = double.PositiveInfinity)
{
    /// <summary>The ranks whose failures are counted but not timed. Ascending.</summary>
    public IReadOnlyList<int> Missing { get; init; } = [];

    /// <summary>
    /// The survivors taken off the test at each of the first failures, as long as those come by <see cref="Time"/>.
    /// </summary>
    public IReadOnlyList<int> Withdrawals { get; init; } = [];

    public static LifeTest UntilFailure(int units, int rank) => new(units, rank, rank);

    /// <summary>
    /// The test cannot be stopped by a failure that nobody timed, so it waits for the last timed one before it.
    /// </summary>
    public LifeTest Without(IReadOnlyList<int> missing)
    {
        int least = Least;
        foreach (int rank in missing.Reverse())
        {
            least -= rank == least ? 1 : 0;
        }

        return this with { Missing = missing, Least = least, Most = double.IsFinite(Time) ? Most : least };
    }
}
