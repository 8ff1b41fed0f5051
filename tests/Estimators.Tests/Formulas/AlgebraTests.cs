using CsCheck;
using SimFarm.Estimators.Formulas;
using static SimFarm.Estimators.Tests.Formulas.RandomFormulas;

namespace SimFarm.Estimators.Tests.Formulas;

public class AlgebraTests
{
    [Theory]
    [InlineData("log(exp(A))")]
    [InlineData("exp(log(A))")]
    [InlineData("exp(B - 2 * log(A))")]
    [InlineData("1 - (1 - A)")]
    [InlineData("log(A^B)")]
    [InlineData("log(A^2)")]
    [InlineData("(A^2)^0.5")]
    [InlineData("(A * B)^1.5")]
    [InlineData("log(-3 * A * B)")]
    [InlineData("log(A^3 / B^2)")]
    [InlineData("log(2 + A)")]
    [InlineData("log(1 - exp(A))")]
    [InlineData("log(exp(A) - 1)")]
    [InlineData("log(2 * exp(A) - 2 * exp(B))")]
    [InlineData("log(1 + 3 * exp(A))")]
    [InlineData("log(1 - (1 - exp(A)))")]
    [InlineData("log(1 - 1 / (1 + exp(A)))")]
    [InlineData("log(exp(A) / (1 + exp(A)))")]
    [InlineData("log(A / (A + B))")]
    [InlineData("log(exp(A) / (exp(A) + 2 * exp(B)))")]
    [InlineData("1 - (1 + A)^-3")]
    [InlineData("2 - exp(A) - exp(B)")]
    [InlineData("log(1 - pnorm(A))")]
    [InlineData("log(1 - pgamma(A, B))")]
    [InlineData("log(tanh(A))")]
    public void Rewrite_AgreesWithPlainEvaluation(string shape) =>
        AssertAgreement(Gen.Select(Text(1), Text(1), (a, b) => Fill(shape, a, b)), 400, Graph);

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(4)]
    public void AnyFormula_CompilesToItsPlainValue(int depth) => AssertAgreement(Text(depth), 3000, Graph);

    [Theory]
    [InlineData(0)]
    [InlineData(double.PositiveInfinity)]
    public void Sharpening_KeepsTheValue_WhateverTheLimit(double end) =>
        AssertAgreement(Text(3), 2000, text => Approach.Sharpen(Graph(text), Variables[0], end));

    [Fact]
    public void Substitution_AgreesWithTypingItIn() => AssertAgreement(
        Text(3).Select(text => text.Replace("(a)", "(u * exp(r))")),
        1000,
        text => Graph(text.Replace("(u * exp(r))", "(a)")).Substitute(Variables[1], Graph("u * exp(r)")));

    [Theory]
    [InlineData("1 - exp(-x)", 1e-20, 1e-20)]
    [InlineData("log(1 + x)", 1e-20, 1e-20)]
    [InlineData("1 - (1 + x)^-3", 1e-20, 3e-20)]
    [InlineData("log(1 - exp(-x))", 50, -1.9287498479639178e-22)]
    [InlineData("log(exp(-x)^3)", 1000, -3000)]
    [InlineData("log(1 + exp(x))", 1000, 1000)]
    [InlineData("log(exp(x) / (1 + exp(x)))", 50, -1.9287498479639178e-22)]
    [InlineData("log(1 - pnorm(x))", 40, -804.6084420137538)]
    public void Rewrite_KeepsWhatPlainEvaluationLoses(string text, double x, double value) =>
        Assert.Equal(1, new Kernel(Graph(text)).At([x])[0][0] / value, 1e-14);

    [Fact]
    public void Bounds_HoldTheValue()
    {
        var bounded = 0;
        foreach (var (text, point) in Draw(Gen.Select(Text(3), Point), 3000))
        {
            if (Plain(text, point) is var (value, error) && Graph(text).Bounds is var bounds)
            {
                Assert.True(
                    value >= bounds.Lower - error && value <= bounds.Upper + error,
                    $"{text} is {value}, outside {bounds}");
                bounded += bounds == Bounds.Real ? 0 : 1;
            }
        }

        // The whole line holds any value.
        Assert.True(bounded > 300, $"only {bounded} had a bound");
    }

    [Fact]
    public void Derivative_MatchesFiniteDifferences()
    {
        const double Step = 1e-4;
        var compared = 0;
        foreach (var (text, point, index) in Draw(Gen.Select(Text(3), Point, Gen.Int[0, 3]), 4000))
        {
            double? At(double step) => Plain(text, [.. point.Select((value, i) => i == index ? value + step : value)])
                is { Error: < 1e-11 } plain ? plain.Value : null;
            double? Slope(double step) => ((8 * (At(step) - At(-step))) - (At(2 * step) - At(-2 * step))) / (12 * step);

            // Two steps that disagree show a kink or a pole nearby.
            if (Slope(Step) is { } slope && Math.Abs(slope - Slope(2 * Step) ?? 1) < 1e-7)
            {
                var derived = new Kernel(Graph(text).Derivative(Variables[index])).At(point)[0][0];
                Assert.True(
                    Math.Abs(derived - slope) < 1e-6, $"d {text} / d{VariableNames[index]} is {derived}, not {slope}");
                compared++;
            }
        }

        Assert.True(compared > 1500, $"only {compared} were compared");
    }

    [Fact]
    public void Inversion_SolvesTheEquation()
    {
        var wanted = new Variable(Variables.Length, Bounds.Real);
        var compared = 0;
        foreach (var (text, point) in Draw(Gen.Select(Text(3), Point), 4000))
        {
            if (Plain(text, point) is { Error: < 1e-11, Value: var value } && Graph(text) is var graph
                && graph.DependsOn(Variables[0]) && Inversion.Solve(graph, wanted, Variables[0]) is { } inverse
                && Math.Abs(new Kernel(graph.Derivative(Variables[0])).At(point)[0][0]) > 1e-3)
            {
                var root = new Kernel(inverse).At([.. point, value])[0][0];
                Assert.True(Math.Abs(root - point[0]) < 1e-7, $"{text} = {value} at x = {point[0]}, not {root}");
                compared++;
            }
        }

        Assert.True(compared > 100, $"only {compared} were compared");
    }

    private static void AssertAgreement(Gen<string> formulas, int count, Func<string, Expr> build)
    {
        var compared = 0;
        foreach (var (text, point) in Draw(Gen.Select(formulas, Point), count))
        {
            if (Plain(text, point) is var (value, error))
            {
                var compiled = new Kernel(build(text)).At(point)[0][0];
                Assert.True(
                    Math.Abs(compiled - value) <= (100 * error) + 1e-12,
                    $"{text} at ({string.Join(", ", point)}) is {value}, but compiles to {compiled}");
                compared++;
            }
        }

        Assert.True(compared > count / 20, $"only {compared} were compared");
    }
}
