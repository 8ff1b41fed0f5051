using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Targets;
using static SimFarm.Scenarios.Tests.Models.ModelFiles;

namespace SimFarm.Scenarios.Tests.Models;

public class ComparisonTests
{
    public static TheoryData<string> Cases => [.. File.ReadAllLines(Reference("comparisons.tsv"))];

    [Theory]
    [MemberData(nameof(Cases))]
    public void Chance_IsThatOfAnotherQuadrature_AndItsDerivativesAreItsOwn(string line)
    {
        string[] fields = line.Split('\t');
        var kernel = new EstimandKernel(Target(fields[0], fields[1], $"P(a < b, {fields[2]}, {fields[3]})"), order: 2);

        // Lane 0 is the point itself, and the next four are its neighbours on both sides.
        const double Step = 1e-5;
        double[] t = [0, Step, -Step, 0, 0], u = [0, 0, 0, Step, -Step];
        Lanes value = kernel.At([Lanes.From(lane => 1.3 + t[lane % 5]), Lanes.From(lane => 0.9 + u[lane % 5])]);

        // The rule's own error. A difference over the step magnifies only the part of it that changes with θ.
        Assert.Equal(Number(fields[4]), value[0], 1e-8);
        for (int i = 0; i < 2; i++)
        {
            Assert.Equal(Difference(value, i), kernel.Derivative(i)[0], 1e-6);
            Assert.Equal(Difference(kernel.Derivative(0), i), kernel.Derivative(0, i)[0], 1e-5);
            Assert.Equal(Difference(kernel.Derivative(1), i), kernel.Derivative(1, i)[0], 1e-5);
        }

        static double Difference(in Lanes values, int i) => (values[1 + (2 * i)] - values[2 + (2 * i)]) / (2 * Step);
    }

    [Theory]
    [InlineData("family: weibull, shape: 2, scale: t", "family: weibull, shape: 2, scale: u", 0)]
    [InlineData("family: inverse-weibull, shape: 2, scale: t", "family: inverse-weibull, shape: 2, scale: u", 0)]
    [InlineData("family: burr-xii, c: 2, k: t", "family: burr-xii, c: 2, k: u", 0)]
    [InlineData("family: weibull, shape: t, scale: 1", "family: weibull, shape: u, scale: 2", 1)]
    public void Integral_IsNeededOnlyWhereNoTailIsAPowerOfTheOther(string a, string b, int integrals) =>
        Assert.Equal(integrals, Target(a, b, "P(b > a)").Comparisons.Count);

    private static Estimand Target(string a, string b, string target) => (Estimand)CellOf($$"""
        parameters: [t, u]
        groups:
          a: {{{a}}}
          b: {{{b}}}
        theta: {t: 1.3, u: 0.9}
        censoring: {scheme: type-1, n: 10, time: 5}
        targets: ["{{target}}"]
        """).Estimators[0].Questions.Targets[0];
}
