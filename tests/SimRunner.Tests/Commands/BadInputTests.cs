using SimFarm.SimRunner.Tests.Support;

namespace SimFarm.SimRunner.Tests.Commands;

public sealed class BadInputTests : IDisposable
{
    private const string Good = "family: weibull\nreplications: 32\ntheta: {shape: 1.5, scale: 2}\n"
        + "censoring: {scheme: doubly, n: 9, r: 2, s: 7}\n";

    private readonly Workspace workspace = new();

    [Fact]
    public void BadStudy_GetsOneLineAndExit2_AndLeavesEarlierResultsAlone()
    {
        workspace.Write("s.yaml", Good);
        workspace.Succeed("run", "s.yaml");
        var before = Results();
        foreach ((string good, string bad, string message) in new[]
        {
            ("replications", "replicatons", @"2:1: .*Did you mean 'replications'\?"),
            ("r: 2", "r: 8", "4:.*r = 8"),
            ("1.5", "-1.5", "3:16: shape must be positive"),
            ("weibull", "{parameters: [shape, scale], cdf: 1 - exp(-x^shape scale)}", "1:.*operator is missing"),
            ("weibull", "{parameters: [shape, scale], cdf: exp(-x^shape / scale)}", "1:.*no distribution"),
        })
        {
            workspace.Write("s.yaml", Good.Replace(good, bad, StringComparison.Ordinal));
            Outcome outcome = workspace.Run("run", "s.yaml", "--fresh");
            Assert.Equal((2, ""), (outcome.ExitCode, outcome.Output));
            Assert.Matches($@"\Aerror: s\.yaml:{message}.*\n\z", outcome.Error);
        }

        Assert.Equal(before, Results());
    }

    [Fact]
    public void Locale_ChangesNoResult()
    {
        workspace.Write("times.csv", "TIME;STATUS\n1,5;1\n2,25;1\n3,5;0\n");
        string plain = workspace.Succeed("fit", "times.csv", "--family", "WEIBULL").Output;
        workspace.Environment["LC_ALL"] = "tr_TR.UTF-8";
        Assert.Equal(plain, workspace.Succeed("fit", "times.csv", "--family", "WEIBULL").Output);
    }

    [Theory]
    [InlineData("check", "a.yaml", "seed: [", "1, ", 2_000_000)]
    [InlineData("fit --family weibull", "a.csv", "time,status\n", "1,1\n", 2_000_000)]
    [InlineData("fit --family weibull", "a.txt", "", "1 ", 30_000_000)]
    public void OversizedFile_IsRefusedWithin1GB(string command, string file, string start, string piece, int times)
    {
        workspace.Write(file, start + new System.Text.StringBuilder().Insert(0, piece, times));

        // What .NET allows its heap in a container of 1 GB.
        workspace.Environment["DOTNET_GCHeapHardLimit"] = $"{768 << 20:X}";
        Outcome outcome = workspace.Run([.. command.Split(' '), file]);
        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains("limit", outcome.Error);
    }

    public void Dispose() => workspace.Dispose();

    private Dictionary<string, byte[]> Results() =>
        Directory.GetFiles(workspace.PathOf("results"), "*", SearchOption.AllDirectories)
            .ToDictionary(path => path, File.ReadAllBytes);
}
