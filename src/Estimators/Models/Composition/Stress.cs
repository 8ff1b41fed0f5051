using SimFarm.Estimators.Formulas;

namespace SimFarm.Estimators.Models;

/// <summary>A unit as it comes under a stress.</summary>
/// <param name="Age">How old it then counts as, on the clock of that stress's family.</param>
/// <param name="LogSurvivalAtAge">Under that family. It is the unit's own unless a hazard factor came before.</param>
internal sealed record StepEntry(Expr Time, Expr Age, Expr LogSurvivalAtAge, Expr LogSurvival)
{
    public static StepEntry First { get; } = new(0, 0, 0, 0);
}

/// <summary>A family's law with its two accelerations: S(x) = S_family(TimeFactor·x)^HazardFactor.</summary>
internal sealed record Stress(Law Family, Expr TimeFactor, Expr HazardFactor)
{
    /// <summary>When the next step begins.</summary>
    public Expr? End { get; init; }

    /// <summary>What to blame for a wrong <see cref="End"/>.</summary>
    public Formula? EndFormula { get; init; }

    /// <summary>The law of a unit that meets no other stress.</summary>
    public Law Alone() => TimeFactor is Constant { Value: 1 } && HazardFactor is Constant { Value: 1 }
        ? Family
        : Family.IsDiscrete ? Family.RaisedTo(HazardFactor)
        : new(
            Family.Name, [Family], TimeOf(Family.Lower), TimeOf(Family.Upper), inputs => From(StepEntry.First, inputs))
        {
            Key = Family.Key,
        };

    /// <summary>The formulas from the moment when a unit comes under this stress.</summary>
    public LawFormulas From(StepEntry entry, LawInputs inputs)
    {
        LawLogs logs = inputs.LogsOf(Family);
        Expr age = entry.Age + (TimeFactor * (inputs.Time - entry.Time));
        Expr own = logs.LogSurvival.Substitute(Family.Time, age);
        Expr logSurvival = entry.LogSurvival + (HazardFactor * own) - (HazardFactor * entry.LogSurvivalAtAge);
        Expr logRate = logs.LogDensity.Substitute(Family.Time, age) - own + Expr.Log(TimeFactor)
            + Expr.Log(HazardFactor);
        Expr? ageAtHazard = Family.TimeAtHazard?.Substitute(
            Family.Hazard, ((inputs.Hazard + entry.LogSurvival) / HazardFactor) - entry.LogSurvivalAtAge);
        Expr? timeAtHazard = ageAtHazard is null ? null : entry.Time + ((ageAtHazard - entry.Age) / TimeFactor);
        return new(logSurvival, logSurvival + logRate, timeAtHazard);
    }

    private Expr TimeOf(Expr age) => SupportEnds.IsInfinite(age) ? age : age / TimeFactor;
}
