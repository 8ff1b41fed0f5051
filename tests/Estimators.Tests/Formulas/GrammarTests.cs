using CsCheck;
using SimFarm.Estimators.Formulas;

namespace SimFarm.Estimators.Tests.Formulas;

public class GrammarTests
{
    private static readonly Dictionary<string, double> Scope = new() { ["x"] = 3, ["theta1"] = 5, ["true_a"] = 7 };

    [Theory]
    [InlineData("1 + 2 * 3", 7)]
    [InlineData("10 - 3 - 2", 5)]
    [InlineData("24 / 4 / 2", 3)]
    [InlineData("-x^2", -9)]
    [InlineData("2^3^2", 512)]
    [InlineData("2^-1 * 4", 2)]
    [InlineData("2 ** 3 * 2", 16)]
    [InlineData("2 * -x", -6)]
    [InlineData("1 - -+x", 4)]
    [InlineData("1.5e2 + .5 + 1E-1 + 2.", 152.6)]
    [InlineData("{2 × [x − 1]} ÷ 8", 0.5)]
    [InlineData("-x² + 2 * x³", 45)]
    [InlineData("(x - 1)¹⁰ + 2^x²", 1536)]
    [InlineData("θ₁⁻² * sqrt(x)²", 0.12)]
    [InlineData("θ₁ * true_a", 35)]
    [InlineData(" max( 1 ,\n x ) ", 3)]
    [InlineData("EXP(0) + ln(e) + cos(π)", 1)]
    [InlineData("floor(0.29 * 100)", 29)]
    public void Formula_IsReadAsInR(string text, double value) =>
        Assert.Equal(value, Formula.Parse(text).Evaluate(Scope), 1e-12);

    [Theory]
    [InlineData("", 0, "ends where")]
    [InlineData("1 +", 3, "ends where")]
    [InlineData("1 + * 2", 4, "found '*'")]
    [InlineData("2x", 1, "operator is missing")]
    [InlineData("(1 + x)(1 - x)", 7, "operator is missing")]
    [InlineData("exp(2 x)", 6, "operator is missing")]
    [InlineData("exp(-x", 3, "never closed")]
    [InlineData("x)", 1, "closes nothing")]
    [InlineData("exp()", 0, "exp takes 1 argument(s), but has 0")]
    [InlineData("0,5", 1, "decimal mark")]
    [InlineData("1.2.3", 0, "not a number")]
    [InlineData("1e999", 0, "not a number")]
    [InlineData("x⁻", 1, "unexpected '⁻'")]
    [InlineData("x²x", 2, "operator is missing")]
    [InlineData("x % 2", 2, "unexpected '%'")]
    [InlineData("x + 🙂", 4, "found '🙂'")]
    [InlineData("1 + theta", 4, "theta1")]
    [InlineData("1 - epx(x)", 4, "exp")]
    [InlineData("x(1 - x)", 0, "needs a *")]
    [InlineData("exp(1, 2)", 0, "takes 1")]
    public void Fault_HasItsPlaceAndCause(string text, int position, string cause)
    {
        var fault = Assert.Throws<DefinitionException>(() => Formula.Parse(text).Evaluate(Scope));
        Assert.Contains(cause, fault.Message);
        Assert.Equal(position, fault.Position);
    }

    [Theory]
    [InlineData("(", "x", ")")]
    [InlineData("-", "x", "")]
    [InlineData("x^", "x", "")]
    [InlineData("x+", "x", "")]
    [InlineData("", "x", "⁻¹")]
    public void Nesting_IsLimited(string before, string middle, string after)
    {
        var text = string.Concat(Enumerable.Repeat(before, 1500)) + middle
            + string.Concat(Enumerable.Repeat(after, 1500));
        Assert.Contains("limit", Assert.Throws<DefinitionException>(() => Formula.Parse(text)).Message);
    }

    [Fact]
    public void AnyText_IsReadOrRefusedWithAPlace()
    {
        var pieces = RandomFormulas.OneOf(
            "x", "1", ".", "e", "exp", "max", "(", ")", ",", "=", "+", "-", "*", "/", "^", " ", "é", "\0");
        foreach (var text in RandomFormulas.Draw(pieces.Array[1, 9].Select(parts => string.Concat(parts)), 5000))
        {
            if (Record.Exception(() => Formula.Parse(text).Evaluate(Scope)) is { } thrown)
            {
                Assert.InRange(Assert.IsType<DefinitionException>(thrown).Position!.Value, 0, text.Length);
            }
        }
    }

    [Fact]
    public void Call_MatchesArgumentsByNameAndThenByPosition()
    {
        Assert.Equal([6, 1], Call.Parse("gamma(rate = 1, 2 * x)").Bind(["shape", "rate"], Scope));
        Assert.Equal("inverse-gamma", Call.Parse("Inverse-Gamma(1, 2)", ["inverse-gamma"]).Name);
        Assert.Throws<DefinitionException>(
            () => Call.Parse("gamma(rate = 1, rate = 2)").Bind(["shape", "rate"], Scope));
    }
}
