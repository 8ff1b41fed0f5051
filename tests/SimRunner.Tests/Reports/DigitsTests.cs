using SimFarm.SimRunner.Formatting;
using SimFarm.SimRunner.Measures;
using SimFarm.SimRunner.Reports.Comparison;

namespace SimFarm.SimRunner.Tests.Reports;

public class DigitsTests
{
    [Theory]
    [InlineData(0.123456, 0.004, "0.123", "0.004")]
    [InlineData(0.123456, 0.0012, "0.1235", "0.0012")]
    [InlineData(-0.123456, 0.05, "−0.12", "0.05")]
    [InlineData(-0.0001, 0.05, "0.00", "0.05")]
    [InlineData(1234.5678, 41, "1235", "41")]
    [InlineData(251383, 212811, "2.5e5", "2.1e5")]
    [InlineData(1.234567e-12, 5e-15, "1.235e−12", "0.005e−12")]
    [InlineData(1, 0, "1.000", "0.000")]
    [InlineData(6.2e137, 1.5e153, "6e137", "1.5e153")]
    [InlineData(-3e-14, 5e-12, "−3e−14", "5e−12")]
    public void Value_EndsWhereItsErrorBegins(double value, double mcse, string text, string error)
    {
        var entry = Digits.Of(new MeasureValue(value, mcse), showError: true);
        Assert.Equal((text, error), (entry.Text, entry.Error));
    }

    [Theory]
    [InlineData(0.0004, 0.05, null, true, "0.0004", "0.05")]
    [InlineData(2.1e-7, 3e-9, 4, false, "2e−7", "3e−9")]
    [InlineData(0.00001, 0.003, 4, false, "0.0000", "0.0030")]
    public void Number_ThatIsNotZero_KeepsADigit(
        double value, double mcse, int? decimals, bool isSize, string text, string error)
    {
        var entry = Digits.Of(new MeasureValue(value, mcse), showError: true, decimals, isSize: isSize);
        Assert.Equal((text, error), (entry.Text, entry.Error));
    }

    [Theory]
    [InlineData(0.26, "0.3")]
    [InlineData(0.0026, "0.003")]
    [InlineData(0, "0.0")]
    public void FixedDecimals_GiveWayToTheFirstDigit(double value, string text) =>
        Assert.Equal(text, Wording.FixedOrFirstDigit(value, 1));

    [Fact]
    public void Neighbours_ShareTheirDecimalsWhereTheirErrorsAllow()
    {
        MeasureValue[] column =
            [new(0.94, 0.024), new(0.85, 0.036), new(0.99, 0.0099), new(1, 0), new(0.123456, 0.00004)];
        int? common = Digits.CommonPlace(column);
        Assert.Equal(["0.940", "0.850", "0.990", "1.000", "0.12346"], column.Select(value =>
            Digits.Of(value, false, null, common).Text));
    }
}
