using SimFarm.Estimators.Censoring;

namespace SimFarm.Scenarios.Data;

/// <summary>
/// What one row of a data file, or one item of `times`, says: <paramref name="Count"/> lifetimes between two ends.
/// </summary>
internal readonly record struct DataRow(double Lower, double Upper, Place Place, int Count = 1)
{
    /// <summary>Whether a status said if the unit failed, so that nothing else may say otherwise.</summary>
    public bool HasStatus { get; init; }

    /// <summary>
    /// The unit is in the data only because it failed, or will fail, within this. Its count means nothing.
    /// </summary>
    public Observation Window { get; private init; } = Estimators.Censoring.Window.None;

    public bool IsTruncated => Estimators.Censoring.Window.IsBounded(Window);

    public bool IsExact => Lower == Upper;

    public Observation Observation => new(Lower, Upper, Count);

    public DataRow AsSurvivor() => this with { Upper = double.PositiveInfinity };

    /// <summary>The same unit, seen only from an age on. An entry at 0 is no truncation.</summary>
    public DataRow EnteredAt(double? age) => age switch
    {
        null or 0 => this,
        { } entry when Upper <= entry || (Lower < entry && double.IsFinite(Lower) && Lower != 0) => throw Place.Error(
            $"the unit entered at {entry}, so its time must be later, but is {(Upper <= entry ? Upper : Lower)}. "
            + "Both are ages, counted from the same start."),
        { } entry => this with { Lower = Math.Max(Lower, entry), Window = Window with { Lower = entry } },
    };

    /// <summary>The same unit, seen only because it failed by an age.</summary>
    public DataRow TruncatedAt(double? age) => age switch
    {
        null => this,
        { } limit when Upper > limit => throw Place.Error(double.IsFinite(Upper)
            ? $"the unit is seen only if it fails by {limit}, but its time is {Upper}."
            : $"the unit is seen only if it fails by {limit}, so it cannot be a survivor."),
        { } limit => this with { Window = Window with { Upper = limit } },
    };
}

/// <summary>
/// The data as they were written, before n, r and the like are applied. Ranks and removals go row by row.
/// </summary>
internal sealed record DataRows(
    IReadOnlyList<DataRow> Rows, IReadOnlyList<int>? Ranks = null, IReadOnlyList<int>? Removals = null)
{
    /// <summary>Each row's group or cause, where the data have them.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<string>> Labels { get; init; } =
        new Dictionary<string, IReadOnlyList<string>>();

    /// <summary>The columns that the model's formulas name.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<double?>> Numbers { get; init; } =
        new Dictionary<string, IReadOnlyList<double?>>();

    public DataRows Where(Func<int, bool> isKept) => At([.. Enumerable.Range(0, Rows.Count).Where(isKept)]);

    /// <summary>The rows at these places, in this order.</summary>
    public DataRows At(int[] kept)
    {
        return new(Take(Rows), Ranks is null ? null : Take(Ranks), Removals is null ? null : Take(Removals))
        {
            Labels = Labels.ToDictionary(pair => pair.Key, pair => Take(pair.Value)),
            Numbers = Numbers.ToDictionary(pair => pair.Key, pair => Take(pair.Value)),
        };

        IReadOnlyList<T> Take<T>(IReadOnlyList<T> column) => Array.ConvertAll(kept, row => column[row]);
    }
}
