using System.Globalization;
using System.Text.Json.Nodes;
using SimFarm.Scenarios;
using SimFarm.Scenarios.Analyses;
using SimFarm.SimRunner.Fitting;
using SimFarm.SimRunner.Reports.Pages;
using SimFarm.SimRunner.Reports.Plots;

namespace SimFarm.SimRunner.Tests.Fitting;

public class FitPlotTests
{
    private static readonly double[] Times = [0.4, 1.1, 1.3, 2.2, 2.9, 3.1, 4.6, 7.5];

    [Fact]
    public void LeftCensoredQuantiles_LieOnTheDiagonal()
    {
        var times = Enumerable.Range(11, 10).Select(rank => -Math.Log(1 - ((rank - 0.5) / 20)));
        Page page = PageOf($"family: exponential\ndata: {{times: [{Listed(times)}], n: 20, ranks: [11:20]}}");

        // The estimated scale is within 2% of 1, which moves no probability by more than 0.01.
        var points = Panel(page, "The fit", "P-P").Layers.OfType<Layer.Markers>().Single().Points;
        Assert.All(points.Skip(1), point => Assert.Equal(point.X, point.Y, 0.01));
        Assert.Equal([0.5, 0.525], points.Take(2).Select(point => Math.Round(point.Y, 4)));
        Layer.Area box = Panel(page, "The fit", "Survival").Layers.OfType<Layer.Area>().Single();
        Assert.NotEqual(box.Lower, box.Upper);
    }

    [Fact]
    public void HistogramAndTimeOnTest_AreTheTextbookOnes()
    {
        Page page = PageOf($"family: exponential\ndata: {{times: [{Listed(Times)}]}}");
        var bars = Panel(page, "The fit", "Histogram").Layers.OfType<Layer.Area>().Single().Upper.Chunk(4).ToList();
        Assert.All(bars, bar => Assert.Equal(
            Times.Count(time => time > bar[1].X && time <= bar[2].X), 8 * bar[1].Y * (bar[2].X - bar[1].X), 9));
        Assert.InRange(bars[^1][2].X, Times[^1], 10);

        var layers = Panel(page, "The fit", "Total time on test").Layers;
        Assert.Equal(
            Times.Select(
                (time, i) => Rounded(new((i + 1) / 8.0, Times.Sum(other => Math.Min(other, time)) / Times.Sum()))),
            layers.OfType<Layer.Markers>().Single().Points.Select(Rounded));

        // The trapezoid rule on 400 points.
        Assert.All(((Layer.Line)layers[^1]).Points, point => Assert.Equal(point.X, point.Y, 1e-4));

        static Point Rounded(Point point) => new(Math.Round(point.X, 9), Math.Round(point.Y, 9));
    }

    [Fact]
    public void ProfilesAndContours_MatchTheWeibullsClosedForm()
    {
        Page page = PageOf($"family: weibull\ndata: {{times: [{Listed(Times)}]}}");
        static double Height(double shape, double scale) =>
            Times.Sum(x => Math.Log(shape / scale) + ((shape - 1) * Math.Log(x / scale)) - Math.Pow(x / scale, shape));
        Panel shape = page.Plots
            .Single(plot => plot.Chart.Title.StartsWith("Profile", StringComparison.Ordinal)).Chart.Panels[0];
        double top = shape.Layers.OfType<Layer.Markers>().Single().Points[0].Y;
        var curve = shape.Layers.OfType<Layer.Line>().Single().Points;

        // The climb stops at a gain of 1e-7.
        Assert.All(curve, point => Assert.Equal(
            Height(point.X, Math.Pow(Times.Average(x => Math.Pow(x, point.X)), 1 / point.X)), point.Y, 1e-6));
        Assert.True(Math.Max(curve[0].Y, curve[^1].Y) < top - 4);

        // With 2 degrees of freedom the drop is −ln(1 − level). A contour is interpolated, here to 2% of that.
        Layer.Line region = Panel(page, "Contours", "").Layers.OfType<Layer.Line>()
            .Single(line => line.Legend == "95%");
        Assert.All(region.Points, point => Assert.Equal(-Math.Log(0.05), top - Height(point.X, point.Y), 0.06));
    }

    [Fact]
    public void PosteriorWithAHeavyTail_FillsItsAxis()
    {
        // The posterior is inverse gamma with shape 1.1 and scale 9, so that of the logarithm peaks at 9/1.1.
        Page page = PageOf("""
            family: exponential
            data: {times: [2], n: 4}
            priors: {scale: "inverse-gamma(0.1, 1)"}
            methods: [quadrature]
            """);
        Panel panel = Panel(page, "Posterior", "");
        var curve = panel.Layers.OfType<Layer.Line>().Single().Points;
        Point peak = curve.MaxBy(point => point.Y);
        var high = curve.Where(point => point.Y > peak.Y / 2).ToList();
        Assert.True(panel.X.Logarithmic);
        Assert.InRange(peak.X, 7, 9.5);
        Assert.InRange(Math.Log(high[^1].X / high[0].X) / Math.Log(curve[^1].X / curve[0].X), 0.2, 1);
    }

    [Fact]
    public void Sweep_GivesTheConjugateEstimateAtEveryPoint()
    {
        FitFindings findings = Fit("""
            family: exponential
            data: {times: [1, 3, 6]}
            sweep: {w: [1, 4], guess: [2, 5]}
            priors: {scale: "inverse-gamma(w + 1, w * guess)"}
            methods: [mle, quadrature]
            intervals: []
            """);
        using var json = new StringWriter();
        FitRecords.WriteJson(findings, json);
        JsonArray rows = JsonNode.Parse(json.ToString())["sensitivity"].AsArray();
        Assert.Equal(8, rows.Count);
        Assert.All(rows, row =>
        {
            var (w, guess) = ((double)row["sweep_w"], (double)row["sweep_guess"]);

            // Quadrature gives about five digits.
            Assert.Equal(
                (string)row["method"] == "mle" ? 10 / 3.0 : (10 + (w * guess)) / (3 + w),
                (double)row["estimate"],
                2e-4);
        });
        Assert.Equal(
            ["2.5714", "w = 4, guess = 2", "4.2857", "w = 4, guess = 5"],
            SweepTables.Of(findings).First().Rows.Single().Entries.Take(4).Select(entry => entry.Text));
        Assert.Equal(4, FitPage.Build(findings).Plots.Count(
            plot => plot.Chart.Title.Contains("against", StringComparison.Ordinal)));
    }

    [Fact]
    public void SweepPastTheLimit_IsRefused() => Assert.Contains("limit of 1,000", Assert.Throws<InputException>(
        () => Fit("{family: exponential, data: {times: [1]}, sweep: {w: {from: 1, to: 1001}}}")).Message);

    private static string Listed(IEnumerable<double> times) =>
        string.Join(", ", times.Select(time => time.ToString("R", CultureInfo.InvariantCulture)));

    private static FitFindings Fit(string text) => FitFindings.Of(AnalysisReader.Parse(text, "a.yaml"), 1);

    private static Page PageOf(string text) => FitPage.Build(Fit(text));

    private static Panel Panel(Page page, string chart, string title) => page.Plots
        .Single(plot => plot.Chart.Title.StartsWith(chart, StringComparison.Ordinal)).Chart.Panels.Single(
            one => one.Title == title);
}
