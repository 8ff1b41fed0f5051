using SimFarm.Scenarios.Studies;
using SimFarm.SimRunner.Measures;
using SimFarm.SimRunner.Reports.Comparison;
using SimFarm.SimRunner.Tests.Reports;

namespace SimFarm.SimRunner.Tests.Measures;

public sealed class FurtherMeasuresTests
{
    // A handful of operations on small numbers.
    private const double Rounding = 1e-14;

    [Fact]
    public void AbsoluteAndRelativeErrors_MatchHandCalculation()
    {
        var measures = new PointMeasures();
        Array.ForEach([-1.0, -2, -7], estimate => measures.Add(estimate, -2));

        // The errors are 1, 0 and -5.
        AssertNear((2, Math.Sqrt(7.0 / 3)), measures.ByName["mae"]);
        AssertNear((1, Math.Sqrt(7.0 / 3) / 2), measures.ByName["mre"]);
        AssertNear((2.0 / 3, Math.Sqrt(31.0 / 9) / 2), measures.ByName["relative_bias"]);
    }

    [Fact]
    public void RelativeErrors_OfATrueValueOfZero_AreLeftOutAndATableSaysWhy()
    {
        var table = new ResultTables(Made.Points(("a", [1, 2, 3])), new() { Measures = [Measure.Mae, Measure.Mre] })
            .Build().Single();

        Assert.Equal(["2.0", "–"], table.Rows.Single().Entries.Select(entry => entry.Text));
        Assert.Equal([Measure.NoRelativeError], table.Remarks);
    }

    [Fact]
    public void Misses_AreCountedOnEachSide_AndALimitAtTheTruthCovers()
    {
        var measures = new IntervalMeasures();
        (double, double)[] limits = [(-2, -1), (double.NegativeInfinity, -1), (1, 2), (0, 1), (-1, 0)];
        Array.ForEach(limits, pair => measures.Add(pair.Item1, pair.Item2, 0));

        AssertNear((0.4, Math.Sqrt(0.24 / 5)), measures.ByName["miss_below"]);
        AssertNear((0.2, Math.Sqrt(0.16 / 5)), measures.ByName["miss_above"]);
    }

    [Fact]
    public void Efficiency_UsesTheSharedReplicationsOnly()
    {
        var rows = Made.Points(("a", [2, 2, 4, 9, double.NaN]), ("b", [1, 1, 2, double.NaN, 9]), ("c", [1, 2, 1, 1, 1]))
            .WithEfficiencies("A").Rows;

        // For c the squares are (4, 4, 16, 81) over (1, 4, 1, 1), which leave the residuals (-11, -56, 1, 66).
        AssertNear((1, 0), rows[0].Measures["relative_efficiency"]);
        Assert.Equal(4, rows[1].Measures["relative_efficiency"].Value, Rounding);
        AssertNear((15, Math.Sqrt(7614.0 / 3 / 4) / 1.75), rows[2].Measures["relative_efficiency"]);
    }

    [Fact]
    public void Catalogue_HasEveryMeasureThatIsComputed_AndNoSpellingTwice()
    {
        Assert.Equal(
            PointMeasures.Names.Append(RelativeEfficiency.Name).Concat(IntervalMeasures.Names),
            MeasureCatalog.All.OrderBy(measure => measure.OfIntervals).Select(measure => measure.Name));
        Assert.All(MeasureCatalog.All, measure => Assert.All(
            measure.Aliases, alias => Assert.Equal(measure.Name, Measure.Parse(alias.ToUpperInvariant()).Name)));
    }

    private static void AssertNear((double Value, double Mcse) expected, MeasureValue found)
    {
        Assert.Equal(expected.Value, found.Value, Rounding * Math.Max(1, expected.Value));
        Assert.Equal(expected.Mcse, found.Mcse.Value, Rounding * Math.Max(1, expected.Mcse));
    }
}
