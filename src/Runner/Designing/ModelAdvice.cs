using System.Globalization;
using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Design;
using SimFarm.Scenarios.Designs;
using SimFarm.SimRunner.Formatting;
using SimFarm.SimRunner.Reports.Tables;

namespace SimFarm.SimRunner.Designing;

/// <summary>The ranking of a model's plans under each belief, for people and for programs.</summary>
internal sealed class ModelAdvice
{
    // Below this the average over a prior is as good as the digits that matter in a choice of plan.
    private const double NotableError = 1e-3;

    private readonly int top;

    /// <param name="top">How many plans of each ranking are listed.</param>
    public ModelAdvice(ModelDesignFile file, int top)
    {
        (File, this.top) = (file, top);
        Rankings = [.. Problem.Beliefs.Select(belief => file.Interpret(() => ModelRanking.Of(Problem, belief)))];
        if (Rankings.All(ranking => ranking.Plans.Count == 0))
        {
            throw (file.Design["budget"]?.Place ?? file.Design.Place).Error("no plan is within the budget. The lowest "
                + $"cost that was found is {Digits(Rankings.Min(ranking => ranking.LowestCost) ?? 0)}.");
        }
    }

    public ModelDesignFile File { get; }

    public IReadOnlyList<ModelRanking> Rankings { get; }

    public ModelDesign Problem => File.Problem;

    public string Subject => $"Plans for the {Problem.Model.Name} model";

    public string CriterionName => Problem.Criterion?.Name ?? Problem.Options[0].Target!.Text;

    public string Aim =>
        (Problem.Criterion is { } named ? $"{named.Name}, {named.Description}" : $"the variance of {CriterionName}")
        + ", from the large-sample covariance of the "
        + (Problem.IsBayesian ? "posterior" : "maximum likelihood estimate");

    public IEnumerable<Table> Tables => Rankings.Where(ranking => ranking.Best is not null).Select(Leaders);

    /// <summary>Each winner as a study file takes it.</summary>
    public IEnumerable<string> Recommendations =>
        from ranking in Rankings
        where ranking.Best is not null
        let sweep = ranking.Best!.Option.Sweep.Select(pair => $"{pair.Key} = {Text(pair.Value)}").ToArray()
        select $"Best plan{(ranking.IsExhaustive ? "" : " found")}"
            + $"{(Rankings.Count > 1 ? $" under {ranking.Belief.Label}" : "")}: "
            + AsTyped(ranking.Best!.Plan) + (sweep.Length > 0 ? $", with {Wording.List(sweep)}" : "");

    public IEnumerable<string> Remarks => new[]
    {
        Rankings.All(ranking => ranking.IsExhaustive) ? null
            : "There are too many allocations to try them all. The search starts from equal groups, and moves units "
                + "between groups for as long as that helps.",
        Plans.Any(plan => plan.IsSimulated)
            ? $"The information of this scheme is the mean over {ModelInformation.Samples:N0} simulated samples, "
                + "so trust about two digits."
            : null,
        Rankings.Max(ranking => ranking.AveragingError) is > NotableError and var error
            ? $"With fewer points in the average over the prior, the best criterion moves by {100 * error:F1}%. "
                + "Its error may be as large."
            : null,
        Rankings.Any(ranking => Listed(ranking).Any(plan => double.IsInfinity(plan.Duration.Value)))
            ? "An expected duration is infinite, since very long tests are too likely. A plan with a time limit "
                + "has a finite one."
            : null,
    }.OfType<string>().Concat(Plans.Select(plan => plan.Flaw).OfType<Flaw>().Distinct()
        .Select(flaw => $"Some plans have no criterion. {flaw.Explanation}"));

    public DesignFacts Facts => new(
        Rankings.SelectMany(ranking => ranking.Plans.Select(plan => Fields(ranking, plan))),
        CriterionName,
        Rankings.All(ranking => ranking.IsExhaustive))
    {
        Notes = [.. File.Notes, .. Remarks],
    };

    private IEnumerable<ModelPlan> Plans => Rankings.SelectMany(ranking => ranking.Plans);

    /// <summary>What sets a plan apart: n of all groups, the swept names, and the plan's own settings.</summary>
    public static IEnumerable<(string Name, object Value)> Settings(ModelPlan plan) =>
    [
        ("n", plan.Option.Units),
        .. plan.Option.Sweep.Select(pair => (pair.Key, (object)pair.Value)),
        .. plan.Plan.Columns.Where(column => column.Key != "n").Select(column => (column.Key, column.Value)),
    ];

    public double? Efficiency(ModelRanking ranking, ModelPlan plan) =>
        plan.Value is double value ? Problem.Efficiency(value, ranking.Best!.Value!.Value) : null;

