using MathNet.Numerics.Statistics;
using SimFarm.Estimators.Methods;
using SimFarm.Estimators.Outcomes;
using SimFarm.Estimators.Posteriors;
using SimFarm.SimRunner.Formatting;
using SimFarm.SimRunner.Reports.Pages;
using SimFarm.SimRunner.Reports.Plots;

namespace SimFarm.SimRunner.Fitting;

/// <summary>Each parameter's posterior density, and the chains behind it.</summary>
internal static class PosteriorCharts
{
    private const int Bins = 30, TracedChains = 4, TracedDraws = 500;

    // The share of a posterior, in both tails together, that is left out of its plot.
    private const double Negligible = 0.002;

    public static PageItem? Densities(FamilyFit family)
    {
        MethodFit[] fits =
            [.. family.Methods.Where(fit => fit.Result.Estimates.Any(estimate => estimate.Status.IsUsable())
                && (fit.Result.Marginals is not null || fit.Mixing.Count > 0))];
        Panel[] panels = [.. family.Model.Parameters.Select((parameter, i) => new Panel(
            "",
            new(Wording.Symbols(parameter.Name)),
            new("posterior density") { Minimum = 0 },
            [
                .. fits.Select((fit, series) =>
                    new Layer.Line(fit.Result.Marginals is { } exact ? Body(exact[i]) : Polygon(fit.Result.Chains![i]))
                {
                    Series = series,
                    Legend = fit.Label,
                    Dashed = fit.Result.Marginals is null,
                }),
                .. family.Maximum.Status.IsUsable()
                    ? [new Layer.Rule(Orientation.Vertical, family.Maximum.Theta[i]) { Legend = "maximum likelihood" }]
                    : (Layer[])[],
            ]))];
        return fits.Length == 0 ? null : new PageItem.Plot(
            new Chart($"Posterior densities for {family.Model.Name}", panels),
            "Solid curves are integrated numerically; dashed ones are histograms of all chains.");
    }

    public static PageItem Traces(MethodFit fit)
    {
        double[][][] chains = fit.Result.Chains!;
        int stride = 1 + ((chains[0][0].Length - 1) / TracedDraws);
        Panel[] panels = [.. fit.Model.Parameters.Zip(chains, (parameter, draws) => new Panel(
            "",
            new("draw after the burn-in"),
            new(Wording.Symbols(parameter.Name)),
            [.. draws.Take(TracedChains).Select((chain, series) =>
                new Layer.Line(
                    [.. chain.Select((value, i) => new Point(i + 1, value)).Where((_, i) => i % stride == 0)])
                {
                    Series = series,
                    Thickness = 0.5,
                })]))];
        return new PageItem.Plot(
            new Chart($"Traces of {fit.Label} for {fit.Model.Name}", panels) { PanelHeight = 240 },
            $"{Math.Min(TracedChains, chains[0].Length)} of the {chains[0].Length} chains"
            + (stride > 1 ? $", one draw in {stride}" : "") + ". Chains that have mixed overlap, and show no trend.");
    }

    private static List<Point> Body(DensityCurve curve)
    {
        double[] masses = [.. curve.Densities.Select((density, i) =>
            density * (curve.Values[Math.Min(i + 1, curve.Values.Length - 1)] - curve.Values[Math.Max(i - 1, 0)]))];
        double total = masses.Where(double.IsFinite).Sum(), below = 0;
        List<Point> points = [];
        foreach (var (i, mass) in masses.Index().Where(entry => double.IsFinite(entry.Item)))
        {
            if (below + mass > Negligible * total / 2 && below < (1 - (Negligible / 2)) * total)
            {
                points.Add(new(curve.Values[i], curve.Densities[i]));
            }

            below += mass;
        }

        return points;
    }

    private static List<Point> Polygon(double[][] chains)
    {
        double[] draws = [.. chains.SelectMany(chain => chain).Where(double.IsFinite)];
        double from = ArrayStatistics.QuantileInplace(draws, Negligible / 2);
        double width = (ArrayStatistics.QuantileInplace(draws, 1 - (Negligible / 2)) - from) / Bins;
        var counts = draws.CountBy(draw => Math.Floor((draw - from) / width)).ToDictionary();
        return [.. Enumerable.Range(0, Bins).Select(bin =>
            new Point(from + ((bin + 0.5) * width), counts.GetValueOrDefault(bin) / (width * draws.Length)))];
    }
}
