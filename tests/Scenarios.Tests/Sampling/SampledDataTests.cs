using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.GoodnessOfFit;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Outcomes;
using SimFarm.Estimators.Simulation;
using SimFarm.Scenarios.Analyses;
using SimFarm.Scenarios.Tests.Support;
using static SimFarm.Scenarios.Tests.Models.ModelFiles;

namespace SimFarm.Scenarios.Tests.Sampling;

/// <summary>Real data with late entry, truncation, records or ranked sets.</summary>
public class SampledDataTests
{
    // The search ends within this of a maximum.
    private const double Searched = 1e-6;

    // Each survivor was followed for 4. The time at risk is 19, with 4 failures.
    private const string Late = "entry,time,status\n0,2,1\n1,5,0\n3,4,1\n2,6,0\n5,8,1\n,1,1\n4,8,0";

    private const string Exponential = "family: exponential\n";

    [Theory]
    [InlineData("{times: [2, 5+, 4], entry: [0, 1, 3]}", 3.5)]
    [InlineData("{times: [2, 5, 8], entry: 1}", 4)]
    [InlineData("{times: [1, 4, 6], records: upper}", 2)]
    public void Exponential_HasTheTimeAtRiskOverTheFailures(string data, double mean) =>
        Near(mean, Fit($"{Exponential}data: {data}")["scale"].Value, Searched);

    /// <summary>With F = x^alpha on (0, 1), −ln x is exponential, and every window turns round.</summary>
    [Theory]
    [InlineData("{times: [0.5, 0.25, 0.125], records: lower}", 3.0 / 3)]
    [InlineData("{times: [0.25, 0.125, 0.5], right-truncation: [0.5, 1, 2]}", 3.0 / 5)]
    public void PowerLaw_HasItsClosedForm(string data, double alphaTimesLogTwo) => Near(
        alphaTimesLogTwo / Math.Log(2),
        Fit($"family: power\nfixed: {{sigma: 1}}\ndata: {data}")["alpha"].Value,
        Searched);

    [Fact]
    public void RankedSets_AreTheRangesOfTheirUnits_AndShowTheirPlan()
    {
        Analysis ranked = Read(Exponential + "data: {times: [1, 3], ranks: [1, 2], set-size: 2}");
        Assert.Equal("ranked-set(size=2; cycles=1)", ranked.Samples.Plan.Key);
        Near(Fit(Exponential + "data: [1, 1+, 3, <3]")["scale"].Value, Fit(ranked)["scale"].Value, Searched);
    }

    /// <summary>At 1, 2, 4 and 8 there are 2, 2, 3 and 2 units at risk.</summary>
    [Fact]
    public void KaplanMeier_CountsAUnitOnlyAfterItsEntry()
    {
        Sample sample = ReadWith(Late, Exponential).Sample;
        double[] survival = [1.0 / 2, 1.0 / 4, 1.0 / 6, 1.0 / 12];
        Assert.All(
            survival.Zip(EmpiricalCurve.Of(sample).Rises), pair => Near(pair.First, 1 - pair.Second.After, 1e-14));
    }

    [Theory]
    [InlineData("{times: [1, 4, 6], records: upper}", false)]
    [InlineData("{times: [1, 4, 6], right-truncation: 9}", false)]
    [InlineData("{times: [1, 4, 6], entry: 0.5}", true)]
    public void UnorderedTimes_AreNoOrdinarySample(string data, bool hasCurve)
    {
        Analysis analysis = Read($"{Exponential}methods: mps\ndata: {data}");
        Assert.Equal(Cause.NotOrderStatistics, Fit(analysis)["scale"].Reason.Cause);
        Assert.Null(KolmogorovSmirnov.Test(analysis.Sample, _ => 0.5));
        Assert.Equal(hasCurve, EmpiricalCurve.Of(analysis.Sample).Rises.Count > 0);
    }

    [Fact]
    public void Entry_HoldsWithCausesGroupsAndCovariates()
    {
        const string Causes = "parameters: [a, b]\ncauses: {wear: {scale: a}, shock: {scale: b}}";
        Near(
            9.0 / 2,
            FitOf("entry,time,cause\n1,3,wear\n2,3,shock\n0,4,censored\n5,7,wear", Exponential + Causes)["a"].Value,
            Searched);

        // The family has no memory, so the times since entry give the same fit.
        const string Link = "parameters: {a: real, b: real}\nlet: {scale: exp(a + b * z)}\nintervals: bootstrap-p\n"
            + "methods: {mle: {resamples: 40}}";
        foreach (int levels in new[] { 2, 12 })
        {
            string Table(int entry) => "entry,time,z\n" + string.Join('\n', Enumerable.Range(1, 12)
                .Select(i => $"{entry * (i % 3)},{(entry * (i % 3)) + 1 + (i * i % 7)},{i % levels}"));
            Dictionary<string, Estimate> late = FitOf(Table(2), Exponential + Link);
            Near(FitOf(Table(0), Exponential + Link)["a"].Value, late["a"].Value, Searched);
            Assert.InRange(late["b"].Value, late["b bootstrap-p"].Value, late["b bootstrap-p"].Upper);
        }
    }