    public void Write(TextWriter output)
    {
        PlainTable.WriteWrapped(
            $"{Subject}. The criterion is {Aim}. Smaller is better.", "", PlainTable.TerminalWidth, output);
        foreach (Table table in Tables)
        {
            output.WriteLine();
            PlainTable.Write(table, output);
        }

        output.Write(Recommendations.Any() ? output.NewLine : "");
        Recommendations.Select(Wording.Printable).ToList().ForEach(output.WriteLine);
        foreach (string remark in Remarks)
        {
            output.WriteLine();
            PlainTable.WriteWrapped(remark, "", PlainTable.TerminalWidth, output);
        }
    }

    private static string Text(object value) => Convert.ToString(value, CultureInfo.InvariantCulture)!;

    private static string Digits(double value) => double.IsInfinity(value)
        ? "infinite"
        : Wording.Number(double.Parse($"{value:G6}", CultureInfo.InvariantCulture));

    private string AsTyped(Plan plan)
    {
        string[] groups = [.. Problem.Model.TestedGroups.Select(group => group.Name)];
        if (groups.Length > 1 && !plan.Scope.ContainsKey("n"))
        {
            return $"{{{string.Join(", ", groups.Select((group, i) => $"{group}: {Mapping(plan.ForGroup(i), [])}"))}}}";
        }

        return Mapping(plan, groups.Length > 1 ? groups : []);

        static string Mapping(Plan one, string[] joint)
        {
            string[] sizes = [.. joint.Select(group => GroupPlans.NameOf("n", group))];
            string units = string.Join(", ", joint.Zip(sizes, (group, size) => $"{group}: {one.Scope[size]}"));
            IEnumerable<string> settings = one.Settings.Where(own => !sizes.Contains(own.Name)).Select(own =>
                own.Name == "n" && joint.Length > 0 ? $"joint: {{{units}}}" : $"{own.Column}: {Text(own.Shown)}");
            return $"{{scheme: {one.SchemeName}, {string.Join(", ", settings)}}}";
        }
    }

    private IEnumerable<ModelPlan> Listed(ModelRanking ranking) =>
        ranking.Plans.Where(plan => plan.Value is not null).Take(top);

    private Table Leaders(ModelRanking ranking)
    {
        string[] varying = [.. ranking.Plans.SelectMany(Settings).GroupBy(setting => setting.Name)
            .Where(values => values.Key == "n" || values.Distinct().Skip(1).Any()).Select(values => values.Key)];
        string[] cost = Problem.Cost is null ? [] : ["cost"];
        string[] headings = [.. varying, "expected failures", "expected duration", .. cost, "criterion", "efficiency"];
        string? prior = ranking.Belief.Prior?.Name;
        string where = ranking.Belief.Theta is not { } theta ? $", averaged over the prior {prior}"
            : $"{(prior is null ? "" : $" under the prior {prior},")} at " + Wording.Symbols(string.Join(
                ", ", Problem.Model.Parameters.Zip(theta, (own, value) => $"{own.Name} = {Digits(value)}")));
        return new(
            $"The best of {Wording.Count(ranking.Plans.Count, "plan")}{where}.",
            ["rank"],
            [.. headings.Select(heading => new Column(heading))],
            [.. Listed(ranking).Select((plan, rank) => new Row(
                [$"{rank + 1}"],
                [
                    .. Settings(plan).Where(setting => varying.Contains(setting.Name))
                        .Select(setting => new Entry(Text(setting.Value))),
                    new(Wording.Fixed(plan.Failures, 1)),
                    new(Digits(plan.Duration.Value)),
                    .. cost.Select(_ => new Entry(Digits(plan.Cost!.Value))),
                    new(Digits(plan.Value!.Value)),
                    new($"{100 * Efficiency(ranking, plan):F1}%"),
                ]))])
        {
            StaysWhole = true,
        };
    }

    private IEnumerable<(string Name, object? Value)> Fields(ModelRanking ranking, ModelPlan plan) =>
    [
        ("prior", ranking.Belief.Prior?.Name),
        .. Problem.Model.Parameters.Zip(
            ranking.Belief.Theta ?? [], (parameter, value) => ($"at_{parameter.Name}", (object?)value)),
        ("scheme", plan.Plan.SchemeName),
        .. Settings(plan).Select(setting => (setting.Name, (object?)setting.Value)),
        (ModelDesign.Observed, plan.Failures),
        ("criterion", plan.Value),
        ("efficiency", Efficiency(ranking, plan)),
        .. plan.Cost is double cost ? [("cost", cost)] : ((string, object?)[])[],
        ("status", plan.Flaw?.Status ?? "ok"),

        // Over a prior it takes too long to give every plan a duration that nobody asked for.
        .. ranking.Belief.Theta is null && !Problem.NeedsDuration ? [] : ((string, object?)[])
            [(Problem.SweepsDuration ? "expected_duration" : DesignProblem.Duration, plan.Duration.Value)],
    ];
}
