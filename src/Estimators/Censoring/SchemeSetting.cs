namespace SimFarm.Estimators.Censoring;

internal enum SettingKind
{
    Count,
    Time,
    Counts,
    Text,
}

internal sealed record SchemeSetting(string Name, SettingKind Kind, string Description)
{
    public static SchemeSetting N { get; } = new("n", SettingKind.Count, "the number of units on test");

    public static SchemeSetting R { get; } =
        new("r", SettingKind.Count, "the rank of the failure that the test waits for");

    public static SchemeSetting Time { get; } = new("time", SettingKind.Time, "the planned end of the test");

    public static SchemeSetting Missing { get; } =
        new("missing", SettingKind.Counts, "the ranks whose times are not recorded");

    public static SchemeSetting Removals { get; } = new(
        "removals",
        SettingKind.Counts,
        "the survivors withdrawn at each failure: a list, or first(m), last(m), middle(m), even(m)");
}
