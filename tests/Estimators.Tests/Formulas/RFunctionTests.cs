using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Tests.Formulas;

public class RFunctionTests
{
    private static readonly Dictionary<string, double> Values = new() { ["x"] = 0.3, ["y"] = 2.5 };

    private static readonly Dictionary<string, Expr> Variables = new()
    {
        ["x"] = new Variable(0, Bounds.Real),
        ["y"] = new Variable(1, Bounds.Real),
    };

    [Fact]
    public void Functions_HaveTheValuesOfR_AsConstantsAndCompiled() => Assert.All(
        ReferenceFile.Rows("r-functions.csv"), row =>
        {
            var formula = Formula.Parse(string.Join(',', row[1..]));
            var kernel = new Kernel(formula.ToExpr(Variables));
            kernel.Set([Values["x"], Values["y"]]);
            kernel.Run();

            // Some values pass through a logarithm of size 200, and Math.NET's are good to 13 digits.
            double expected = ReferenceFile.Number(row[0]), tolerance = 1e-12 * Math.Abs(expected);
            Assert.Equal(expected, formula.Evaluate(Values), tolerance);
            Assert.Equal(expected, kernel[0][0], tolerance);
        });

    [Fact]
    public void BetaTail_AndItsDerivatives_AreThoseOfMpmath() => Assert.All(ReferenceFile.Rows("beta-tail.csv"), row =>
    {
        double[] v = Array.ConvertAll(row, ReferenceFile.Number);
        int column = 3;
        for (int i = 0; i <= 3; i++)
        {
            for (int j = 0; i + j <= 3; j++)
            {
                Lanes[] result = [v[2]];
                BetaTail.Log(i + (BetaTail.SecondShape * j), v[0], v[1], result, result);

                // Measured for relative changes of the shapes. The digammas of a shape of 10⁶ cancel to 10⁻⁹ of those.
                double unit = Math.Pow(v[0], i) * Math.Pow(v[1], j), expected = v[column++] * unit;
                double tolerance = i + j == 0 ? 1e-12 : 1e-11 + (1e-14 * Math.Max(v[0], v[1]));
                Assert.Equal(expected, result[0][0] * unit, tolerance * (Math.Abs(expected) + Math.Abs(v[3])));
            }
        }
    });

    [Fact]
    public void BetaTail_OfALane_IgnoresItsNeighbours()
    {
        Lanes a = Lanes.From(lane => 0.5 + (40 * lane)), z = Lanes.From(lane => lane == 1 ? double.NaN : 0.3 * lane);
        Lanes[] mixed = [z], alone = [z[2]];
        BetaTail.Log(1 + BetaTail.SecondShape, a, 30, mixed, mixed);
        BetaTail.Log(1 + BetaTail.SecondShape, a[2], 30, alone, alone);
        Assert.Equal(alone[0][0], mixed[0][2]);
        Assert.True(double.IsNaN(mixed[0][1]));
    }

    [Fact]
    public void NameOfAFunction_IsFreeForAParameter() => Assert.Equal(
        (3 / 12.0) + 7,
        Formula.Parse("beta * beta(2, beta) + T").Evaluate(new Dictionary<string, double> { ["beta"] = 3, ["T"] = 7 }),
        1e-14);

    [Theory]
    [InlineData("pgamma(x, 2, rate = 1, scale = 1)", 31, "not both")]
    [InlineData("pweibull(x, scale = 2)", 0, "needs 'shape'")]
    [InlineData("pexp(x, scale = 2)", 16, "has no argument 'scale'")]
    [InlineData("pexp(x, 1, y)", 11, "TRUE or FALSE")]
    [InlineData("pexp(x, rate = 1, rate = 2)", 25, "given twice")]
    [InlineData("ifelse(0 < x < 1, 1, 2)", 13, "cannot be chained")]
    [InlineData("x < y", 2, "stands in brackets")]
    public void WrongCall_HasItsPlaceAndCause(string text, int position, string cause)
    {
        var fault = Assert.Throws<DefinitionException>(() => Formula.Parse(text).Evaluate(Values));
        Assert.Contains(cause, fault.Message);
        Assert.Equal(position, fault.Position);
    }

    [Theory]
    [InlineData("digamma", "lgamma gamma")]
    [InlineData("asin", "sin sinh")]
    [InlineData("acoth", "acosh")]
    [InlineData("psigamma", "pgamma digamma")]
    [InlineData("qgamma", "pgamma")]
    [InlineData("pllogis", "plogis")]
    [InlineData("erfcx", "erfc")]
    [InlineData("mre", "mse")]
    [InlineData("rmse", "mse")]
    [InlineData("mre_mcse", "mse_mcse")]
    [InlineData("median", "median_bias")]
    [InlineData("mmle", "mle")]
    [InlineData("type-3", "type-1")]
    [InlineData("e-optimal", "a-optimal")]
    public void Hint_IsNeverAnotherThing(string typed, string known) =>
        Assert.StartsWith(" Choose from", Spelling.Hint(typed, known.Split(' ')));

    [Theory]
    [InlineData("digama", "digamma")]
    [InlineData("pwiebull", "pweibull")]
    [InlineData("sqrtt", "sqrt")]
    [InlineData("Type2", "type-2")]
    public void Hint_MendsASlip(string typed, string meant) =>
        Assert.Equal($" Did you mean '{meant}'?", Spelling.Hint(typed, [.. Formula.FunctionNames, "type-2"]));
}
