using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Objectives;
using SimFarm.Estimators.Outcomes;
using SimFarm.Estimators.Samples;
using SimFarm.Estimators.Search;

namespace SimFarm.Estimators.Tests.HardFits;

/// <summary>The search of a study, against an independent one from 100 or more starts, on fourteen families.</summary>
public class ManyStartsTests
{
    // The reference gives eight decimals, and both searches end far closer than this to a peak.
    private const double SameHeight = 1e-5;

    private static readonly Lazy<Outcome[]> Outcomes = new(() =>
        [.. ReferenceFile.Rows("many-starts.csv").GroupBy(row => row[0]).SelectMany(family => Fit([.. family]))]);

    [Fact]
    public void HighestPeak_IsReached_In99PercentOfTheSamplesThatHaveOne()
    {
        Outcome[] peaked = [.. Outcomes.Value.Where(outcome => outcome.Peak is not null)];
        Outcome[] missed = [.. peaked.Where(one => !one.Status.IsUsable() || one.Height < one.Peak - SameHeight)];
        Assert.True(
            peaked.Length > 400 && missed.Length <= 0.01 * peaked.Length, string.Join('\n', missed.AsEnumerable()));
    }

    /// <summary>
    /// Where the reference has no peak, an ok must be one that it missed. The likelihood, maximised over all else, then
    /// falls on both sides of each parameter, which it cannot do on a plateau or a ridge.
    /// </summary>
    [Fact]
    public void Plateau_IsNeverOk()
    {
        Outcome[] peakless = [.. Outcomes.Value.Where(outcome => outcome.Peak is null)];
        Assert.True(peakless.Count(outcome => outcome.Status != Status.Ok) >= 50);
        Assert.All(peakless.Where(outcome => outcome.Status == Status.Ok), outcome =>
            Assert.All(
                outcome.Theta.SelectMany((_, i) => (double[])[0.9, 1.1], (_, factor) => factor).Index(), change =>
                    Assert.True(HeldAt(outcome, change.Index / 2, change.Item) < outcome.Height - 1e-9)));
    }

    [Fact]
    public void Failure_NamesTheParameters() => Assert.All(
        Outcomes.Value.Where(outcome => !outcome.Status.IsUsable()),
        outcome =>
            Assert.Contains(outcome.Theta.Index(), parameter => outcome.Reason.DirectionOf(parameter.Index) != 0));

    private static double HeldAt(Outcome outcome, int held, double factor)
    {
        Model free = PublishedFamilies.Get(outcome.Family);
        Model model = Model.Of(free.OnlyLaw.Family, new Dictionary<string, double>
        {
            [free.Parameters[held].Name] = factor * outcome.Theta[held],
        });
        var start = outcome.Theta.Where((_, i) => i != held).Index().ToDictionary(one => one.Index, one => one.Item);
        var fit = new ObjectiveFit(
            new Likelihood(model, outcome.Data.Shape), SearchOptions.None with { Start = start });
        fit.Run(outcome.Data);
        return fit.Height[0];
    }

    private static IEnumerable<Outcome> Fit(string[][] rows)
    {
        var fit = new ObjectiveFit(new Likelihood(
            PublishedFamilies.Get(rows[0][0]), SampleShape.Exact | SampleShape.Right | SampleShape.Counted));
        foreach (string[][] batch in rows.Chunk(Lanes.Count))
        {
            (Data[] samples, var data) = ([.. batch.Select(Read)], new Data(1));
            data.MakeRoomFor(samples);
            for (int lane = 0; lane < batch.Length; lane++)
            {
                data.CopyLane(lane, samples[lane], 0);
            }

            fit.Run(data);
            foreach ((int lane, string[] row) in batch.Index())
            {
                yield return new(
                    row[0], samples[lane], row[4] == "" ? null : ReferenceFile.Number(row[4]), fit.Verdict[lane],
                    fit.Verdict.ReasonIn(lane), fit.Height[lane], [.. fit.Theta.Select(value => value[lane])]);
            }
        }
    }

    private static Data Read(string[] row)
    {
        var sample = new SampleLanes();
        sample.Broadcast(new(ReferenceFile.Numbers(row[1]).Select(time => Observation.At(time))
            .Concat(row[2] == ""
                ? []
                : [Observation.After(ReferenceFile.Number(row[2]), (int)ReferenceFile.Number(row[3]))])));
        return new(sample);
    }

    private sealed record Outcome(
        string Family, Data Data, double? Peak, Status Status, Reason Reason, double Height, double[] Theta);
}
