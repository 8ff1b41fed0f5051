using System.Globalization;
using SimFarm.Estimators.Design;
using SimFarm.SimRunner.Formatting;
using SimFarm.SimRunner.Reports.Tables;

namespace SimFarm.SimRunner.Designing;

/// <summary>The advice for people to read, in the terminal and in the report.</summary>
/// <param name="top">How many plans of each ranking are listed.</param>
internal sealed class DesignTables(DesignAdvice advice, int top)
{
    private const int SignificantDigits = 6;

    private DesignProblem Problem => advice.Problem;

    public string Subject => $"{Wording.Capitalized(Problem.Scheme.Name)} censored plans for {Problem.Model.Name}";

    public string Opening => $"{Subject}. The criterion is {Aim}. Smaller is better.";

    public string Aim => $"{Problem.Criterion.Name}, {Problem.Criterion.Description}, "
        + "from the large-sample covariance of the "
        + $"{(Problem.IsBayesian ? "posterior" : "maximum likelihood estimate")}";

    /// <summary>Each winner as a study file takes it.</summary>
    public IEnumerable<string> Recommendations => advice.Winners.Select(plan =>
    {
        var labels = advice.Rankings.Where(ranking => ranking.Best?.Plan == plan)
            .Select(ranking => ranking.Belief.Label);
        string which = advice.Rankings.All(ranking => ranking.IsExhaustive) ? "Best plan" : "Best plan found";
        return $"{which}{(advice.Rankings.Count > 1 ? $" under {Wording.List(labels)}" : "")}: "
            + $"{{scheme: {Problem.Scheme.Name}, {Problem.Scheme.Settings(plan)}}}";
    });

    public IEnumerable<Table> Rankings => advice.Rankings.Where(ranking => ranking.Best is not null).Select(Leaders);

    /// <summary>The best plans side by side: for each n, and under each other's beliefs.</summary>
    public IEnumerable<Table> Comparisons => ((Table?[])[BestOfEachSize(), Sensitivity()]).OfType<Table>();

    private IEnumerable<string> PlanHeadings =>
    [
        .. Problem.Scheme.Ranks.Select(rank => rank.Name),
        .. Problem.Scheme == RankableScheme.Progressive ? ["removals"] : (string[])[],
    ];

    private static string Rounded(double value) =>
        Wording.Number(double.Parse($"{value:G6}", CultureInfo.InvariantCulture));

    public string Where(Belief belief)
    {
        string values = string.Join(
            ", ", Problem.Model.Parameters.Zip(belief.Theta ?? [], (p, value) => $"{p.Name} = {Rounded(value)}"));
        return belief.Theta is null ? $"averaged over the prior {belief.Prior!.Name}"
            : belief.Prior is null ? $"at {Wording.Symbols(values)}"
            : $"under the prior {belief.Prior.Name}, at {Wording.Symbols(values)}";
    }

    public void Write(TextWriter output)
    {
        PlainTable.WriteWrapped(Opening, "", PlainTable.TerminalWidth, output);
        foreach (Table table in Rankings.Concat(Comparisons))
        {
            output.WriteLine();
            PlainTable.Write(table, output);
        }

        output.Write(advice.Winners.Count > 0 ? output.NewLine : "");
        Recommendations.Select(Wording.Printable).ToList().ForEach(output.WriteLine);
        foreach (string remark in advice.Remarks)
        {
            output.WriteLine();
            PlainTable.WriteWrapped(remark, "", PlainTable.TerminalWidth, output);
        }
    }

    /// <summary>With the decimals that give <paramref name="typical"/> its digits, so that a column lines up.</summary>
    private static Entry Number(double value, double typical, int digits)
    {
        int decimals = typical == 0 ? 0 : digits - 1 - (int)Math.Floor(Math.Log10(Math.Abs(typical)));
        return new(!double.IsFinite(value) ? "infinite"
            : decimals is >= 0 and <= 9 && Math.Abs(value) < 1e7 ? Wording.FixedOrFirstDigit(value, decimals)
            : Wording.Scientific(value, digits));
    }

    private static Entry Value(PlanRanking ranking, Assessment plan) => plan.Value is double value
        ? Number(value, ranking.Best?.Value ?? value, SignificantDigits)
        : new(plan.Flaw!.Word);

