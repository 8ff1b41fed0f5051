namespace SimFarm.Estimators.Censoring;

/// <summary>
/// What was given for a setting. A list of counts may come as the text of a pattern, such as last(10).
/// </summary>
internal abstract record SettingValue
{
    /// <summary>The user's name for it, which results show in its place.</summary>
    public string? Label { get; init; }

    public static implicit operator SettingValue(double value) => new Number(value);

    public sealed record Number(double Value) : SettingValue;

    public sealed record Counts(IReadOnlyList<int> Values) : SettingValue;

    public sealed record Numbers(IReadOnlyList<double> Values) : SettingValue;

    public sealed record Text(string Value) : SettingValue;
}
