namespace SimFarm.Estimators.Censoring;

/// <summary>A way of censoring, which its settings turn into a <see cref="Plan"/>.</summary>
internal abstract class Scheme(string name, string description, params SchemeSetting[] settings)
{
    public string Name => name;

    public string Description => description;

    public IReadOnlyList<SchemeSetting> Settings => settings;

    /// <summary>Throws a <see cref="DefinitionException"/> whose key is the setting at fault.</summary>
    public Plan Create(IReadOnlyDictionary<string, SettingValue> settings, IReadOnlyDictionary<string, double> scope) =>
        Create(new GivenSettings(this, settings, scope));

    protected abstract Plan Create(GivenSettings given);

    /// <summary>For plans that the program makes itself. The values come in the order of <see cref="Settings"/>.</summary>
    protected Plan Create(params SettingValue[] values) =>
        Create(Settings.Zip(values).ToDictionary(pair => pair.First.Name, pair => pair.Second), new Dictionary<string, double>());
}
