using SimFarm.Scenarios.Text;

namespace SimFarm.Scenarios.Tests.Text;

public class NumberTextTests
{
    [Theory]
    [InlineData("10,000", 1e4)]
    [InlineData("10_000", 1e4)]
    [InlineData("10\u202F000", 1e4)]
    [InlineData("10'000", 1e4)]
    [InlineData("1e4", 1e4)]
    [InlineData("10^4", 1e4)]
    [InlineData("10⁴", 1e4)]
    [InlineData("0,5", 0.5)]
    [InlineData("1,5E-03", 0.0015)]
    [InlineData("1.234,5", 1234.5)]
    [InlineData("1,234.5", 1234.5)]
    [InlineData("95%", 0.95)]
    [InlineData("97,5 %", 0.975)]
    [InlineData("−1.2 × 10⁻³", -0.0012)]
    [InlineData("1.2×10−3", 0.0012)]
    [InlineData("0·25", 0.25)]
    [InlineData("１２．５", 12.5)]
    public void Number_AsTypedOrPasted(string text, double expected)
    {
        Assert.True(NumberText.TryParse(text, out double value));
        Assert.Equal(expected, value);
    }

    [Fact]
    public void PlainDecimals_AreRoundedAsThePlatformRoundsThem()
    {
        var random = new Random(1);
        for (int i = 0; i < 5000; i++)
        {
            string digits = new(random.GetItems<char>("0123456789", random.Next(1, 19)));
            string text = i % 5 == 0 ? digits : digits.Insert(random.Next(1, digits.Length + 1), ".");
            Assert.True(NumberText.TryParse(text, out double value));
            Assert.Equal(double.Parse(text, System.Globalization.CultureInfo.InvariantCulture), value);
        }
    }

    [Theory]
    [InlineData("")]
    [InlineData("NaN")]
    [InlineData("Infinity")]
    [InlineData("1e999")]
    [InlineData("1.2.3")]
    [InlineData("1,2,3")]
    [InlineData("12 3")]
    [InlineData("1O")]
    [InlineData("10-3")]
    [InlineData("1.2×103")]
    public void NoNumber_IsRefused(string text) => Assert.False(NumberText.TryParse(text, out _));

    [Theory]
    [InlineData("10.000")]
    [InlineData("2.5")]
    [InlineData("1e-40")]
    public void Count_WithAPossibleFraction_IsRefused(string text) =>
        Assert.False(NumberText.TryParseWhole(text, out _));
}
