using SimFarm.SimRunner.Measures;
using SimFarm.SimRunner.Reports.Comparison;
using SimFarm.SimRunner.Reports.Pages;
using SimFarm.SimRunner.Reports.Plots;
using SimFarm.SimRunner.Reports.StudyReport;

namespace SimFarm.SimRunner.Tests.Reports;

/// <summary>On made-up summaries, whose answers can be worked out by hand.</summary>
public class SensitivityTests
{
    [Fact]
    public void Answer_SaysHowFarMeasuresMove_WhereTheBestChanges_AndWhatUndercovers()
    {
        // The Bayes MSE is w/10, and passes the MLE's between w = 2 and 3. A difference has an error of 0.005·√2.
        Findings findings = Grid([10, 20], [1, 2, 3, 4], (n, w) =>
        [
            ("mle", null, "mse", 0.25),
            ("quadrature", null, "mse", n == 10 ? w / 10 : 0.1),
            ("quadrature", "hpd", "cp", (n, w) == (20, 4) ? 0.8 : 0.95),
        ]);
        Assert.Equal(
            [
                "Over w, the MSE moves beyond Monte Carlo error for 1 of 2 estimates. "
                    + "It moves most for α by Quadrature, "
                    + "at n = 10: from 0.100 at w = 1 to 0.400 at w = 4, which is 42.4 standard errors.",
                "Over w, the CP moves beyond Monte Carlo error for 1 of 1 interval. It moves most for α by Quadrature, "
                    + "HPD, at n = 20: from 0.800 at w = 4 to 0.950 at w = 1, which is 21.2 standard errors.",
                "By MSE, the best estimator changes with w in 1 of 2 comparisons, and beyond Monte Carlo error in 1. "
                    + "For α at n = 10, it is Quadrature for w = 1 to 2; then MLE for w = 3 to 4.",
                "An interval clearly under-covers in 1 of 8 cells. The lowest coverage is 0.800, for α by Quadrature, "
                    + "HPD, at w = 4, n = 20.",
            ],
            Answer(findings));
    }

    [Fact]
    public void ChangesWithinTheError_AreNotCalledClear() => Assert.Equal(
        [
            "Over w, the MSE of no estimate moves beyond Monte Carlo error.",
            "By MSE, the best estimator changes with w in 1 of 1 comparison, and beyond Monte Carlo error in none.",
        ],
        Answer(Grid(
            [10], [1, 2, 3, 4], (_, w) => [("mle", null, "mse", 0.2525), ("mps", null, "mse", 0.25 + (w / 1000))])));

    [Fact]
    public void HeatMap_PutsEachValueInItsPlace()
    {
        Findings findings =
            Grid([10, 20, 40], [1], (n, _) => [("mle", null, "mse", 8.0 / n), ("mps", null, "mse", 4.0 / n)]);
        var dimensions = new Dimensions(findings.Rows);
        Panel panel = new HeatCharts(findings, dimensions).OverEstimators(Measure.Mse, [dimensions.Find("n")])
            .Single().Chart().Panels.Single();
        Assert.Equal(
            [
                "MLE 10 0.800 1.00", "MPS 10 0.400 0.43", "MLE 20 0.400 0.43", "MPS 20 0.200 0.14",
                "MLE 40 0.200 0.14", "MPS 40 0.100 0.00",
            ],
            ((Layer.Tiles)panel.Layers.Single()).Items.Select(
                tile =>
                    $"{panel.X.Categories[tile.Column]} {panel.Y.Categories[tile.Row]} {tile.Text} {tile.Depth:F2}"));
    }

    [Fact]
    public void Estimator_KeepsItsStyle_WhereAnotherIsMissing()
    {
        Findings findings = Grid(
            [10, 20], [1], (_, _) => [("mle", null, "bias", 1), ("mps", null, "mse", 1), ("mps", "wald", "cp", 0.9)]);
        var charts = new MeasureCharts(findings, new Dimensions(findings.Rows));
        int? Style(Measure measure) => charts.Views(measure, charts.DesignAxis()).Single()
            .Chart().Panels[0].Layers.OfType<Layer.Markers>().Single().Series;
        Assert.Equal([0, 1, 1], [Style(Measure.Bias), Style(Measure.Mse), Style(Measure.Cp)]);
    }

    [Fact]
    public void ExcerptOfALargeStudy_IsAGridWithTheEndsAndEveryEstimator()
    {
        var rows = Grid(
            [.. Enumerable.Range(1, 40)], [1, 2, 3], (_, _) => [("mle", null, "mse", 1), ("mps", null, "mse", 1)]).Rows;
        var dimensions = new Dimensions(rows);
        var kept = Excerpt.Of(rows, dimensions, 30);
        Assert.Equal(["1", "17", "33", "40"], kept.Select(dimensions.Find("n").Plain).Distinct());
        Assert.Equal(4 * 3 * 2, kept.Count);
        Assert.Same(rows, Excerpt.Of(rows, dimensions, rows.Count));
    }

    private static IReadOnlyList<string> Answer(Findings findings) => ((PageItem.Bullets)SensitivitySection.Items(
        findings, new Dimensions(findings.Rows), [Measure.Mse, Measure.Cp], []).First()).Items;

    private static Findings Grid(
        int[] sizes,
        double[] weights,
        Func<int, double, (string Method, string Interval, string Name, double Value)[]> results) => new(
    [
        .. from cell in sizes.SelectMany(_ => weights, (n, w) => (n, w)).Index()
           from one in results(cell.Item.n, cell.Item.w)
           select new SummaryRow(
               cell.Index + 1,
               [new("scheme", "complete"), new("n", cell.Item.n), new("true_alpha", 1.0), new("w", cell.Item.w)],
               one.Method, null, "alpha", null, one.Interval, 1, 1000, 0, new Dictionary<string, long>(),
               new MeasureValues([one.Name], (one.Value, 0.005)), null),
    ])
        { Level = 0.95 };
}
