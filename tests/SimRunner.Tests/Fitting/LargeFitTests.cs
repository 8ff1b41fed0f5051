using System.Text.Json.Nodes;
using SimFarm.SimRunner.Fitting;
using SimFarm.SimRunner.Tests.Support;

namespace SimFarm.SimRunner.Tests.Fitting;

public sealed class LargeFitTests
{
    [Fact]
    public void LargeSample_HasTheClosedForm_WhateverTheThreads()
    {
        using var workspace = new Workspace();
        double[] times = [.. Enumerable.Range(1, 20_000).Select(i => Math.Exp(Math.Sin(i)))];
        workspace.Write("a.csv", "time\n" + string.Join('\n', times));
        string[] fit = ["fit", "a.csv", "--family", "lognormal,weibull", "--format", "json", "--threads"];
        string alone = workspace.Succeed([.. fit, "1"]).Output;
        Assert.Equal(alone, workspace.Succeed([.. fit, "3"]).Output);

        // The search stops within 10⁻⁸ of a maximum.
        JsonNode found =
            JsonNode.Parse(alone)["families"].AsArray().Single(one => (string)one["family"] == "lognormal");
        double mean = times.Average(Math.Log), spread = Math.Sqrt(times.Average(x => Math.Pow(Math.Log(x) - mean, 2)));
        Assert.Equal(mean, (double)found["parameters"]["meanlog"], 1e-8);
        Assert.Equal(spread, (double)found["parameters"]["sdlog"], 1e-8);
    }

    [Fact]
    public void Progress_IsSilentAtFirst_ThenNamesTheWorkNowAndThen()
    {
        var output = new StringWriter();
        using var progress = new FitProgress(3, output, isTerminal: false);
        progress.During("gamma by mle", () => 0);
        progress.During("gamma by gibbs", () =>
        {
            Array.ForEach([1, 3, 3.5, 6], progress.Show);
            return 0;
        });
        Assert.Matches(@"^(1 of 3 fits done in [36](\.0)? s, now gamma by gibbs\s+){2}$", output.ToString());
    }
}
