using SimFarm.SimRunner.Reports.Comparison;

namespace SimFarm.SimRunner.Tests.Reports;

public class RankingTests
{
    private static readonly double[] Errors = Made.Normal(1000, seed: 1);

    [Fact]
    public void Pairing_SeesADifferenceThatSeparateErrorsHide()
    {
        Findings paired = Made.Points(("plain", Errors), ("shrunk", [.. Errors.Select(error => 0.99 * error)]));
        Assert.Equal("shrunk Best", Marks(paired, Measure.Mse));
        Assert.Equal("plain Tied, shrunk Best", Marks(paired with { Replicates = null }, Measure.Mse));
    }

    [Fact]
    public void EquallyGoodEstimators_AreToldApartAtTheNominalRate()
    {
        const int Studies = 2000;
        int told = Enumerable.Range(0, Studies).Count(seed =>
        {
            double[] both = Made.Normal(400, seed);
            return !Marks(Made.Points(("a", both[..200]), ("b", both[200..])), Measure.Mse)
                .Contains("Tied", StringComparison.Ordinal);
        });
        Assert.Equal(0.05, (double)told / Studies, 3.5 * Math.Sqrt(0.05 * 0.95 / Studies));
    }

    [Fact]
    public void OneWildEstimate_DoesNotSaveAWorseEstimator() =>
        Assert.Equal(
            "tame Best",
            Marks(Made.Points(("wild", [1e4, .. Errors[1..].Select(e => 2 * e)]), ("tame", Errors)), Measure.Mse));

    [Fact]
    public void FailingOnTheHardSamples_GivesNoLead() => Assert.Equal(
        "picky Best, honest Best",
        Marks(Made.Points(
            ("picky", [.. Errors.Select(error => Math.Abs(error) > 1 ? double.NaN : error)]), ("honest", Errors)),
            Measure.Mse));

    [Fact]
    public void ALeadThatComesFromAFewFailures_DoesNotWin()
    {
        Findings findings = Made.Points(
            ("picky", [.. Errors.Select(e => Math.Abs(e) > 2.2 ? double.NaN : 1.02 * e)]), ("honest", Errors));
        Assert.True(
            findings.Rows[0].Measures["mse"].Value < findings.Rows[1].Measures["mse"].Value
            && findings.Rows[0].Failed < 50);
        Assert.Equal("honest Best", Marks(findings, Measure.Mse));
    }

    [Fact]
    public void BetterOnTheSharedReplications_WinsDespiteItsFailures() => Assert.Equal(
        "fragile Best",
        Marks(Made.Points(("fragile", [.. Errors.Select((e, i) => i % 4 == 0 ? double.NaN : e / 2)]), ("safe", Errors)),
            Measure.Mse));

    [Fact]
    public void EstimatorThatMostlyFails_IsNotCompared()
    {
        (string, double[]) rare = ("rare", [.. Errors.Select((e, i) => i % 4 > 0 ? double.NaN : e / 9)]);
        Assert.Equal("", Marks(Made.Points(rare, ("safe", Errors)), Measure.Mse));
        Assert.Equal(
            "safe Best",
            Marks(Made.Points(rare, ("safe", Errors), ("wide", [.. Errors.Select(e => 2 * e)])), Measure.Mse));
    }

    [Theory]
    [InlineData(20, 1e60)]
    [InlineData(1000, 1e60)]
    [InlineData(1000, 100)]
    public void MeanMadeByOneReplication_IsNeverCalledNotBeaten(int count, double wild) => Assert.Equal(
        "tame Best", Marks(Made.Points(("wild", [wild, .. Errors[1..count]]), ("tame", Errors[..count])), Measure.Mse));

    [Fact]
    public void ShortIntervalThatDoesNotCover_DoesNotWin() => Assert.Equal(
        "exact Best", Marks(Made.Intervals(Errors, ("short", 1), ("exact", 1.96), ("long", 3)), Measure.Ail));

    [Fact]
    public void WildLength_IsNotTheBestForBeingTheOnlyOneThatCovers()
    {
        Findings findings = Made.Intervals(Errors, ("short", 1), ("wild", 2));
        var wild = findings.Rows[1] with { Warning = "a few intervals dominate the average length" };
        Assert.Equal("wild Best", Marks(findings, Measure.Ail));
        Assert.Equal("", Marks(findings with { Rows = [findings.Rows[0], wild] }, Measure.Ail));
    }

    [Fact]
    public void Coverage_IsRankedByItsDistanceFromTheLevel() => Assert.Equal(
        "exact Best", Marks(Made.Intervals(Errors, ("short", 1), ("exact", 1.96), ("long", 5)), Measure.Cp));

    [Fact]
    public void Bias_IsRankedWithoutItsSign() => Assert.Equal(
        "high Best", Marks(
            Made.Points(("low", [.. Errors.Select(e => e - 2)]), ("high", [.. Errors.Select(e => e + 1)])),
            Measure.Bias));

    [Fact]
    public void IntervalThatIsOftenOpen_IsComparedWhereItIsClosed() => Assert.Equal(
        "open Best", Marks(Made.OpenIntervals(Errors, ("open", 2, 1), ("closed", 2.1, 99)), Measure.Ail));

    [Fact]
    public void EqualMedians_AreToldApartAtAboutTheNominalRate()
    {
        const int Studies = 500;
        int told = Enumerable.Range(0, Studies).Count(seed =>
        {
            double[] both = Made.Normal(800, seed);
            return !Marks(Made.Points(("a", both[..400]), ("b", both[400..])), Measure.MedianAbsError)
                .Contains("Tied", StringComparison.Ordinal);
        });
        Assert.Equal(0.05, (double)told / Studies, 3.5 * Math.Sqrt(0.05 * 0.95 / Studies));
    }

    private static string Marks(Findings findings, Measure measure) =>
        string.Join(
            ", ", new EstimatorRanking(findings, measure).Marks(findings.Rows)
                .Select(entry => $"{entry.Row.Method} {entry.Mark}"));
}
