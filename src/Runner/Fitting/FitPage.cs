using SimFarm.Estimators.Models;
using SimFarm.Estimators.Outcomes;
using SimFarm.SimRunner.Formatting;
using SimFarm.SimRunner.Reports.Comparison;
using SimFarm.SimRunner.Reports.Pages;
using SimFarm.SimRunner.Reports.Tables;

namespace SimFarm.SimRunner.Fitting;

/// <summary>The page that <c>fit --report</c> writes.</summary>
internal static class FitPage
{
    private const int MostOverlaid = 4;

    public static Page Build(FitFindings findings)
    {
        var tables = new FitTables(findings);
        PageItem[] swept = [.. Tabular(SweepTables.Of(findings))];
        IReadOnlyList<double> levels = findings.Analysis.Levels;
        return new Page(findings.Analysis.Name, $"{findings.DataSummary}. {findings.RangeSummary}",
        [
            new("Needs attention", Concerns(findings) is [_, ..] concerns ? [new PageItem.Bullets(concerns)] : []),
            new("Sensitivity", [.. swept.Take(1), .. Menu(SweepCharts.Of(findings)), .. swept.Skip(1)]),
            new("Goodness of fit",
            [
                .. Tabular([tables.Goodness(), .. MeasureTables.Of(findings), .. PartTables.Of(findings)]),
                .. ByFamily(GroupChart.Plot),
                .. Menu(GoodnessPlots(findings)),
            ]),
            new("Estimates",
                [
                    .. Tabular(tables.Estimates(predictions: false)),
                    .. ByFamily(f => IntervalChart.Plot(f, levels, false)),
                ]),
            new("Likelihood", [.. LikelihoodCharts.Of(findings)]),
            new("Predictions",
                [
                    .. Tabular(tables.Estimates(predictions: true)),
                    .. ByFamily(f => IntervalChart.Plot(f, levels, true)),
                ]),
            new("Posterior", [.. ByFamily(PosteriorCharts.Densities)]),
            new("Sampling",
            [
                .. Tabular(tables.Sampling()),
                .. Menu(findings.Methods.Where(fit => fit.Mixing.Count > 0)
                    .Select(fit => (Name(findings, fit), (PageItem?)PosteriorCharts.Traces(fit)))),
            ]),
            new(
                "Set-up",
                [new PageItem.Facts([.. findings.Families.SelectMany(Facts), ("Seed", $"{findings.Analysis.Seed}")])]),
        ]);

        IEnumerable<PageItem> ByFamily(Func<FamilyFit, PageItem?> plot) =>
            Menu(findings.Families.Select(fit => (fit.Model.Name, plot(fit))));
    }

    public static IEnumerable<PageItem> Menu(IEnumerable<(string Name, PageItem? Item)> options) =>
        options.Where(option => option.Item is not null)
            .Select(option => (option.Name, option.Item!)).ToList() is [_, ..] present
            ? [new PageItem.Choice(present)]
            : [];

    public static string Name(FitFindings findings, MethodFit fit) =>
        findings.Families.Count > 1 ? $"{fit.Model.Name}, {fit.Label}" : fit.Label;

    private static IEnumerable<PageItem> Tabular(IEnumerable<Table> tables) =>
        tables.Select(table => new PageItem.Tabular(table));

    private static IEnumerable<(string, PageItem?)> GoodnessPlots(FitFindings findings)
    {
        // Without any maximum the data's own curve is still worth seeing.
        if (findings.Families.All(fit => fit.Curves.Count == 0))
        {
            var empty = new GoodnessChart(findings.Analysis.Sample, findings.Analysis.Levels[0]);
            yield return ("all together", empty.Plot([]));
        }

        foreach (FittedCurve[] fitted in findings.Families
            .SelectMany((fit, rank) => fit.Curves.Select(curve => curve with { Rank = rank }))
            .GroupBy(curve => (curve.Part, curve.IsOfResiduals ? curve.Family : ""), (_, curves) => curves.ToArray()))
        {
            Func<IReadOnlyList<FittedCurve>, PageItem> plot = fitted[0].Law.IsDiscrete
                ? new DiscreteChart(fitted[0].Sample).Plot
                : new GoodnessChart(fitted[0].Sample, findings.Analysis.Levels[0]).Plot;
            string part = fitted[0].Part.Length > 0 ? $"{fitted[0].Part}: " : "";
            if (fitted.Length > 1)
            {
                yield return (part + (fitted.Length > MostOverlaid ? $"the best {MostOverlaid}" : "all together"),
                    plot([.. fitted.Take(MostOverlaid)]));
            }

            foreach (FittedCurve curve in fitted)
            {
                yield return (part + curve.Family, plot([curve]));
            }
        }
    }

    private static List<string> Concerns(FitFindings findings) =>
    [
        .. findings.Analysis.Notes,
        .. findings.Families.Where(fit => fit.Warning is not null).Select(fit => $"{fit.Model.Name}. {fit.Warning}"),
        .. from fit in findings.Methods
           from estimate in fit.Result.Estimates
           where estimate.Status != Status.NotApplicable
           let concern = estimate.Status != Status.Ok ? FitTables.Sentence(fit.Words, estimate.Status, estimate.Reason)
               : fit.Warning(estimate) is { } warning ? $"rests on {warning}."
               : null
           where concern is not null
           group estimate.Output.Target.Text by (Source: Name(findings, fit), concern) into same
           select $"{same.Key.Source}, for {Wording.List(same.Distinct())} — {same.Key.concern}",
    ];

    private static IEnumerable<(string, string)> Facts(FamilyFit fit)
    {
        Model family = fit.Model;
        string known = string.Concat(family.Fixed.Select(pair => $", with {pair.Key} = {Wording.Number(pair.Value)}"));
        yield return (
            family.Name, known.Insert(0, family.Definition is { IsOneFamily: true, Family: { PartsKey: "" } only }
                ? $"{only.FormulaKey}: {only.Formula}"
                : ModelWording.Describe(family)));
        foreach (var prior in fit.Methods.Select(method => method.Estimator.Prior).Where(prior => prior is not null)
            .DistinctBy(prior => prior!.Name))
        {
            yield return ($"Prior {prior!.Name}",
                string.Join("; ", family.Parameters.Zip(prior.Marginals, (p, m) => $"{p.Name} ~ {m.Text}")
                    .Concat(prior.Remarks)));
        }
    }
}