    private Entry Efficiency(PlanRanking ranking, Assessment plan) =>
        new(advice.Efficiency(ranking, plan) is double share
            ? $"{Wording.FixedOrFirstDigit(100 * share, 1)}%"
            : plan.Flaw?.Word ?? Entry.Absent);

    private IEnumerable<string> PlanLabels(CandidatePlan plan) =>
        Problem.Scheme.Ranks.Select(rank => $"{rank.Value(plan)}").Append(plan.RemovalsText).OfType<string>();

    private Table Leaders(PlanRanking ranking)
    {
        Assessment best = ranking.Best!;
        List<(string Heading, Func<Assessment, Entry> Entry)> columns =
        [
            ("observed", plan => new($"{plan.Plan.Observed}")),
            ("criterion", plan => Value(ranking, plan)),
            ("efficiency", plan => Efficiency(ranking, plan)),
        ];
        if (best.Cost is double cost)
        {
            columns.Add(("cost", plan => Number(plan.Cost!.Value, double.IsFinite(cost) ? cost : 1, 5)));
        }

        if (best.Duration is double duration)
        {
            columns.Add(
                ("duration", plan => Number(plan.Duration!.Value, double.IsFinite(duration) ? duration : 1, 5)));
        }

        string all = Wording.Count(ranking.Plans.Count, "plan") + (Problem.Budget is null ? "" : " within the budget");
        return new(
            $"{(ranking.Plans.Count > top ? $"The best {top} of " : "The ")}{all}, {Where(ranking.Belief)}.",
            ["n", .. PlanHeadings],
            [.. columns.Select(column => new Column(column.Heading))],
            [.. ranking.Plans.Take(top).Select(plan => new Row(
                [$"{plan.Plan.Units}", .. PlanLabels(plan.Plan)], [.. columns.Select(column => column.Entry(plan))]))]);
    }

    private Table? BestOfEachSize()
    {
        var ranked = advice.Rankings.Where(ranking => ranking.Best is not null)
            .Select(ranking =>
                (Ranking: ranking, Best: ranking.Plans.DistinctBy(p => p.Plan.Units).ToDictionary(p => p.Plan.Units)))
            .ToList();
        int[] sizes = [.. ranked.SelectMany(column => column.Best.Keys).Distinct().Order()];
        string[] headings = [.. PlanHeadings, "criterion"];

        IEnumerable<Entry> Entries(PlanRanking ranking, Assessment? plan) => plan is null
            ? headings.Select(_ => new Entry(Entry.Absent))
            : PlanLabels(plan.Plan).Select(label => new Entry(label))
                .Append(Value(ranking, plan) with { Mark = plan == ranking.Best ? Mark.Best : Mark.None });

        return sizes.Length < 2 ? null : new(
            "The best plan for each n.",
            ["n"],
            [.. from column in ranked
                from heading in headings
                select new Column(advice.Rankings.Count > 1 ? [column.Ranking.Belief.Label, heading] : [heading])
                {
                    Content = heading == "removals" ? Content.Words : Content.Numbers,
                }],
            [.. sizes.Select(n => new Row(
                [$"{n}"], [.. ranked.SelectMany(c => Entries(c.Ranking, c.Best.GetValueOrDefault(n)))]))])
        {
            BestMeans = "the best of all",
        };
    }

    private Table? Sensitivity()
    {
        Entry Judged(PlanRanking ranking, Assessment plan) => Efficiency(ranking, plan) with
        {
            Mark = plan.Plan == ranking.Best?.Plan ? Mark.Best : Mark.None,
            Notes = Problem.Affords(plan.Cost)
                ? []
                : ["Over the budget, since the test's duration differs under that assumption."],
        };

        return advice.Sensitivity.Count == 0 || advice.Winners.Count == 0 ? null : new(
            "Sensitivity: the efficiency of each best plan under every assumption.",
            ["n", .. PlanHeadings],
            [.. advice.Rankings.Select(ranking => new Column(ranking.Belief.Label))],
            [.. advice.Winners.Select((plan, row) => new Row(
                [$"{plan.Units}", .. PlanLabels(plan)],
                [.. advice.Rankings.Zip(advice.Sensitivity, (ranking, plans) => Judged(ranking, plans[row]))]))])
        {
            BestMeans = "the best plan under that assumption",
        };
    }
}
