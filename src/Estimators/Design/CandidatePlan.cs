using SimFarm.Estimators.Censoring;

namespace SimFarm.Estimators.Design;

/// <summary>A plan that records a run of consecutive failures, perhaps withdrawing units on the way.</summary>
/// <param name="First">The number of the first recorded failure, from 1.</param>
/// <param name="Removals">Null unless the plan is progressive.</param>
internal sealed record CandidatePlan(int Units, int First, int Observed, int[]? Removals = null)
{
    public int Last => First + Observed - 1;

    public string? RemovalsText => Removals is null ? null : PlanSetting.Abbreviate(Removals);

    public static CandidatePlan Progressive(int[] removals) =>
        new(removals.Length + removals.Sum(), 1, removals.Length, removals);

    public RankMixture ToMixture() =>
        Removals is null ? RankMixture.Between(First, Last) : RankMixture.Progressive(Units, Removals);

    public bool Equals(CandidatePlan? other) => other is not null
        && (Units, First, Observed) == (other.Units, other.First, other.Observed)
        && Removals.AsSpan().SequenceEqual(other.Removals);

    public override int GetHashCode() => (Removals ?? [])
        .Aggregate(HashCode.Combine(Units, First, Observed), (hash, count) => HashCode.Combine(hash, count));
}
