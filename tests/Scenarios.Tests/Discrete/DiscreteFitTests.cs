using SimFarm.Estimators.GoodnessOfFit;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Outcomes;
using SimFarm.Estimators.Simulation;
using SimFarm.Scenarios.Analyses;
using SimFarm.Scenarios.Designs;
using SimFarm.Scenarios.Tests.Support;

namespace SimFarm.Scenarios.Tests.Discrete;

public class DiscreteFitTests
{
    [Fact]
    public void FrequencyTable_HasTheFitAndChiSquareOfR()
    {
        using var folder = new Folder();
        string path = folder.Write("counts.csv", "time,count\n0,447\n1,132\n2,42\n3,21\n4,3\n5,2\n");
        Analysis analysis = AnalysisReader.Open(path, ["negative-binomial"]);
        Law law = analysis.Models[0].Model.OnlyLaw;
        Maximum top = SampleFit.Maximize(analysis.Samples, analysis.Models[0].Model);
        ChiSquare test = ChiSquare.Test(
            analysis.Sample,
            (0, double.PositiveInfinity),
            x => law.Cdf(x, top.Theta),
            p => law.Quantile(p, top.Theta),
            2);

        // R's optim finds θ to about six digits.
        Assert.Equal(-592.26709723, top.LogLikelihood, 1e-7);
        Assert.Equal(0.865116, top.Theta[0], 1e-5);
        Assert.Equal([447, 132, 42, 21, 5], test.Classes.Select(one => one.Observed));
        Assert.Equal(3.71505, test.Statistic, 1e-4);
        Assert.Equal(0.156059, test.PValue.Value, 1e-5);
    }

    [Theory]
    [InlineData("time,count\n0,9\n1,5\n2,4\n3,1\n")]
    [InlineData("time\n0\n0\n1\n0\n0\n1\n")]
    public void SmallCount_IsNotTakenForATotal(string text)
    {
        List<string> notes = [];
        Samples.Read(text, notes);
        Assert.Empty(notes);
    }

    [Fact]
    public void CensoredCounts_HaveTheMaximumOfR()
    {
        Analysis analysis = Read("family: poisson\ndata: [0, 1, 1, 2, 4, 0+, 3+, 3+]");
        Maximum top = SampleFit.Maximize(analysis.Samples, analysis.Models[0].Model);

        // The accuracy of R's optimize.
        Assert.Equal(2.52071324661, top.Theta[0], 1e-6);
        Assert.Equal(-11.9601137438, top.LogLikelihood, 1e-9);
    }

    // The posterior of a geometric prob is beta(2 + 5 failures, 3 + 8 + 4 periods survived), with mean 7/22.
    [Theory]
    [InlineData("quadrature", 1e-6)] // The rule's own error.
    [InlineData("tierney-kadane", 5e-3)] // An error of order 1/n², and Lindley's likewise.
    [InlineData("lindley", 2e-2)]
    [InlineData("importance", 1e-2)] // The sd is 0.1, so this is four standard errors of 1,600 effective draws.
    [InlineData("metropolis", 1e-2)]
    [InlineData("gibbs", 1e-2)]
    public void PosteriorMean_IsTheConjugateOne(string method, double tolerance)
    {
        Estimate mean = Fit($$$"""
            family: geometric
            data: [0, 1, 1, 2, 4, 3+]
            priors: {p: {prob: "beta(2, 3)"}}
            methods: [{{{method}}}]
            """)[0];
        Assert.Equal(7.0 / 22, mean.Value, tolerance);
    }

    [Theory]
    [InlineData("methods: [mps]", Cause.NeedsContinuity)]
    [InlineData("methods: [least-squares]", Cause.NeedsContinuity)]
    [InlineData("methods: [{quadrature: {likelihood: mps}}]\npriors: {prob: 'beta(1, 1)'}", Cause.NeedsContinuity)]
    [InlineData("targets: ['future(1, 3)']", Cause.NeedsContinuity)]
    [InlineData("targets: [quantile(0.5)]\nintervals: [wald]", Cause.SteppedTarget)]
    internal void WhatNeedsContinuity_IsNotApplicable(string lines, Cause cause)
    {
        Estimate last = Fit("family: geometric\ndata: [0, 1, 1, 2, 4]\n" + lines)[^1];
        Assert.Equal((Status.NotApplicable, cause), (last.Status, last.Reason.Cause));
    }

    [Fact]
    public void Design_IsRefused() => Refusal.Check(
        () => DesignReader.Parse("family: poisson\ndesign: {scheme: type-2, n: 10}", "p.yaml"),
        "p.yaml:1",
        "is discrete");

    [Theory]
    [InlineData("data: [1, 2.5]\nfamily: poisson", "2.5 is no whole number")]
    [InlineData("data: [1, -1]\nfamily: poisson", "the value -1 is impossible")]
    [InlineData("data: {times: [1, 2], n: 5, r: 2}\nfamily: poisson", "tied")]
    [InlineData("family: [poisson, weibull]\ndata: [1, 2]", "cannot be compared")]
    public void UnsuitableData_AreRefused(string text, string cause) =>
        Refusal.Check(() => Read(text), "a.yaml:1", cause);

    private static Analysis Read(string text) => AnalysisReader.Parse(text, "a.yaml");

    private static IReadOnlyList<Estimate> Fit(string text)
    {
        Analysis analysis = Read(text);
        return SampleFit.Run(analysis.Samples, analysis.Models[0].Estimators[0], analysis.Seed).Estimates;
    }
}
