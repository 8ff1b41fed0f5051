using MathNet.Numerics.Distributions;
using SimFarm.Estimators.Simulation;
using SimFarm.Scenarios.Analyses;
using SimFarm.SimRunner.Formatting;
using SimFarm.SimRunner.Reports.Pages;
using SimFarm.SimRunner.Reports.Plots;

namespace SimFarm.SimRunner.Fitting;

/// <summary>One family's profile log-likelihoods, and their contours for pairs of parameters.</summary>
internal sealed class LikelihoodCharts
{
    // Contours take thousands of evaluations of the likelihood.
    private const int MostFamilies = 4, MostRows = 20_000, MostPairs = 6;

    // A positive parameter that spans more than this factor gets a logarithmic axis.
    private const double WidestLinear = 20;

    private readonly FamilyFit fit;
    private readonly LikelihoodProfile profile;
    private readonly double level;
    private readonly double[] regions;

    private LikelihoodCharts(Analysis analysis, FamilyFit fit)
    {
        (this.fit, level) = (fit, analysis.Levels[0]);
        regions = [.. new[] { 0.5, level, 0.99 }.Distinct().Order()];
        profile = new(fit.Model, analysis.Samples, fit.Maximum, Drop(2, regions[^1]));
    }

    public static IEnumerable<PageItem> Of(FitFindings findings)
    {
        if (findings.Analysis.Samples.ByLaw.Sum(sample => sample.Observations.Count) > MostRows)
        {
            return [new PageItem.Paragraph($"Profiles are drawn for up to {Wording.Count(MostRows)} distinct times.")];
        }

        List<LikelihoodCharts> all = [.. findings.Families.Where(fit => LikelihoodProfile.AppliesTo(fit.Maximum))
            .Take(MostFamilies).Select(fit => new LikelihoodCharts(findings.Analysis, fit))];
        PageItem[] limit = all.Count == findings.Families.Count ? [] : [new PageItem.Paragraph(
            $"Profiles are drawn for the best {MostFamilies} families whose maximum lies inside the parameter space.")];
        return
        [
            .. FitPage.Menu(all.Select(one => (one.fit.Model.Name, (PageItem?)one.Profiles()))),
            .. FitPage.Menu(all.Select(one => (one.fit.Model.Name, (PageItem?)one.Contours()))),
            .. limit,
        ];
    }

    private static double Drop(int parameters, double level) => ChiSquared.InvCDF(parameters, level) / 2;

    private PageItem.Plot Profiles()
    {
        double top = fit.Maximum.LogLikelihood;
        IEnumerable<Panel> panels =
            from i in Enumerable.Range(0, fit.Model.Parameters.Count)
            let points = profile.Of(i).Select(one => new Point(one.Value, top - one.Drop)).ToList()
            select new Panel("", Axis(i, points.Select(point => point.X)), new("profile log-likelihood"),
            [
                new Layer.Rule(Orientation.Horizontal, top - Drop(1, level))
                {
                    Legend = $"{Wording.Percent(level)} limit",
                },
                new Layer.Line(points) { Series = 0 },
                new Layer.Markers([new(fit.Maximum.Theta[i], top)]) { Legend = "maximum" },
            ]);
        return new(
            new($"Profile log-likelihoods for {fit.Model.Name}", [.. panels]),
            "At each value the other parameters are at their best. "
                + "The likelihood-ratio interval is where the curve lies "
                + "above the dashed line.");
    }

    private PageItem.Plot? Contours()
    {
        int count = fit.Model.Parameters.Count;
        var pairs = Enumerable.Range(0, count).SelectMany(y => Enumerable.Range(0, y), (y, x) => (x, y)).ToList();
        return count < 2 ? null : new(
            new($"Contours of the log-likelihood for {fit.Model.Name}", [.. pairs.Take(MostPairs).Select(Contours)]),
            "Each curve bounds a joint likelihood-ratio region, "
                + "by the chi-square law with 2 degrees of freedom. It has "
                + "a gap where the likelihood does not fall so far, or does so only far away."
                + (count > 2 ? " The other parameters are at their best." : "")
                + (pairs.Count > MostPairs ? $" These are the first {MostPairs} of {pairs.Count} pairs." : ""));
    }

    private Panel Contours((int X, int Y) pair)
    {
        Layer.Line[] curves = [.. regions.Select((region, series) => new Layer.Line(
            [.. profile.Contour(pair.X, pair.Y, Drop(2, region)).Select(point => new Point(point.X, point.Y))])
        {
            Series = series,
            Legend = Wording.Percent(region),
        })];
        List<Point> all = [.. curves.SelectMany(curve => curve.Points).Where(point => !double.IsNaN(point.X))];
        var top = new Layer.Markers([new(fit.Maximum.Theta[pair.X], fit.Maximum.Theta[pair.Y])]) { Legend = "maximum" };
        return new(
            "", Axis(pair.X, all.Select(one => one.X)), Axis(pair.Y, all.Select(one => one.Y)), [.. curves, top]);
    }

    private Scale Axis(int parameter, IEnumerable<double> values) =>
        Scale.For(Wording.Symbols(fit.Model.Parameters[parameter].Name), values, WidestLinear);
}
