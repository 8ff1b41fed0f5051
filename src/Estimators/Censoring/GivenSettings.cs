namespace SimFarm.Estimators.Censoring;

/// <summary>Checks a scheme's settings as it reads them, and keeps what it read for the plan's columns.</summary>
internal sealed class GivenSettings(
    Scheme scheme, IReadOnlyDictionary<string, SettingValue> values, IReadOnlyDictionary<string, double> scope)
{
    private readonly Dictionary<string, PlanSetting> read = [];

    public IReadOnlyDictionary<string, double> Scope => scope;

    public IReadOnlyList<PlanSetting> Read =>
        [.. scheme.Settings.Select(setting => read.GetValueOrDefault(setting.Name)).OfType<PlanSetting>()];

    public static DefinitionException Fault(string setting, string message) => new(message) { Key = setting };

    public Plan ToPlan(LifeTest test) => new LifeTestPlan(scheme.Name, Read, test);

    public int Units() => Count("n", Plan.MaxUnits, $"{Plan.MaxUnits:N0} units");

    public bool Has(string name) => values.ContainsKey(name);

    /// <summary>If it was given as m, that is its column, but the plan is the same.</summary>
    public int Rank(string name, int n)
    {
        string typed = Has(name) || !Has(SchemeSetting.Failures) ? name : SchemeSetting.Failures;
        int rank = Count(typed, n, $"n = {n}");
        read[name] = new PlanSetting(name, rank) { Heading = typed };
        return rank;
    }

    public int Count(string name, int most, string limit)
    {
        double value = Get<SettingValue.Number>(name, "a number").Value;
        return !(value >= 1 && double.IsInteger(value))
            ? throw Fault(name, $"{name} must be a whole number from 1, but is {value}.")
            : value > most ? throw Fault(name, $"{name} = {value} is more than {limit}.")
            : Keep(name, (int)value);
    }

    public double Time(string name = "time")
    {
        double value = Get<SettingValue.Number>(name, "a number").Value;
        return value > 0 && double.IsFinite(value)
            ? Keep(name, value)
            : throw Fault(name, $"{name} must be positive and finite, but is {value}.");
    }

    public IReadOnlyList<int> Missing(int n)
    {
        const string Name = "missing";
        int[] ranks = [.. Get<SettingValue.Counts>(Name, "a list of ranks, such as [2, 3, 7]").Values.Order()];
        for (int i = 0; i < ranks.Length; i++)
        {
            if (ranks[i] < 1 || ranks[i] > n)
            {
                throw Fault(Name, $"The missing rank {ranks[i]} is not between 1 and n = {n}.");
            }

            if (i > 0 && ranks[i] == ranks[i - 1])
            {
                throw Fault(
                    Name,
                    $"The missing rank {ranks[i]} is listed twice. List the ranks themselves, not the gaps' sizes.");
            }
        }

        Keep(Name, PlanSetting.Abbreviate(ranks));
        return ranks.Length < n
            ? ranks
            : throw Fault(Name, $"All {n} ranks are missing, so nothing would be recorded.");
    }

    /// <param name="planned">The plan's m, if it states one.</param>
    public Removals Removals(int n, int? planned)
    {
        (string name, string m) = (SchemeSetting.Removals.Name, SchemeSetting.Failures);
        Removals removals = values.GetValueOrDefault(name) is SettingValue.Text
            ? Interpret(name, "a pattern", text => Censoring.Removals.Parse(text, n, planned, scope))
            : ListedRemovals(name, n);
        if (planned is not null && planned != removals.Failures)
        {
            throw Fault(name, $"The removals are for {removals.Failures} failures, but m is {planned}.");
        }

        // A label hides how many failures there are. A swept m has that column already.
        string? label = values[name].Label;
        if (planned is not null || (label is not null && !scope.Keys.Contains(m, StringComparer.OrdinalIgnoreCase)))
        {
            read[m] = new PlanSetting(m, removals.Failures) { IsImplied = true };
        }

        read[name] = new PlanSetting(name, removals.Text, removals.Content) { Label = label };
        return removals;
    }

    /// <summary>Parses a setting's text, and blames that setting for any fault in it.</summary>
    public T Interpret<T>(string name, string expected, Func<string, T> parse)
    {
        string text = Get<SettingValue.Text>(name, expected).Value;
        try
        {
            return parse(text);
        }
        catch (DefinitionException fault)
        {
            throw new DefinitionException(fault.Message) { Key = name, Position = fault.Position };
        }
    }

    public T Get<T>(string name, string expected) where T : SettingValue => values.GetValueOrDefault(name) as T
        ?? throw Fault(name, $"The scheme '{scheme.Name}' needs '{name}' as {expected}.");

    public T Keep<T>(string name, T shown, string? content = null) where T : notnull
    {
        read[name] = new PlanSetting(name, shown, content);
        return shown;
    }

    private Removals ListedRemovals(string name, int n)
    {
        IReadOnlyList<int> removals = Get<SettingValue.Counts>(name, "a list of counts, such as [5, 0*8, 5]").Values;
        long withdrawn = removals.Sum(count => (long)count);
        if (removals.Any(count => count < 0))
        {
            throw Fault(name, $"A removal cannot be negative, but one is {removals.Min()}.");
        }

        return withdrawn + removals.Count == n
            ? Censoring.Removals.Of(removals)
            : throw Fault(
                name,
                $"{removals.Count} failures and {withdrawn} removals make {withdrawn + removals.Count}, but n is {n}.");
    }
}
