using System.Numerics;
using BenchmarkDotNet.Attributes;
using SimFarm.Estimators.Numerics;

namespace SimFarm.Benchmarks;

/// <summary>Exponentials, logarithms and random numbers, beside the runtime's own.</summary>
public class FunctionBenchmarks
{
    private const int Values = 1024;

    private readonly LaneBuffer positive = new(Values / Lanes.Count), negative = new(Values / Lanes.Count);
    private readonly LaneBuffer result = new(Values / Lanes.Count);
    private readonly RandomLanes random = new();

    public FunctionBenchmarks()
    {
        random.Exponentials(positive.Span);
        for (int row = 0; row < positive.Length; row++)
        {
            negative[row] = -positive[row];
        }
    }

    [Benchmark(OperationsPerInvoke = Values, Baseline = true)]
    public void Exp() => Elementary.Exp(negative.Span, result.Span);

    [Benchmark(OperationsPerInvoke = Values)]
    public void ExpM1() => Elementary.ExpM1(negative.Span, result.Span);

    [Benchmark(OperationsPerInvoke = Values)]
    public void Log() => Elementary.Log(positive.Span, result.Span);

    [Benchmark(OperationsPerInvoke = Values)]
    public void Log1P() => Elementary.Log1P(positive.Span, result.Span);

    [Benchmark(OperationsPerInvoke = Values)]
    public void Log1MExp() => Elementary.Log1MExp(negative.Span, result.Span);

    [Benchmark(OperationsPerInvoke = Values)]
    public void Softplus() => Elementary.Softplus(negative.Span, result.Span);

    [Benchmark(OperationsPerInvoke = Values)]
    public void RandomUniform() => random.Uniforms(result.Span);

    [Benchmark(OperationsPerInvoke = Values)]
    public void RandomExponential() => random.Exponentials(result.Span);

    [Benchmark(OperationsPerInvoke = Values)]
    public void RandomNormal() => random.Normals(result.Span);

    [Benchmark(OperationsPerInvoke = Values)]
    public void RuntimeVectorExp()
    {
        Span<Vector<double>> x = Lanes.Vectors(negative.Span), into = Lanes.Vectors(result.Span);
        for (int i = 0; i < x.Length; i++)
        {
            into[i] = Vector.Exp(x[i]);
        }
    }

    [Benchmark(OperationsPerInvoke = Values)]
    public void RuntimeVectorLog()
    {
        Span<Vector<double>> x = Lanes.Vectors(positive.Span), into = Lanes.Vectors(result.Span);
        for (int i = 0; i < x.Length; i++)
        {
            into[i] = Vector.Log(x[i]);
        }
    }

    [Benchmark(OperationsPerInvoke = Values)]
    public void RuntimeScalarExp()
    {
        Span<double> x = Lanes.Doubles(negative.Span), into = Lanes.Doubles(result.Span);
        for (int i = 0; i < x.Length; i++)
        {
            into[i] = Math.Exp(x[i]);
        }
    }
}
