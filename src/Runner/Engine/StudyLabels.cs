using SimFarm.Estimators.Methods;
using SimFarm.Scenarios.Studies;
using SimFarm.SimRunner.Formatting;

namespace SimFarm.SimRunner.Engine;

/// <summary>What messages call a study and its estimators.</summary>
internal static class StudyLabels
{
    public static string Size(Study study) =>
        $"{study.Name}: {Wording.Count(study.Cells.Count, "cell")} × "
        + $"{Wording.Count(study.Cells[0].Estimators.Count, "estimator")} × "
        + Wording.Range(study.Replications.Minimum, study.Replications.Maximum, "replication");

    public static string Name(Estimator estimator) => Name(estimator.Method.Label, estimator.Prior?.Name);

    public static string Name(string method, string? prior) => prior is null ? method : $"{method} ({prior})";
}
