using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Targets;
using SimFarm.SimRunner.Formatting;
using SimFarm.SimRunner.Reports.Comparison;
using SimFarm.SimRunner.Reports.Pages;
using SimFarm.SimRunner.Reports.Plots;

namespace SimFarm.SimRunner.Describing;

/// <summary>The plots and tables with which a paper on a new family begins.</summary>
internal static class LawPage
{
    private const int CurvePoints = 400;

    // A chart shows this share of each law, unless a heavy tail would squeeze the rest into a corner.
    private const double Shown = 0.99, MostSpreads = 4;

    // A pole would flatten every other curve, so the axis ends this far above the curves' usual heights.
    private const double Headroom = 2, UsualShare = 0.9;

    public static Page Build(LawFindings findings)
    {
        DescribedLaw[][] sets = [.. findings.Laws.Chunk(Palette.Size)];
        PageItem[] plots = [.. sets.Select((laws, i) => new PageItem.Plot(
            ChartOf(laws, sets.Length == 1 ? findings.Name : $"{findings.Name}, set {i + 1}"),
            "A curve that rises far above the others is cut off."))];
        return new(findings.Name, $"The {ModelWording.Describe(findings.Model)}.",
        [
            new("Plots", plots.Length == 1
                ? plots
                : [new PageItem.Choice([.. plots.Select((plot, i) => ($"From {Legend(sets[i][0])}", plot))])]),
            new("Tables", [.. LawTables.Build(findings).Select(table => new PageItem.Tabular(table))]),
        ]);
    }

    private static Chart ChartOf(DescribedLaw[] laws, string title)
    {
        (double from, double to) = (laws.Min(law => End(law, -1)), laws.Max(law => End(law, 1)));
        bool isDiscrete = laws[0].Law.IsDiscrete;
        return new($"Shapes of {title}",
        [
            PanelOf(
                isDiscrete ? "Probabilities" : "Density",
                isDiscrete ? "P(X = x)" : "f(x)",
                (law, x) => Elementary.Exp(law.LogDensityAt(x))),
            PanelOf("Hazard", "h(x)", (law, x) => Elementary.Exp(
                law.LogDensityAt(x, out Lanes hazard) + (isDiscrete ? law.CumulativeHazardAt(x - 1) : hazard))),
            PanelOf("Distribution function", "F(x)", (law, x) => -Elementary.ExpM1(-law.CumulativeHazardAt(x))),
            PanelOf("Survival", "S(x)", (law, x) => Elementary.Exp(-law.CumulativeHazardAt(x))),
        ]);

        Panel PanelOf(string name, string axis, Func<LawEvaluator, Lanes, Lanes> function)
        {
            if (isDiscrete)
            {
                return new(name, new("x"), new(axis) { Minimum = 0 }, [.. laws.Select((law, i) =>
                    new Layer.Markers(Curve(law, WholeNumbers(law, from, to), function))
                    {
                        Series = i,
                        Legend = Legend(law),
                    })]);
            }

            Point[][] curves = [.. laws.Select(law => Curve(law, Times(law, from, to), function))];
            double top = Headroom * laws.Max(law => UsualHeight(law, from, to, function));
            return new(name, new("x") { Minimum = from }, new(axis) { Minimum = 0 }, [.. curves.Select((curve, i) =>
                new Layer.Line(
                    [.. curve.Select(point => point.Y > top && top > 0 ? point with { Y = double.NaN } : point)])
                {
                    Series = i,
                    Legend = Legend(laws[i]),
                })]);
        }
    }

    /// <summary>The height that a curve passes over a tenth of its own range.</summary>
    private static double UsualHeight(
        DescribedLaw law, double from, double to, Func<LawEvaluator, Lanes, Lanes> function)
    {
        // Near a pole nearly all units may lie, so the times are even and not quantiles.
        (from, to) = (Math.Max(from, End(law, -1)), Math.Min(to, End(law, 1)));
        double[] heights =
            [.. Curve(law, EvenTimes(from, to), function).Select(point => point.Y).Where(double.IsFinite).Order()];
        return heights.Length == 0 ? 0 : heights[(int)(UsualShare * heights.Length)];
    }

    private static Point[] Curve(DescribedLaw law, double[] times, Func<LawEvaluator, Lanes, Lanes> function) =>
        law.Law.WithEvaluator<Point[]>(law.Point.Theta, LawForms.Safe, evaluator =>
            [.. times.Zip(LawShape.Map(times, x => function(evaluator, x)), (x, y) => new Point(x, y))]);

    /// <summary>A narrow law among wide ones needs points of its own.</summary>
    private static double[] Times(DescribedLaw law, double from, double to) =>
        [.. EvenTimes(from, to).Concat(EvenTimes(End(law, -1), End(law, 1))).Order()];

    private static double[] WholeNumbers(DescribedLaw law, double from, double to) =>
        [.. EvenTimes(from, to + 1).Select(Math.Floor).Where(law.Law.Values!.Holds).Distinct()];

    private static double[] EvenTimes(double from, double to) =>
        [.. Enumerable.Range(0, CurvePoints).Select(i => double.Lerp(from, to, (i + 0.5) / CurvePoints))];

    /// <summary>
    /// Where a plot of one law ends: at the end of its support if that is near, or else at a quantile.
    /// </summary>
    private static double End(DescribedLaw law, double side) =>
        law.Law.WithEvaluator(law.Point.Theta, LawForms.Safe, evaluator =>
        {
            double failing = 1 - Math.Exp(-evaluator.TotalHazard[0]);
            double median = Quantile(0.5), reach = MostSpreads * (Quantile(0.75) - Quantile(0.25));
            double end = (side < 0 ? evaluator.Lower : evaluator.Upper)[0],
                far = Quantile(side < 0 ? 1 - Shown : Shown);
            return Math.Abs(end - median) <= reach ? end : median + (side * Math.Min(Math.Abs(far - median), reach));

            double Quantile(double p) => evaluator.TimeAt(-Math.Log(1 - (p * failing)))[0];
        });

    private static string Legend(DescribedLaw law) => (law.Part.Length > 0 ? $"{law.Part}: " : "") + string.Join(
        ", ", law.Settings.Select(setting => $"{Wording.Symbols(setting.Key)} = {LawTables.Label(setting.Value)}"));
}
