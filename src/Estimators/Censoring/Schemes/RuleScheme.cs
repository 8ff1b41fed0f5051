namespace SimFarm.Estimators.Censoring.Schemes;

/// <summary>A name for the one stopping rule, with some of its parts filled in by settings.</summary>
internal sealed class RuleScheme(string name, string phrase, string description, params SchemeSetting[] own)
    : Scheme(name, description, [UnitsOf(own), .. WithOptions(own)])
{
    public override string Phrase => phrase;

    public override IReadOnlyList<string> Aliases => OtherNames;

    public override string? Citation => Source;

    public IReadOnlyList<string> OtherNames { get; init; } = [];

    public string? Source { get; init; }

    /// <summary>The example's values for the settings that the constructor got, from n and the quantiles.</summary>
    public required Func<int, Func<double, double>, SettingValue[]> Typical { get; init; }

    public override IEnumerable<string> Rule => new[]
    {
        $"stop at {Stop(_ => true)}" + (Stop(_ => true).Contains('[') ? ", where X[j] is the j-th failure" : ""),
        Find(RulePart.Removals) is null ? null
            : "withdraw removals[i] survivors at each failure i before the m-th"
                + (Find(RulePart.WithdrawsUntil) is { } until ? $", unless it comes after {until.Name}" : ""),
    }.OfType<string>();

    /// <summary>When the test stops, as a formula of those settings that a plan has.</summary>
    public string Stop(Func<string, bool> isGiven)
    {
        string? Given(RulePart part) => Find(part) is { } setting
            ? setting.Symbol is SchemeSetting.Failures && !isGiven(setting.Name) ? setting.Symbol
                : !setting.IsOptional || isGiven(setting.Name) ? setting.Name : null
            : null;

        string? rank = Given(RulePart.Removals) is null ? Given(RulePart.Planned) : SchemeSetting.Failures;
        string stop = $"X[{rank ?? "n"}]";
        stop = Given(RulePart.Earliest) is { } earliest ? $"max({stop}, {earliest})" : stop;
        stop = Given(RulePart.Latest) is not { } latest ? stop : rank is null ? latest : $"min({stop}, {latest})";
        return Given(RulePart.Least) is { } least ? $"max(X[{least}], {stop})" : stop;
    }

    public override Plan Example(int n, Func<double, double> quantile) => With(n, Typical(n, quantile));

    /// <summary>The values come in the order of the settings that the constructor got.</summary>
    public Plan With(int n, params SettingValue[] values) => Create(
        new Dictionary<string, SettingValue>(own.Zip(values, (s, value) => KeyValuePair.Create(s.Name, value)))
        {
            ["n"] = n,
        },
        new Dictionary<string, double>());

    protected override Plan Create(GivenSettings given)
    {
        string? Given(RulePart part) =>
            Find(part) is { } setting && (!setting.IsOptional || given.Has(setting.Name)) ? setting.Name : null;
        double TimeOf(RulePart part, double otherwise) => Given(part) is { } time ? given.Time(time) : otherwise;

        int n = given.Units();
        int size = Given(RulePart.GroupSize) is { } grouped
            ? given.Count(grouped, Plan.MaxUnits / n, $"{Plan.MaxUnits:N0} units allow in {n} groups")
            : 1;
        int? stated = Given(RulePart.Planned) is { } rank ? given.Rank(rank, n) : null;
        Removals? removals = Given(RulePart.Removals) is null ? null : given.Removals(n, stated);
        int planned = removals?.Failures ?? stated ?? n;
        int least = Given(RulePart.Least) is { } fewest
            ? given.Count(fewest, planned, $"the {planned} failures that the test plans for")
            : 0;
        double latest = TimeOf(RulePart.Latest, double.PositiveInfinity);
        double TimeBeforeLatest(RulePart part, double otherwise) =>
            TimeOf(part, otherwise) is var time && (time <= latest || Given(part) is null)
                ? time
                : throw GivenSettings.Fault(
                    Given(part)!,
                    $"{Given(part)} = {time} is later than {Given(RulePart.Latest)} = {latest}, which ends the test.");

        if (removals is null && Given(RulePart.WithdrawsUntil) is { } idle)
        {
            throw GivenSettings.Fault(idle, $"{idle} ends the withdrawals, but the plan has no 'removals'.");
        }

        double earliest = TimeBeforeLatest(RulePart.Earliest, double.NegativeInfinity);

        // A test that waits for its least failures may go on withdrawing after its latest time.
        double until = least > 0
            ? TimeOf(RulePart.WithdrawsUntil, double.PositiveInfinity)
            : TimeBeforeLatest(RulePart.WithdrawsUntil, double.PositiveInfinity);
        return given.ToPlan(new LifeTest(n, double.IsFinite(latest) ? least : planned, planned, latest)
        {
            Earliest = earliest,
            Withdrawals = removals?.Counts ?? [],
            RandomWithdrawals = removals?.Law,
            WithdrawsUntil = until,
            GroupSize = size,
        });
    }

    private static SchemeSetting UnitsOf(SchemeSetting[] own) =>
        own.Any(setting => setting is { Part: RulePart.GroupSize, IsOptional: false })
            ? SchemeSetting.N with { Description = "the number of groups" }
            : SchemeSetting.N;

    /// <summary>Any test may be one of groups, and any removals may have their m beside them.</summary>
    private static IEnumerable<SchemeSetting> WithOptions(SchemeSetting[] own)
    {
        bool Has(RulePart part) => own.Any(setting => setting.Part == part);

        IEnumerable<SchemeSetting> all =
            Has(RulePart.Removals) && !Has(RulePart.Planned) ? own.Prepend(SchemeSetting.M) : own;
        return Has(RulePart.GroupSize) ? all : all.Append(SchemeSetting.GroupSize);
    }

    private SchemeSetting? Find(RulePart part) => Settings.FirstOrDefault(setting => setting.Part == part);
}
