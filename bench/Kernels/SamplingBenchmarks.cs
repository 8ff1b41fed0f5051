using BenchmarkDotNet.Attributes;
using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Families;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Samples;

namespace SimFarm.Benchmarks;

/// <summary>
/// One Weibull sample of 50 units under each kind of generator, beside drawing 50 lifetimes and sorting them.
/// </summary>
public class SamplingBenchmarks
{
    private const int Samples = 256, Units = 50;
    private const double Shape = 1.5, Scale = 2;

    private static readonly Dictionary<string, SettingValue> Settings = new()
    {
        ["n"] = Units,
        ["r"] = 30,
        ["time"] = Scale,
        ["removals"] = new SettingValue.Text("even(30)"),
        ["censor"] = new SettingValue.Text("exponential(4)"),
    };

    private readonly LawEvaluator law = new(Model.Of(FamilyCatalog.Find("weibull")!).OnlyLaw);
    private readonly RandomLanes random = new();
    private readonly SampleLanes samples = new();
    private readonly double[] lives = new double[Units];
    private Plan plan = null!;

    [Params("complete", "type-2", "hybrid-2", "progressive", "adaptive-progressive", "random")]
    public string Scheme { get; set; } = "";

    [GlobalSetup]
    public void Prepare()
    {
        law.Set([Shape, Scale]);
        plan = SchemeCatalog.Find(Scheme)!.Create(Settings, new Dictionary<string, double>());
    }

    [Benchmark(Baseline = true)]
    public void DrawAndSort()
    {
        for (int i = 0; i < Units; i++)
        {
            lives[i] = Scale * Math.Pow(-Math.Log(1 - Random.Shared.NextDouble()), 1 / Shape);
        }

        Array.Sort(lives);
    }

    [Benchmark(OperationsPerInvoke = Samples)]
    public void Draw()
    {
        for (int first = 0; first < Samples; first += Lanes.Count)
        {
            random.Rekey(default, first);
            plan.Draw(law, random, samples);
        }
    }
}
