using System.Reflection;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;
using SimFarm.Estimators;
using SimFarm.Estimators.Censoring;
using SimFarm.Scenarios.Studies;
using SimFarm.SimRunner.Tests.Reports;
using SimFarm.SimRunner.Tests.Support;

namespace SimFarm.SimRunner.Tests;

/// <summary>What docs/own-estimator.md promises. The estimators go through the public API alone.</summary>
[Collection(nameof(OwnEstimatorTests))]
[CollectionDefinition(nameof(OwnEstimatorTests), DisableParallelization = true)]
public sealed class OwnEstimatorTests : IDisposable
{
    private const string TypeTwo = """
        family: exponential
        replications: 100
        theta: {scale: 2}
        censoring: {scheme: type-2, n: 12, r: 8}
        targets: [scale, reliability(1)]
        methods: [mle, own]

        """;

    private readonly Workspace workspace = new();
    private readonly (TextWriter Output, TextWriter Error) console = (Console.Out, Console.Error);
    private readonly StringWriter messages = new();

    // The console belongs to the whole process, which is why these tests run alone.
    public OwnEstimatorTests()
    {
        Console.SetOut(messages);
        Console.SetError(messages);
    }

    public void Dispose()
    {
        Console.SetOut(console.Output);
        Console.SetError(console.Error);
        messages.Dispose();
        workspace.Dispose();
    }

    [Fact]
    public void ClosedFormOfTheMle_GetsTheSameSamples_AndSoTheSameResults()
    {
        Assert.Equal(
            0, Run(TypeTwo + "intervals: [bootstrap-p]\n", new Own(TotalTimeOverFailures), "--replications", "20"));

        // The search for the maximum stops well within this tolerance.
        var (builtIn, own) = (Rows("mle", interval: ""), Rows("own", interval: ""));
        Assert.Equal(2, own.Count);
        Assert.All(
            builtIn.Zip(own),
            pair => Assert.All(
                ["bias", "mse"], name => Assert.Equal(pair.First.Number(name), pair.Second.Number(name), 1e-6)));

        // A resample's estimate is the estimate times a Gamma(8, 1) variable over 8. Its quantiles are from R's qgamma.
        // From 20 bootstraps of 1,000 resamples each, their mean has a standard error of about 1%.
        var (estimate, interval) = (own[0].Number("mean"), Rows("own", interval: "bootstrap-p")[0]);
        Assert.Equal(1, interval.Number("mean_lower") / estimate / 0.431729, 0.04);
        Assert.Equal(1, interval.Number("mean_upper") / estimate / 1.802834, 0.04);
    }

    [Fact]
    public void Estimator_SeesTheSampleInOrder_AndTheFreeParametersOfTheFamily()
    {
        var study = TypeTwo.Replace("exponential", "weibull\nfixed: {shape: 2}");
        var calls = 0;
        var code = Run(study, new Own((sample, family) =>
        {
            Interlocked.Increment(ref calls);
            Assert.Equal(sample.OrderBy(observation => observation.Lower), sample);
            Assert.Equal(8, sample.Count(observation => observation.IsExact));
            Assert.Equal((4, double.PositiveInfinity), (sample[^1].Count, sample[^1].Upper));
            Assert.Equal(("weibull", "scale"), (family.Name, Assert.Single(family.Parameters)));

            // At scale 3, H(6) = (6/3)² and f(6) = (2/3)(6/3) exp(-4). The tolerance is rounding.
            Assert.Equal(4, family.CumulativeHazard(6, [3]), 1e-13);
            Assert.Equal(1 - Math.Exp(-4), family.Cdf(6, [3]), 1e-13);
            Assert.Equal(Math.Log(4.0 / 3) - 4, family.LogDensity(6, [3]), 1e-13);
            Assert.Equal(3 * Math.Sqrt(Math.Log(2)), family.Quantile(0.5, [3]), 1e-13);
            return [1];
        }));

        Assert.True(code == 0, messages.ToString());
        Assert.True(calls >= 100);
    }

