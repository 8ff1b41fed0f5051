using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Censoring;

/// <summary>
/// The rules of a test that starts all its units together. With X[j] the j-th failure, it stops at
/// max(X[Least], min(max(X[Planned], Earliest), Time)). Ranks count from 1.
/// </summary>
/// <param name="Units">Or the groups, if <see cref="GroupSize"/> is above 1. So do all other counts.</param>
internal sealed record LifeTest(int Units, int Least, int Planned, double Time = double.PositiveInfinity)
{
    /// <summary>The test runs on to this time if its planned failure comes sooner.</summary>
    public double Earliest { get; init; } = double.NegativeInfinity;

    /// <summary>The ranks whose failures are counted but not timed. Ascending.</summary>
    public IReadOnlyList<int> Missing { get; init; } = [];

    /// <summary>The survivors taken off the test at each failure before the planned one.</summary>
    public IReadOnlyList<int> Withdrawals { get; init; } = [];

    /// <summary>In place of <see cref="Withdrawals"/>.</summary>
    public RandomRemovals? RandomWithdrawals { get; init; }

    /// <summary>Nobody is withdrawn at a failure after this time.</summary>
    public double WithdrawsUntil { get; init; } = double.PositiveInfinity;

    /// <summary>So many units form a group, which leaves the test whole at its first failure.</summary>
    public int GroupSize { get; init; } = 1;

    public bool IsProgressive => Withdrawals.Count > 0 || RandomWithdrawals is not null;

    /// <summary>Before the test stops.</summary>
    public int MostWithdrawn => RandomWithdrawals is null ? Withdrawals.Take(Planned - 1).Sum() : Units - Planned;

    /// <summary>The most failures that the test can see.</summary>
    public int Most => !double.IsFinite(Earliest) ? Planned
        : RandomWithdrawals is null && WithdrawsUntil >= Earliest ? Units - MostWithdrawn
        : Units;

    public static LifeTest UntilFailure(int units, int rank) => new(units, rank, rank);

    /// <summary>Whether the test still runs when the failure of this rank comes at this time.</summary>
    public bool Sees(int rank, double time) => rank <= Least || time <= (rank <= Planned ? Time : Earliest);

    /// <summary>
    /// When the test stops, if it has seen so many failures and the next is too late. A planned failure that nobody
    /// timed cannot stop it, since that would give the time away.
    /// </summary>
    public double StopAfter(int failures, double last) =>
        Math.Max(last, failures < Planned || Missing.Contains(Planned) ? Time : Earliest);

    /// <summary>Settles how many are to leave at each failure before the planned one.</summary>
    public void DrawWithdrawals(RandomLanes random, LaneBuffer into)
    {
        into.Reserve(Planned);
        Span<Lanes> counts = into.Span[..(Planned - 1)];
        RandomWithdrawals?.Draw(random, Units - Planned, counts);
        for (int i = 0; RandomWithdrawals is null && i < counts.Length; i++)
        {
            counts[i] = i < Withdrawals.Count ? Withdrawals[i] : 0;
        }
    }

    /// <summary>How many are withdrawn if the failure of this rank comes at this time.</summary>
    /// <param name="drawn">As <see cref="DrawWithdrawals"/> left it.</param>
    public int WithdrawnAt(int rank, double time, LaneBuffer drawn, int lane) =>
        IsProgressive && rank < Planned && time <= WithdrawsUntil ? (int)drawn[rank - 1][lane] : 0;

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

        return this with { Missing = missing, Least = least, Planned = double.IsFinite(Time) ? Planned : least };
    }
}
