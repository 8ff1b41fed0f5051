using System.Globalization;
using SimFarm.Estimators.Design;
using SimFarm.SimRunner.Formatting;
using SimFarm.SimRunner.Reports.Tables;

namespace SimFarm.SimRunner.Designing;

/// <summary>The leading plans of one ranking, by every criterion.</summary>
internal sealed class ModelTable(ModelDesign problem, ModelRanking ranking)
{
    public static string Text(object? value) => Convert.ToString(value, CultureInfo.InvariantCulture)!;

    public static string Digits(double value) => double.IsInfinity(value)
        ? "infinite"
        : Wording.Number(double.Parse($"{value:G6}", CultureInfo.InvariantCulture));

    public Table Of(IEnumerable<ModelPlan> listed)
    {
        // Settings that only some plans have share one column, which comes last since it may be long.
        ILookup<bool, string> isShared = ranking.Plans.SelectMany(plan => plan.Settings).GroupBy(one => one.Name)
            .Where(all => all.Key == "n" || all.Count() < ranking.Plans.Count || all.Distinct().Count() > 1)
            .ToLookup(all => all.Count() == ranking.Plans.Count, all => all.Key);
        List<(Column Column, Func<ModelPlan, Entry> Entry)> columns =
        [
            .. Identifying(isShared[true]),
            (new("expected failures"), plan => new(Wording.FixedOrFirstDigit(plan.Failures, 1))),
            (new("expected duration"), plan => new(Digits(plan.Duration.Value))),
        ];
        if (problem.Cost is not null)
        {
            columns.Add((new("cost"), plan => new(Digits(plan.Cost!.Value))));
        }

        bool areSeveral = problem.Aims.Count > 1;
        foreach ((int index, Aim aim) in problem.Aims.Index())
        {
            double? best = ranking.BestBy(index)?.Values[index];
            columns.Add((areSeveral ? new(aim.Name, "value") : new("criterion"), plan =>
                plan.Values[index] is double value
                    ? new(Digits(value)) { Mark = areSeveral && value == best ? Mark.Best : Mark.None }
                    : new(plan.Flaw!.Word)));
            columns.Add((areSeveral ? new(aim.Name, "efficiency") : new("efficiency"), plan =>
                new(ranking.Efficiency(plan, index) is double share
                    ? $"{Wording.FixedOrFirstDigit(100 * share, 1)}%"
                    : Entry.Absent)));
        }

        if (isShared[false].Any())
        {
            columns.Add((new("settings") { Content = Content.Words }, plan => new(string.Join(", ", plan.Settings
                .Where(one => isShared[false].Contains(one.Name)).Select(one => $"{one.Name}: {Short(one.Value)}")))));
        }

        string? prior = ranking.Belief.Prior?.Name;
        string where = ranking.Belief.Theta is not { } theta ? $", averaged over the prior {prior}"
            : $"{(prior is null ? "" : $" under the prior {prior},")} at " + Wording.Symbols(string.Join(
                ", ", problem.Model.Parameters.Zip(theta, (own, value) => $"{own.Name} = {Digits(value)}")));
        return new(
            $"The best of {Wording.Count(ranking.Plans.Count, "plan")}{where}.",
            ["rank"],
            [.. columns.Select(one => areSeveral && one.Column.Headings is [var only]
                ? one.Column with { Headings = ["", only] }
                : one.Column)],
            [.. listed.Select((plan, rank) => new Row([$"{rank + 1}"], [.. columns.Select(one => one.Entry(plan))]))])
        {
            StaysWhole = true,
            BestMeans = "the best plan by that criterion",
        };
    }

    private static string Short(object value) => value is double number ? Digits(number) : Text(value);

    private IEnumerable<(Column Column, Func<ModelPlan, Entry> Entry)> Identifying(IEnumerable<string> settings)
    {
        if (ranking.Plans.DistinctBy(plan => plan.Plan.SchemeName).Skip(1).Any())
        {
            yield return (new("scheme") { Content = Content.Words }, plan => new(plan.Plan.SchemeName));
        }

        foreach (string name in settings)
        {
            object ValueIn(ModelPlan plan) => plan.Settings.First(one => one.Name == name).Value;

            Content content = ValueIn(ranking.Plans[0]) is string ? Content.Words : Content.Numbers;
            yield return (new(name) { Content = content }, plan => new(Short(ValueIn(plan))));
        }
    }
}
