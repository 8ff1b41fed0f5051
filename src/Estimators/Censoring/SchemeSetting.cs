namespace SimFarm.Estimators.Censoring;

internal enum SettingKind
{
    Count,
    Time,
    Counts,
    Text,
    Numbers,
}

/// <summary>What a setting fills in, in the rule of <see cref="LifeTest"/>.</summary>
internal enum RulePart
{
    None,
    Least,
    Planned,
    Removals,
    Earliest,
    Latest,
    WithdrawsUntil,
    GroupSize,
}

internal sealed record SchemeSetting(string Name, SettingKind Kind, string Description)
{
    /// <summary>What papers call the number of failures.</summary>
    public const string Failures = "m";

    public static SchemeSetting N { get; } = new("n", SettingKind.Count, "the number of units on test");

    public static SchemeSetting R { get; } =
        new("r", SettingKind.Count, "the rank of the failure that the test waits for")
        {
            Part = RulePart.Planned,
            Symbol = Failures,
        };

    public static SchemeSetting M { get; } = new(Failures, SettingKind.Count, "the planned number of failures")
    {
        Part = RulePart.Planned,
        IsOptional = true,
    };

    public static SchemeSetting Time { get; } = new("time", SettingKind.Time, "the planned end of the test")
    {
        Part = RulePart.Latest,
        Symbol = "T",
    };

    public static SchemeSetting Missing { get; } =
        new("missing", SettingKind.Counts, "the ranks whose times are not recorded");

    public static SchemeSetting Removals { get; } = new(
        "removals",
        SettingKind.Counts,
        "the survivors withdrawn at each failure: a list, or first(m), last(m), middle(m), even(m); at random, "
            + "binomial(m, p) or uniform(m)")
    {
        Part = RulePart.Removals,
        Symbol = "R",
    };

    public static SchemeSetting GroupSize { get; } = new(
        "group_size", SettingKind.Count, "makes each unit a group of so many, seen until its first failure")
    {
        Part = RulePart.GroupSize,
        IsOptional = true,
    };

    public RulePart Part { get; init; }

    /// <summary>Another key for it, as papers write it.</summary>
    public string? Symbol { get; init; }

    public bool IsOptional { get; init; }

    public IReadOnlyList<string> Keys => Symbol is null ? [Name] : [Name, Symbol];
}
