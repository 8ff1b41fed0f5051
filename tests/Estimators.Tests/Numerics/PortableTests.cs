using MathNet.Numerics;
using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Tests.Numerics;

public class PortableTests
{
    [Fact]
    public void Constant_IsTheNearestDouble() => Assert.All(ReferenceFile.Rows("portable.csv"), row =>
    {
        var scope = new Dictionary<string, double>
        {
            ["x"] = ReferenceFile.Number(row[1]),
            ["y"] = ReferenceFile.Number(row[2]),
        };
        double value = Formula.Parse(row[0] == "pow" ? "x^y" : $"{row[0]}(x)").Evaluate(scope);
        Assert.Equal(ReferenceFile.Number(row[3]), value);
    });

    [Fact]
    public void EndsOfTheRange_FollowTheStandard()
    {
        double[] ends = [0, double.PositiveInfinity, double.NegativeInfinity, double.NaN, 1e308, -1e308];
        Assert.All(ends, x =>
        {
            Assert.Equal(
                (Math.Exp(x), Math.Log(x), Math.Sinh(x), Math.Cosh(x), Math.Tanh(x), Math.Atan(x)),
                (Portable.Exp(x), Portable.Log(x), Portable.Sinh(x), Portable.Cosh(x),
                    Portable.Tanh(x), Portable.Atan(x)));
            Assert.Equal((Math.Pow(x, 3), Math.Pow(3, x)), (Portable.Pow(x, 3), Portable.Pow(3, x)));
        });
    }

    /// <summary>The library's last bit depends on the system's logarithm, so a few may differ.</summary>
    [Fact]
    public void Gamma_HasTheBitsOfTheLibrary()
    {
        double[] points = [.. Enumerable.Range(1, 400).Select(i => i * i * 1e-3)];
        Assert.InRange(points.Count(x => PortableGamma.Gamma(x) != SpecialFunctions.Gamma(x)), 0, 4);
        Assert.InRange(points.Count(x => PortableGamma.LogGamma(x) != SpecialFunctions.GammaLn(x)), 0, 4);
    }

    [Fact]
    public void Operations_HaveDistinctCodes() =>
        Assert.Equal(Enum.GetNames<Op>().Length, Enum.GetValues<Op>().Distinct().Count());
}
