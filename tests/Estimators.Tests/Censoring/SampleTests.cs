using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.Tests.Censoring;

public class SampleTests
{
    [Fact]
    public void FromRanks_PutsMissingRanksBetweenTheirNeighbours()
    {
        Sample sample = Sample.FromRanks([1, 2, 2, 5], [3, 6, 8, 9], n: 12);
        Assert.Equal(
            [Observation.Before(1, 2), Observation.At(1), new(1, 2, 2), Observation.At(2, 3),
                Observation.At(5), Observation.After(5, 3)],
            sample.Observations);
        Assert.Equal("multiply(n=12; missing=[1, 2, 4, 5, 7, 10, 11, 12])", sample.Plan.Key);
    }

    [Fact]
    public void FromRemovals_CensorsAtEachFailure()
    {
        Sample sample = Sample.FromRemovals([1, 2, 3], [2, 0, 1]);
        Assert.Equal(
            [Observation.At(1), Observation.After(1, 2), Observation.At(2), Observation.At(3), Observation.After(3)],
            sample.Observations);
        Assert.Equal("progressive(n=6; removals=[2, 0, 1])", sample.Plan.Key);
    }

    [Theory]
    [InlineData(0, 0, "complete(n=2)")]
    [InlineData(2, 3, "type-2(n=5; r=2)")]
    [InlineData(2.5, 3, "type-1(n=5; time=2.5)")]
    [InlineData(1.5, 3, null)]
    public void Plan_IsEvidentOnlyWhenSurvivorsLeaveAtTheEnd(double leaveAt, int survivors, string? expected) =>
        Assert.Equal(
            expected,
            new Sample([Observation.At(1), Observation.At(2), Observation.After(leaveAt, survivors)]).Plan?.Key);

    [Fact]
    public void Broadcast_KeepsTheSampleInEveryLane()
    {
        Sample sample = Sample.FromRanks([1, 2, 2, 5], [3, 6, 8, 9], n: 12);
        var lanes = new SampleLanes();
        lanes.Broadcast(sample);
        Assert.Equal(
            SampleShape.Exact | SampleShape.Left | SampleShape.Right | SampleShape.Interval | SampleShape.Counted,
            lanes.Shape);
        Assert.Equal(sample.Observations, lanes.Lane(Lanes.Count - 1).Observations);
    }
}
