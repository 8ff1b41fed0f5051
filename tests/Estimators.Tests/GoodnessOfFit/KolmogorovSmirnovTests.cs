using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.GoodnessOfFit;

namespace SimFarm.Estimators.Tests.GoodnessOfFit;

public class KolmogorovSmirnovTests
{
    [Fact]
    public void Tail_MatchesR()
    {
        var rows = ReferenceFile.Rows("kolmogorov.csv").ConvertAll(row => Array.ConvertAll(row, ReferenceFile.Number));
        Assert.Contains(rows, row => row[0] > KolmogorovSmirnov.MaxExactUnits);
        Assert.All(rows, row => Assert.Equal(
            row[2],
            KolmogorovSmirnov.Tail((long)row[0], row[1]),
            row[0] > KolmogorovSmirnov.MaxExactUnits ? 2e-6 : 1e-11));
    }

    [Fact]
    public void Tail_KeepsItsDigitsFarOut() =>
        // Beyond 1 − 1/n, every point must lie within 1 − d of one end.
        Assert.Equal(1, KolmogorovSmirnov.Tail(30, 0.98) / (2 * Math.Pow(0.02, 30)), 1e-12);

    [Fact]
    public void Tail_AtTheEnds() => Assert.Equal(
        [1, 1, 0, double.NaN], new[] { 0, 0.05, 1, double.NaN }.Select(d => KolmogorovSmirnov.Tail(10, d)));

    [Fact]
    public void Distance_CountsTiesOnBothSidesOfTheJump()
    {
        Assert.Equal(0.55, Distance(Observation.At(0.2, 3), Observation.At(0.9))!.Value, 1e-15);
        Assert.Equal(0.65, Distance(Observation.At(0.2), Observation.At(0.9, 3))!.Value, 1e-15);
    }

    [Fact]
    public void Test_IsAbsentForCensoredData() => Assert.Null(Distance(Observation.At(0.2), Observation.After(0.5)));

    private static double? Distance(params Observation[] data) =>
        KolmogorovSmirnov.Test(new Sample(data), x => x)?.Distance;
}
