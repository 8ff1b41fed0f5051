using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Design;
using SimFarm.Scenarios.Designs;
using SimFarm.SimRunner.Formatting;
using SimFarm.SimRunner.Reports.Tables;
using static SimFarm.SimRunner.Designing.ModelTable;

namespace SimFarm.SimRunner.Designing;

/// <summary>The ranking of a model's plans under each belief, for people and for programs.</summary>
internal sealed class ModelAdvice
{
    // Below this the average over a prior is as good as the digits that matter in a choice of plan.
    private const double NotableError = 1e-3;

    private readonly int top;

    // Of all plans together, so that every record has the same fields.
    private readonly string[] settingNames;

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

        settingNames = [.. Plans.SelectMany(plan => plan.Settings).Select(setting => setting.Name).Distinct()];
    }

    public ModelDesignFile File { get; }

    public IReadOnlyList<ModelRanking> Rankings { get; }

    public ModelDesign Problem => File.Problem;

    public string Subject => $"Plans for the {Problem.Model.Name} model";

    public string Opening =>
        $"{Subject}. The {(Problem.Aims.Count > 1 ? "criteria are" : "criterion is")} {Aim}. Smaller is better.";

    /// <summary>To follow "is" or "are".</summary>
    public string Aim =>
        string.Join("; ", Problem.Aims.Select(aim => aim.Description))
        + $"{(Problem.Aims.Count > 1 ? "; each" : ",")} from the large-sample covariance of the "
        + (Problem.IsBayesian ? "posterior" : "maximum likelihood estimate");

    public IEnumerable<Table> Tables => Rankings.Where(ranking => ranking.Best is not null)
        .Select(ranking => new ModelTable(Problem, ranking).Of(Listed(ranking)));

    /// <summary>Each winner as a study file takes it.</summary>
    public IEnumerable<string> Recommendations =>
        from ranking in Rankings
        from aim in Problem.Aims.Index()
        let best = ranking.BestBy(aim.Index)
        where best is not null
        let sweep = best.Option.Sweep.Select(pair => $"{pair.Key} = {Text(pair.Value)}").ToArray()
        select $"Best plan{(ranking.IsExhaustive ? "" : " found")}"
            + $"{(Problem.Aims.Count > 1 ? $" by {aim.Item.Name}" : "")}"
            + $"{(Rankings.Count > 1 ? $" under {ranking.Belief.Label}" : "")}: "
            + AsTyped(best.Plan) + (sweep.Length > 0 ? $", with {Wording.List(sweep)}" : "");

    public IEnumerable<string> Remarks => new[]
    {
        Rankings.All(ranking => ranking.IsExhaustive) ? null
            : Allocates
                ? "There are too many allocations to try them all. The search starts from equal groups, and moves "
                    + "units between groups for as long as that helps."
            : $"There are too many removals to try them all, so they were searched. {RemovalSearch.Description}",
        Plans.FirstOrDefault(plan => plan.IsSimulated) is { Samples: var samples }
            ? $"The information of {Simulated} is the mean over {samples:N0} simulated samples, "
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
        from ranking in Rankings from plan in ranking.Plans select Fields(ranking, plan),
        Problem.Aims[0].Name,
        Rankings.All(ranking => ranking.IsExhaustive))
    {
        Notes = [.. File.Notes, .. Remarks],
    };

    private IEnumerable<ModelPlan> Plans => Rankings.SelectMany(ranking => ranking.Plans);

    private string Simulated => Plans.All(plan => plan.IsSimulated) ? "these plans" : "some plans of "
        + Wording.List(Plans.Where(plan => plan.IsSimulated).Select(plan => plan.Plan.SchemeName).Distinct());

    private bool Allocates => Problem.Options[0].Freedom == Freedom.Allocation;

    public void Write(TextWriter output)
    {
        PlainTable.WriteWrapped(Opening, "", PlainTable.TerminalWidth, output);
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

    private string AsTyped(Plan plan)
    {
        string[] groups = [.. Problem.Model.TestedGroups.Select(group => group.Name)];
        if (plan is GroupPlans && !plan.Scope.ContainsKey("n"))
        {
            return $"{{{string.Join(", ", groups.Select((group, i) => $"{group}: {Mapping(plan.ForGroup(i), [])}"))}}}";
        }

        return Mapping(plan, plan.Scope.ContainsKey(GroupPlans.NameOf("n", groups[0])) ? groups : []);

        static string Mapping(Plan one, string[] joint)
        {
            string[] sizes = [.. joint.Select(group => GroupPlans.NameOf("n", group))];
            string units = string.Join(", ", joint.Zip(sizes, (group, size) => $"{group}: {one.Scope[size]}"));
            IEnumerable<string> settings = one.Settings.Where(own => !sizes.Contains(own.Name)).Select(own =>
                own.Name == "n" && joint.Length > 0 ? $"joint: {{{units}}}" : $"{own.Column}: {Text(own.Shown)}");
            return $"{{scheme: {one.SchemeName}, {string.Join(", ", settings)}}}";
        }
    }

    /// <summary>The leaders, and the best by each criterion. One search does not crowd out the other options.</summary>
    private IEnumerable<ModelPlan> Listed(ModelRanking ranking)
    {
        IEnumerable<ModelPlan> valued = ranking.Plans.Where(plan => plan.Value is not null);
        IEnumerable<ModelPlan> leaders =
            Allocates || Problem.Options.Count == 1 ? valued : valued.DistinctBy(plan => plan.Option);
        return valued.Intersect(
            leaders.Take(top).Concat(Problem.Aims.Select((_, aim) => ranking.BestBy(aim)).OfType<ModelPlan>()));
    }

    private IEnumerable<(string Name, object? Value)> Fields(ModelRanking ranking, ModelPlan plan)
    {
        // Over a prior it takes too long to give every allocation a duration that nobody asked for.
        bool hasDuration = ranking.Belief.Theta is not null || Problem.NeedsDuration || !Allocates;
        return
        [
            ("prior", ranking.Belief.Prior?.Name),
            .. Problem.Model.Parameters.Zip(
                ranking.Belief.Theta ?? [], (parameter, value) => ($"at_{parameter.Name}", (object?)value)),
            ("scheme", plan.Plan.SchemeName),
            .. settingNames.Select(name => (name, (object?)plan.Settings.FirstOrDefault(s => s.Name == name).Value)),
            .. If(Allocates, ModelDesign.Observed, () => plan.Failures),
            ("criterion", plan.Value),
            ("efficiency", ranking.Efficiency(plan)),
            .. If(plan.Cost is not null, "cost", () => plan.Cost),
            ("status", plan.Flaw?.Status ?? "ok"),
            .. If(
                Allocates && hasDuration,
                Problem.SweepsDuration ? "expected_duration" : DesignProblem.Duration,
                () => plan.Duration.Value),
            ("mean_failures", plan.Failures),
            .. If(hasDuration, "mean_duration", () => plan.Duration.Value),
            .. from aim in Problem.Aims.Index()
               where Problem.Aims.Count > 1
               from field in ((string, object?)[])[
                   ($"criterion_{aim.Item.Name}", plan.Values[aim.Index]),
                   ($"efficiency_{aim.Item.Name}", ranking.Efficiency(plan, aim.Index))]
               select field,
        ];

        static (string, object?)[] If(bool holds, string name, Func<object?> value) => holds ? [(name, value())] : [];
    }
}
