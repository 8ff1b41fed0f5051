using SimFarm.Estimators.Models;
using SimFarm.Estimators.Samples;
using SimFarm.Estimators.Search;

namespace SimFarm.Estimators.Methods;

/// <summary>One value of an option that is no number.</summary>
internal sealed record OptionWord(string Name) : CatalogEntry(Name);

internal sealed record MethodOption(string Name, int Default, int Minimum, int Maximum, string Description)
{
    /// <summary>
    /// Whether storage keys name it even at its default, as they do the options of format 1. A new option leaves this
    /// false, so that adding it keeps the keys of stored work.
    /// </summary>
    public bool IsAlwaysInKey { get; init; }

    /// <summary>Whether any value but its default is not applicable to a discrete family.</summary>
    public bool NeedsContinuity { get; init; }

    /// <summary>Its value, given as text, in a sentence.</summary>
    public Func<string, string> Phrase { get; init; } = value => $"{Name} {value}";

    /// <summary>If it has any, its value is the position of one.</summary>
    public IReadOnlyList<OptionWord> Words { get; init; } = [];

    /// <summary>A value as a file gives it.</summary>
    public string Show(int value) => Words is [] ? $"{value}" : Words[value].Name;
}

/// <summary>A way to estimate, whatever the family, scheme, prior and targets.</summary>
internal abstract class Method : ICatalogEntry
{
    public abstract string Name { get; }

    public abstract string Description { get; }

    public virtual IReadOnlyList<string> Aliases => [];

    public virtual string Label => Name;

    public virtual string Phrase => Label;

    public virtual string? Citation => null;

    public virtual bool IsBayesian => false;

    /// <summary>Whether it is not applicable to a discrete family.</summary>
    public virtual bool NeedsContinuity => false;

    /// <summary>Whether it is not applicable to a target that moves in steps as θ does.</summary>
    public virtual bool NeedsSmoothTargets => false;

    /// <summary>What it maximises, as a message names it. Null if it takes no <see cref="SearchOptions"/>.</summary>
    public virtual string? Objective => null;

    public virtual IReadOnlyList<MethodOption> Options => [];

    /// <summary>The options that its point estimates depend on.</summary>
    public virtual IEnumerable<MethodOption> PointOptions => Options;

    public virtual IReadOnlyList<IntervalKind> Intervals => [];

    /// <summary>Whether a file that lists no intervals gets the method's own limits.</summary>
    public virtual bool PromisesLimits => false;

    /// <summary>Whether another process does its work, so that our processor time does not show it.</summary>
    public virtual bool RunsElsewhere => false;

    /// <summary>What tells this method's results from another's in a results folder.</summary>
    public virtual string Key => Name;

    /// <summary>
    /// Whether its answers may depend on a cell's settings, so that each cell needs <see cref="In"/>.
    /// </summary>
    public virtual bool SeesCell => false;

    public virtual Method In(CellFacts facts) => this;

    /// <summary>Fills in the defaults, and throws if the options or the family do not suit the method.</summary>
    public MethodChoice Choose(IReadOnlyDictionary<string, int> options, Model model)
    {
        Dictionary<string, int> complete =
            Options.ToDictionary(o => o.Name, o => options.GetValueOrDefault(o.Name, o.Default));
        Complete(complete, options, model);
        return new(this, complete);
    }

    public abstract ISolver CreateSolver(Estimator estimator, SampleShape shape, Workspace workspace);

    /// <summary>Roughly how many evaluations of the likelihood a replication takes.</summary>
    public abstract double Evaluations(Estimator estimator);

    /// <summary>Checks the options, and adapts the defaults of those that were not given.</summary>
    protected virtual void Complete(
        Dictionary<string, int> options, IReadOnlyDictionary<string, int> given, Model model)
    {
    }
}

internal sealed record MethodChoice(Method Method, IReadOnlyDictionary<string, int> Options)
{
    /// <summary>What the results call it.</summary>
    public string Label { get; init; } = Method.Name;

    public SearchOptions Search { get; init; } = SearchOptions.None;

    /// <summary>The bounds and start as they were typed, so the same in every cell. Empty for none.</summary>
    public string SearchPhrase { get; init; } = "";

    public string Key => optionsKey + Search.Key;

    private readonly string optionsKey = $"{Method.Key}({string.Join(", ", Method.Options
        .Where(option => option.IsAlwaysInKey || Options[option.Name] != option.Default)
        .Select(option => $"{option.Name}={option.Show(Options[option.Name])}"))})";

    public bool NeedsContinuity => Method.NeedsContinuity
        || Method.Options.Any(option => option.NeedsContinuity && this[option] != option.Default);

    public int this[MethodOption option] => Options[option.Name];

    public MethodChoice In(CellFacts facts) =>
        new(Method.In(facts), Options) { Label = Label, Search = Search, SearchPhrase = SearchPhrase };
}

/// <summary>One estimator at work on one thread. It keeps its memory from batch to batch, and nothing else.</summary>
internal interface ISolver
{
    /// <summary>Whether <see cref="Preview"/> saves time.</summary>
    bool WantsPreview => false;

    /// <summary>Shows the samples of the next few batches. It changes no result.</summary>
    void Preview(ReadOnlySpan<Data> pool)
    {
    }

    void Solve(Batch batch, Answers answers);
}
