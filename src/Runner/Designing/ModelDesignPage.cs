using System.Globalization;
using SimFarm.Estimators.Design;
using SimFarm.SimRunner.Formatting;
using SimFarm.SimRunner.Reports.Comparison;
using SimFarm.SimRunner.Reports.Pages;
using SimFarm.SimRunner.Reports.Plots;

namespace SimFarm.SimRunner.Designing;

internal static class ModelDesignPage
{
    public static Page Build(ModelAdvice advice) => new(advice.File.Name, advice.Subject, [
        new("Result", [
            .. advice.Recommendations.Any() ? [new PageItem.Bullets([.. advice.Recommendations])] : (PageItem[])[],
            .. advice.Remarks.Concat(advice.File.Notes).Select(remark => new PageItem.Paragraph(Wording.Capitalized(remark)))]),
        new("Set-up", [
            new PageItem.Facts([("Model", ModelWording.Describe(advice.Problem.Model)), ("Criterion", $"{advice.Aim}. Smaller is better.")]),
            new PageItem.Listing("The plan file", advice.File.Source)]),
        new("Plots", Panels(advice) is [_, ..] panels
            ? [new PageItem.Plot(new Chart("Efficiency by setting", panels), "Each point is the best plan tried with that value.")]
            : []),
        new("Ranking", [.. advice.Tables.Select(table => new PageItem.Tabular(table))]),
    ]);

    private static Panel[] Panels(ModelAdvice advice) => [.. advice.Rankings.SelectMany(ranking => ranking.Plans)
        .SelectMany(ModelAdvice.Settings).Where(setting => setting.Value is int or double).Distinct()
        .GroupBy(setting => setting.Name).Where(values => values.Count() > 1)
        .Select(values => new Panel(values.Key, new(values.Key), new("efficiency") { Minimum = 0 }, [.. advice.Rankings.Select(
            (ranking, series) => new Layer.Line(Profile(advice, ranking, values.Key)) { Series = series, Legend = ranking.Belief.Label })]))];

    private static Point[] Profile(ModelAdvice advice, ModelRanking ranking, string name) => [.. ranking.Plans
        .Select(plan => new Point(
            Convert.ToDouble(ModelAdvice.Settings(plan).First(setting => setting.Name == name).Value, CultureInfo.InvariantCulture),
            advice.Efficiency(ranking, plan) ?? 0))
        .DistinctBy(point => point.X).OrderBy(point => point.X)];
}
