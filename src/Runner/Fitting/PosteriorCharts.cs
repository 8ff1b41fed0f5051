using SimFarm.Estimators.Outcomes;
using SimFarm.SimRunner.Formatting;
using SimFarm.SimRunner.Reports.Pages;
using SimFarm.SimRunner.Reports.Plots;

namespace SimFarm.SimRunner.Fitting;

/// <summary>Each parameter's posterior density, and the chains behind it.</summary>
internal static class PosteriorCharts
{
    private const int TracedChains = 4, TracedDraws = 500;

    // Draws that span more than this factor get a logarithmic axis.
    private const double WidestLinear = 100;

    public static PageItem? Densities(FamilyFit family)
    {
        var fits = family.Methods.Index().Where(one => one.Item.Result.Estimates.Any(e => e.Status.IsUsable())
            && (one.Item.Result.Marginals is not null || one.Item.Mixing.Count > 0)).ToList();
        if (fits.Count == 0)
        {
            return null;
        }

        List<Panel> panels = [];
        List<string> cut = [];
        foreach (var (i, parameter) in family.Model.Parameters.Index())
        {
            List<PosteriorShape> shapes = fits.ConvertAll(one => one.Item.Result.Marginals is { } exact
                ? new PosteriorShape(exact[i])
                : new(one.Item.Result.Chains![i]));
            bool inLogs = parameter.IsOnLogScale && shapes.TrueForAll(shape => shape.IsPositive)
                && shapes.Exists(shape => shape.IsHeavy);
            var ranges = shapes.ConvertAll(shape => shape.Range(inLogs));
            string name = Wording.Symbols(parameter.Name);
            cut.AddRange(ranges.Exists(range => range.IsCut) ? [name] : []);

            // A maximum far from every posterior would stretch the axis.
            double top = family.Maximum.Theta[i], from = ranges.Min(one => one.From), to = ranges.Max(one => one.To);
            bool isNear = inLogs
                ? top > from * (from / to) && top < to * (to / from)
                : top > from - (to - from) && top < to + (to - from);
            panels.Add(new(
                "",
                new(name) { Logarithmic = inLogs },
                new(inLogs ? $"posterior density of ln {name}" : "posterior density") { Minimum = 0 },
                [
                    .. fits.Zip(shapes, (fit, shape) =>
                        new Layer.Line(shape.Density(inLogs)) { Series = fit.Index, Legend = fit.Item.Label }),
                    .. isNear
                        ? [new Layer.Rule(Orientation.Vertical, top) { Legend = "maximum likelihood" }]
                        : (Layer[])[],
                ]));
        }

        return new PageItem.Plot(
            new Chart($"Posterior densities for {family.Model.Name}", panels),
            (fits.Exists(one => one.Item.Result.Marginals is null)
                ? "A sampler's curve is a histogram of all its chains. "
                : "")
                + "Each curve leaves out a thousandth in either tail"
                + (cut.Count > 0 ? $", and more for {Wording.List(cut)}, where a tail is heavy." : "."));
    }

    public static PageItem Traces(MethodFit fit)
    {
        double[][][] chains = fit.Result.Chains!;
        int stride = 1 + ((chains[0][0].Length - 1) / TracedDraws);
        Panel[] panels = [.. fit.Model.Parameters.Zip(chains, (parameter, draws) => new Panel(
            "",
            new("draw after the burn-in"),
            Scale.For(Wording.Symbols(parameter.Name), draws.SelectMany(chain => chain), WidestLinear),
            [.. draws.Take(TracedChains).Select((chain, series) =>
                new Layer.Line(
                    [.. chain.Select((value, i) => new Point(i + 1, value)).Where((_, i) => i % stride == 0)])
                {
                    Series = series,
                    Solid = true,
                    Thickness = 0.5,
                })]))];
        return new PageItem.Plot(
            new Chart($"Traces of {fit.Label} for {fit.Model.Name}", panels) { PanelHeight = 240 },
            $"{Math.Min(TracedChains, chains[0].Length)} of the {chains[0].Length} chains"
            + (stride > 1 ? $", one draw in {stride}" : "") + ". Chains that have mixed overlap, and show no trend.");
    }
}
