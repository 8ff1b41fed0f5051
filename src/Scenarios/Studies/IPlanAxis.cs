namespace SimFarm.Scenarios.Studies;

/// <summary>
/// One entry of `censoring`: the combinations of its settings, each of which may give a plan in a cell.
/// </summary>
internal interface IPlanAxis
{
    Place Place { get; }

    string SchemeTitle { get; }

    IReadOnlyList<SettingChoice[]> Combinations { get; }

    /// <summary>As the results' columns name them.</summary>
    IEnumerable<string> SettingNames { get; }

    /// <param name="truth">Null where no parameter values are known.</param>
    PlanAttempt Bind(
        SettingChoice[] combination, IReadOnlyDictionary<string, double> cellScope, TrueLaws? truth = null);
}
