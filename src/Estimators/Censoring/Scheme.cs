namespace SimFarm.Estimators.Censoring;

/// <summary>A way of censoring, which its settings turn into a <see cref="Plan"/>.</summary>
internal abstract class Scheme(string name, string description, params SchemeSetting[] settings) : ICatalogEntry
{
    public string Name => name;

    public string Description => description;

    public virtual IReadOnlyList<string> Aliases => [];

    public string Label => Name;

    public abstract string Phrase { get; }

    public virtual string? Citation => null;

    public IReadOnlyList<SchemeSetting> Settings => settings;

    /// <summary>A line or two that say exactly what the name means here, since authors differ.</summary>
    public virtual IEnumerable<string> Rule => [];

    /// <summary>A clause for a paper's methods, where the settings' names do not explain themselves.</summary>
    public virtual string? Remark => null;

    /// <summary>
    /// A typical plan for any n from 12. From n = 48 a life test times at least 2n/3 failures on average. <c>list</c>
    /// shows it, and the shared tests run it with every family and method.
    /// </summary>
    /// <param name="quantile">Of the lifetimes, to put the plan's times where failures happen.</param>
    public abstract Plan Example(int n, Func<double, double> quantile);

    /// <summary>Throws a <see cref="DefinitionException"/> whose key is the setting at fault.</summary>
    public Plan Create(IReadOnlyDictionary<string, SettingValue> settings, IReadOnlyDictionary<string, double> scope) =>
        Create(new GivenSettings(this, settings, scope));

    protected abstract Plan Create(GivenSettings given);

    /// <summary>
    /// For plans that the program makes itself. The values come in the order of <see cref="Settings"/>.
    /// </summary>
    protected Plan Create(params SettingValue[] values) => Create(
        Settings.Zip(values).ToDictionary(pair => pair.First.Name, pair => pair.Second),
        new Dictionary<string, double>());
}
