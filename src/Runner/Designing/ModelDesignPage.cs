using System.Globalization;
using SimFarm.Estimators.Design;
using SimFarm.SimRunner.Formatting;
using SimFarm.SimRunner.Reports.Comparison;
using SimFarm.SimRunner.Reports.Pages;
using SimFarm.SimRunner.Reports.Plots;

namespace SimFarm.SimRunner.Designing;

internal static class ModelDesignPage
{
    public static Page Build(ModelAdvice advice)
    {
        PageItem[] best = advice.Recommendations.Any() ? [new PageItem.Bullets([.. advice.Recommendations])] : [];
        IEnumerable<string> remarks = advice.Remarks.Concat(advice.File.Notes).Select(Wording.Capitalized);
        string model = ModelWording.Describe(advice.Problem.Model);
        var facts = new PageItem.Facts([("Model", model), ("Criterion", $"{advice.Aim}. Smaller is better.")]);
        PageItem[] plots = Panels(advice) is [_, ..] panels
            ? [new PageItem.Plot(new("Efficiency by setting", panels), "Each point is the best plan with that value.")]
            : [];
        return new(advice.File.Name, advice.Subject, [
            new("Result", [.. best, .. remarks.Select(remark => new PageItem.Paragraph(remark))]),
            new("Set-up", [facts, new PageItem.Listing("The plan file", advice.File.Source)]),
            new("Plots", plots),
            new("Ranking", [
                .. advice.Tables.Select(table => new PageItem.Tabular(table)),
                .. DesignGlossary.Paragraphs(advice.Rankings.SelectMany(ranking => ranking.Plans).Any(plan =>
                    plan.Settings.Any(one => one.Name.StartsWith("removals", StringComparison.Ordinal))))]),
        ]);
    }

    /// <summary>One for each number that differs between the plans.</summary>
    private static Panel[] Panels(ModelAdvice advice) =>
    [
        .. from setting in advice.Rankings.SelectMany(one => one.Plans).SelectMany(plan => plan.Settings).Distinct()
           where setting.Value is int or double
           group setting by setting.Name into values
           where values.Count() > 1
           let lines = advice.Rankings.Select((ranking, i) => Profile(ranking, values.Key) with { Series = i })
           select new Panel(values.Key, new(values.Key), new("efficiency") { Minimum = 0 }, [.. lines]),
    ];

    private static Layer.Line Profile(ModelRanking ranking, string name)
    {
        IEnumerable<Point> points =
            from plan in ranking.Plans
            from setting in plan.Settings
            where setting.Name == name
            let efficiency = ranking.Efficiency(plan) ?? 0
            select new Point(Convert.ToDouble(setting.Value, CultureInfo.InvariantCulture), efficiency);
        return new([.. points.DistinctBy(one => one.X).OrderBy(one => one.X)]) { Legend = ranking.Belief.Label };
    }
}
