using BenchmarkDotNet.Attributes;
using SimFarm.Estimators.Censoring.Schemes;
using SimFarm.Estimators.Families;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Objectives;
using SimFarm.Estimators.Samples;

namespace SimFarm.Benchmarks;

/// <summary>
/// The log-likelihood of failures 11 to 75 of 80, beside the floor of one exponential for each of its 67 terms.
/// </summary>
public class LikelihoodBenchmarks
{
    private const int Evaluations = 256, Terms = 67;

    private static readonly FamilyDefinition Typed =
        new("typed", [new("alpha"), new("lambda")], FamilyForm.Cdf, "1 - (1 - exp(-lambda / x))^alpha");

    // Two points in turn, since a kernel does not redo what has not changed.
    private readonly Lanes[][] points = [[1.2, 0.8], [1.3, 0.7]];
    private readonly LaneBuffer arguments = new(Terms), results = new(Terms);
    private Likelihood likelihood = null!;

    [Params("iee", "iee typed as a cdf", "weibull", "log-logistic", "lognormal", "gamma", "power")]
    public string Name { get; set; } = "";

    [GlobalSetup]
    public void Draw()
    {
        var family = Model.Of(FamilyCatalog.Find(Name) ?? Typed);
        var (law, samples, random) = (new LawEvaluator(family.OnlyLaw), new SampleLanes(), new RandomLanes());
        law.Set([1.2, 0.6]);
        Doubly.Of(80, 11, 75).Draw(law, random, samples);
        likelihood = new Likelihood(family, samples.Shape);
        likelihood.Load(new(samples));
        random.Uniforms(arguments.Span);
    }

    [Benchmark(OperationsPerInvoke = Evaluations, Baseline = true)]
    public void Floor()
    {
        for (int i = 0; i < Evaluations / Lanes.Count; i++)
        {
            Elementary.Exp(arguments.Span, results.Span);
        }
    }

    [Benchmark(OperationsPerInvoke = Evaluations)]
    public double Value() => Evaluate(Expansion.Value);

    [Benchmark(OperationsPerInvoke = Evaluations)]
    public double WithHessian() => Evaluate(Expansion.SecondOrderInLogs);

    private double Evaluate(Expansion expansion)
    {
        Lanes total = 0;
        for (int i = 0; i < Evaluations / Lanes.Count; i++)
        {
            total += likelihood.Evaluate(points[i % 2], Mask.Every, expansion);
        }

        return total[0];
    }
}
