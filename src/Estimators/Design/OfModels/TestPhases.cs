using SimFarm.Estimators.Censoring;

namespace SimFarm.Estimators.Design;

/// <summary>
/// Before its earliest end, up to its time, and after that, a <see cref="LifeTest"/> runs exactly as long as a
/// progressive test without a clock would: one that waits for its most, its planned, or its least failures.
/// </summary>
internal sealed class TestPhases(LifeTest test)
{
    private readonly RankMixture early = Until(test, test.Most), planned = Until(test, test.Planned);
    private readonly RankMixture late = Until(test, test.Least);

    /// <summary>Whether that is so, which takes withdrawals that depend neither on the clock nor on chance.</summary>
    public static bool Describe(LifeTest test) => test is { Missing: [], RandomWithdrawals: null }
        && (double.IsInfinity(test.WithdrawsUntil) || test.MostWithdrawn == 0);

    public RankMixture At(bool isBeforeEarliest, bool isBeforeTime) =>
        isBeforeEarliest ? early : isBeforeTime ? planned : late;

    private static RankMixture Until(LifeTest test, int failures)
    {
        int[] removals = [.. test.Withdrawals.Take(test.Planned - 1).Concat(Enumerable.Repeat(0, failures))
            .Take(failures - 1)];
        return removals.Sum() == 0
            ? RankMixture.Between(1, failures)
            : RankMixture.Progressive(test.Units, [.. removals, test.Units - failures - removals.Sum()]);
    }
}
