namespace SimFarm.Estimators.Censoring.Schemes;

/// <summary>The settings that the schemes with truncation share.</summary>
internal abstract class Truncation(string name, string description, params SchemeSetting[] settings)
    : Scheme(
        name, description, [SchemeSetting.N with { Description = "the number of units that are seen" }, .. settings])
{
    protected static SchemeSetting Entry { get; } =
        new("entry", SettingKind.Text, $"the age at which a unit comes under observation: {UnitTime.Forms}");

    protected static SettingValue Uniform(double from, double to) =>
        new SettingValue.Text(FormattableString.Invariant($"uniform({from:G3}, {to:G3})"));

    protected static UnitTime ReadEntry(GivenSettings given) =>
        UnitTime.Read(given, Entry.Name, age => age >= 0 && double.IsFinite(age), "finite and not negative");

    protected static UnitTime ReadSpan(GivenSettings given, string setting) =>
        UnitTime.Read(given, setting, span => span > 0, "positive");
}
