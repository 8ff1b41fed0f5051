using SimFarm.Scenarios.Studies;
using SimFarm.Scenarios.Tests.Support;
using static SimFarm.Scenarios.Tests.Support.StudyText;

namespace SimFarm.Scenarios.Tests.Studies;

public class WrittenByRTests
{
    // What write_yaml(read_yaml(...)) of R's yaml package makes of the study below.
    private const string Rewritten = """
        family: weibull
        replications: 100000.0
        theta:
          shape: 2.0
          scale: 1.234e+00
        censoring:
        - scheme: type-2
          'FALSE':
          - 20.0
          - 30.0
          r: 10
        - 'n': 5.0
        fixed: []
        priors:
          vague:
            shape: gamma(2
            1): ~
            scale: flat
        methods:
        - mle: []
        - lindley
        targets:
        - future(3
        - 18)
        - shape
        """;

    private const string Typed = """
        family: weibull
        replications: 1.0e+5
        theta: {shape: 2.0, scale: 1.234}
        censoring: [{scheme: type-2, n: [20.0, 30.0], r: 10}, {'n': 5.0}]
        fixed: []
        priors: {vague: {shape: gamma(2, 1), scale: flat}}
        methods: [{mle: []}, lindley]
        targets: [future(3, 18), shape]
        """;

    [Fact]
    public void StudyThatPassedThroughR_IsTheSame()
    {
        Assert.Equal(["20 10", "30 10", "5"], Parse(Rewritten).Plans());
        Assert.Equal(Parse(Typed).Content(), Parse(Rewritten).Content());
    }

    [Theory]
    [InlineData("censoring: {scheme: doubly, n: 9, r: 2, s: no}", "reads a bare n or y")]
    [InlineData("sweep: {'TRUE': [1, 2]}", "reads a bare n or y")]
    [InlineData("replications: .na.integer", "R's NA")]
    [InlineData("theta: {shape: .na.real, scale: 1}", "R's NA")]
    [InlineData("theta: [2.0, 1.0]", "drops the names")]
    [InlineData("censoring: {scheme: [type-2, type-2], n: [10, 20], r: [5, 10]}", "column.major = FALSE")]
    [InlineData("censoring: {scheme: progressive, n: 3, removals: [[1, 0], 2.0]}", "as.list()")]
    public void WhatRHasLost_IsNamed(string line, string cause) =>
        Refusal.Check(() => Complete(line), "study.yaml:1", cause);

    [Theory]
    [InlineData("seed: 1.2345679e+08", "may have lost digits")]
    [InlineData("censoring: {scheme: multiply, n: 9, missing: 3:n-2}", "is read as '3:(n-2)'. In R")]
    [InlineData("censoring: {scheme: multiply, n: 9, missing: [1, n-2:n-1]}", "is read as '(n-2):(n-1)'. In R")]
    [InlineData("censoring: {scheme: multiply, n: 8, missing: 'c(1, 2:n/2)'}", "is read as '2:(n/2)'. In R")]
    public void WhatAUserOfRMayNotExpect_IsNoted(string line, string note) =>
        Assert.Contains(note, Assert.Single(Complete(line).Notes));

    [Fact]
    public void RunWithBrackets_MeansWhatItDoesInR()
    {
        Study study = Complete("censoring: {scheme: multiply, n: 9, missing: 3:(n-2)}");
        Assert.Empty(study.Notes);
        Assert.Equal(
            Complete("censoring: {scheme: multiply, n: 9, missing: [3, 4, 5, 6, 7]}").Content(), study.Content());
    }
}