    [Theory]
    [InlineData(null, "not-applicable")]
    [InlineData(double.NaN, "not-converged")]
    [InlineData(-1.0, "out-of-range")]
    [InlineData(double.PositiveInfinity, "out-of-range")]
    public void Answer_ThatIsNoEstimate_IsCountedWithItsReason(double? answer, string status)
    {
        Assert.Equal(0, Run(TypeTwo, new Own((_, _) => answer is { } value ? [value] : null)));

        Assert.All(Rows("own", interval: ""), row => Assert.Equal("100", row["failed"]));
        Assert.Contains(status, messages.ToString());
    }

    [Theory]
    [InlineData(true, "my own fault")]
    [InlineData(false, "returned 2 values for scale")]
    public void Estimator_ThatThrowsOrGivesTooMuch_StopsTheRun(bool throws, string message)
    {
        Assert.Equal(
            1, Run(TypeTwo, new Own((_, _) => throws ? throw new ArithmeticException("my own fault") : [1, 2])));
        Assert.Contains(message, messages.ToString());
    }

    [Theory]
    [InlineData("mle", "already a method")]
    [InlineData("My Method", "small letters")]
    public void Name_ThatAFileCouldNotUse_IsRefused(string name, string cause)
    {
        Assert.NotEqual(0, SimFarmApp.Run(["list"], new Own(TotalTimeOverFailures, name)));
        Assert.Contains(cause, messages.ToString());
    }

    [Fact]
    public void List_ShowsTheEstimator()
    {
        Assert.Equal(0, SimFarmApp.Run(["list", "methods"], new Own(TotalTimeOverFailures)));
        Assert.Matches(@"own\s+A method of the test\.", messages.ToString());
    }

    [Theory]
    [InlineData("")]
    [InlineData("512")]
    public void Program_StartsOnce_WithTheWidthThatItsEnvironmentAsksFor(string width)
    {
        workspace.Write("study.yaml", HeldEstimator.Study);
        string[] setting = width == "" ? ["-u", "DOTNET_MaxVectorTBitWidth"] : [$"DOTNET_MaxVectorTBitWidth={width}"];
        var outcome = workspace.RunProgram(
            "env", [.. setting, OwnProgram.Executable, "run", "study.yaml", "--out", "out"]);

        var bits = width == "512" && Avx512F.IsSupported ? 512 : Avx2.IsSupported ? 256 : 128;
        Assert.Single(outcome.Error.Split('\n'), OwnProgram.Greeting);
        Assert.Contains($" {bits}-bit vectors", workspace.Read("out/logs/run.log"));
        Assert.Equal(HeldEstimator.CleanSummary, workspace.Read("out/summary.csv"));
    }

    // The test above could see a restart only on a processor with AVX-512.
    [Fact]
    public void OnlyTheExecutable_CanReplaceTheProcess()
    {
        const BindingFlags Any = BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic;
        Type[] fromEachAssembly = [typeof(IEstimator), typeof(Study), typeof(SimFarmApp), typeof(Restart)];
        var callers = fromEachAssembly.Select(type => type.Assembly).Where(assembly => assembly.GetTypes()
            .SelectMany(type => type.GetMethods(Any)).Select(method => method.GetCustomAttribute<DllImportAttribute>())
            .Any(import => import?.EntryPoint?.StartsWith("exec", StringComparison.Ordinal) == true));

        Assert.Equal("simfarm", Assert.Single(callers).GetName().Name);
    }

    private static double[] TotalTimeOverFailures(IReadOnlyList<Observation> sample, IFamily family) =>
        [sample.Sum(one => one.Count * one.Lower) / sample.Where(one => one.IsExact).Sum(one => one.Count)];

    private int Run(string study, IEstimator estimator, params string[] options) => SimFarmApp.Run(
        ["run", workspace.Write("study.yaml", study), "--out", workspace.PathOf("out"), .. options], estimator);

    private List<Dictionary<string, string>> Rows(string method, string interval) =>
        [.. Csv.Parse(workspace.Read("out/summary.csv"))
            .Where(row => row["method"] == method && row["interval"] == interval)];

    private sealed class Own(Func<IReadOnlyList<Observation>, IFamily, double[]?> estimate, string name = "own")
        : IEstimator
    {
        public string Name => name;

        public string Description => "A method of the test.";

        public double[]? Estimate(IReadOnlyList<Observation> sample, IFamily family) => estimate(sample, family);
    }
}