    /// <summary>
    /// Each of the 7 units keeps its entry and is followed for 4, so it fails with the chance 1 − e^−2.
    /// </summary>
    [Fact]
    public void Bootstrap_KeepsEntriesAndFollowUp()
    {
        Analysis analysis = ReadWith(Late, Exponential);
        var trial = new RowTrial(analysis.Models[0].Model, analysis.Samples.RowPlan);
        (var random, var data, List<Sample> drawn) = (new RandomLanes(), new Estimators.Samples.Data(1), []);
        trial.Set([2]);
        for (int first = 0; first < 512; first += Lanes.Count)
        {
            random.Rekey(StreamKey.Of("late"), first);
            trial.Draw(random, data);
            drawn.AddRange(Enumerable.Range(0, Lanes.Count).Select(data.Laws[0].Lane));
        }

        Assert.All(drawn, sample => Assert.Equal(analysis.Sample.Windows, sample.Windows));
        SameMean([7 * (1 - Math.Exp(-2))], drawn.Select(sample => (double)sample.Failures));
        SameMean(
            [15 + (14 * (1 - Math.Exp(-2)))], drawn.Select(sample => sample.Observations.Sum(o => o.Count * o.Lower)));
    }

    /// <summary>
    /// The estimate over the scale has a gamma law of shape 4 and mean 1, whose quantiles are from R.
    /// </summary>
    [Theory]
    [InlineData("{times: [1, 2, 3, 4], records: upper}")]
    [InlineData("{times: [1.5, 3, 2, 3.5], entry: [1, 2, 1, 2]}")]
    public void Bootstrap_RepeatsTheSampling(string data)
    {
        Estimate interval = Fit(
            $"{Exponential}data: {data}\nmethods: {{mle: {{resamples: 4000}}}}\n"
            + "intervals: bootstrap-p")["scale bootstrap-p"];

        // Four standard errors of these quantiles.
        Assert.Equal(0.27247, interval.Value, 0.04);
        Assert.Equal(2.19182, interval.Upper, 0.17);
    }

    /// <summary>The fitted mean is 15 / 3, and the first of three units waits a third as long.</summary>
    [Fact]
    public void Withdrawn_KnowsTheRemovalsAtTiedFailures()
    {
        Dictionary<string, Estimate> fit = Fit(
            Exponential
            + "data: {times: [1, 1, 4.5], removals: [3, 1, 1]}\ntargets: ['withdrawn(1, 1)', 'withdrawn(2, 2)']");
        Near(1 + (5 * Math.Log(2) / 3), fit["withdrawn(1, 1)"].Value, Searched);
        Assert.Equal(Status.NotApplicable, fit["withdrawn(2, 2)"].Status);
    }

    /// <summary>Under the prior 1/scale, the next record outlasts x with the chance (6/x)³.</summary>
    [Fact]
    public void NextRecord_HasItsClosedInterval()
    {
        Estimate interval = Fit(Exponential + """
            data: {times: [1, 4, 6], records: upper}
            priors: {scale: power(-1)}
            methods: quadrature
            targets: [record(4)]
            """)["record(4) equal-tail"];

        // The grid's own accuracy.
        Near(6 / Math.Cbrt(0.975), interval.Value, 1e-4);
        Near(6 / Math.Cbrt(0.025), interval.Upper, 1e-4);
    }

    [Theory]
    [InlineData("{times: [1, 4, 3], records: upper}", "must rise, but 3 follows 4")]
    [InlineData("{times: [3, 3], records: lower}", "must fall")]
    [InlineData("{times: [1, 4+], records: upper}", "must be exact")]
    [InlineData("{times: [1, 4], records: upper, n: 9}", "cannot go with")]
    [InlineData("{times: [1, 4], entry: [2, 2]}", "entered at 2")]
    [InlineData("{times: [3, 4], entry: 2, removals: [1, 1]}", "cannot go with removals")]
    [InlineData("{times: [1, 4+], right-truncation: 9}", "cannot be a survivor")]
    [InlineData("{times: [1, 4], ranks: [1, 3], set-size: 2}", "no rank 3")]
    public void ImpossibleData_AreRefused(string data, string cause) =>
        Refusal.Check(() => AnalysisReader.Parse($"{Exponential}data: {data}", "a.yaml"), "a.yaml:2", cause);

    [Fact]
    public void StatedPlan_MustBeOfTheDatasKind() => Refusal.Check(
        () => AnalysisReader.Parse(Exponential + "data: {times: [3, 4], entry: 1}\ncensoring: {n: 2}", "a.yaml"),
        "a.yaml:3",
        "the data are a truncated sample");
}
