using System.Globalization;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.Censoring;

/// <summary>A scheme with its settings filled in. Immutable, so threads share it.</summary>
internal abstract class Plan
{
    /// <summary>A block of samples this large takes about 50 MB per thread.</summary>
    public const int MaxUnits = 100_000;

    protected Plan(string schemeName, IReadOnlyList<PlanSetting> settings)
    {
        (SchemeName, Settings) = (schemeName, settings);
        Columns = [.. settings.Select(setting => KeyValuePair.Create(setting.Column, setting.Label ?? setting.Shown))];
        Scope = settings.Where(setting => setting.Shown is int or double)
            .ToDictionary(
                setting => setting.Column, setting => Convert.ToDouble(setting.Shown, CultureInfo.InvariantCulture));
        Key = $"{schemeName}({string.Join("; ", settings.Where(s => !s.IsImplied).Select(s => s.Key))})";
    }

    public string SchemeName { get; }

    public IReadOnlyList<PlanSetting> Settings { get; }

    /// <summary>All that decides the samples, however it was spelled.</summary>
    public string Key { get; }

    /// <summary>The settings as results show them: counts are int, times double, lists and patterns string.</summary>
    public IReadOnlyList<KeyValuePair<string, object>> Columns { get; }

    /// <summary>The settings that formulas may name.</summary>
    public IReadOnlyDictionary<string, double> Scope { get; }

    /// <summary>As a study file would give it: {scheme: type-2, n: 20, r: 15}.</summary>
    public string AsTyped => $"{{scheme: {SchemeName}, {string.Join(", ", Settings.Select(setting =>
        string.Create(CultureInfo.InvariantCulture, $"{setting.Column}: {setting.Shown}")))}}}";

    public abstract int Units { get; }

    /// <summary>The most exact times that a sample can hold.</summary>
    public abstract int MostFailures { get; }

    public abstract SampleShape Shape { get; }

    /// <summary>The latest time at which a failure can be seen.</summary>
    public virtual double Horizon => double.PositiveInfinity;

    /// <summary>Whether the test ends even if no unit ever fails.</summary>
    public virtual bool EndsWithoutFailures => double.IsFinite(Horizon);

    /// <summary>Whether it says what is seen when units fail together, as it must for a discrete family.</summary>
    public virtual bool AllowsTies => false;

    /// <summary>The chance that a failure's cause stays unknown.</summary>
    public virtual double Masked => 0;

    /// <summary>The same plan, with every cause known.</summary>
    public virtual Plan Unmasked => this;

    /// <summary>What one of a model's tested groups follows.</summary>
    public virtual Plan ForGroup(int group) => this;

    /// <summary>
    /// Draws the units of each tested group, which follow the plan by themselves unless it says otherwise.
    /// </summary>
    public virtual void Draw(IReadOnlyList<ILifetimes> laws, RandomLanes random, IReadOnlyList<SampleLanes> into)
    {
        for (int group = 0; group < laws.Count; group++)
        {
            ForGroup(group).Draw(laws[group], random, into[group]);
        }
    }

    /// <summary>True only if every sample holds the time of this failure, counted from 1 among all the units.</summary>
    public virtual bool AlwaysTimes(int rank) => false;

    /// <summary>Draws one sample per lane without allocating. Every call takes the same amount of randomness.</summary>
    public abstract void Draw(ILifetimes law, RandomLanes random, SampleLanes into);

    public override string ToString() => Key;
}
