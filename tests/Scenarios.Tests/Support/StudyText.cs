using System.Globalization;
using SimFarm.Scenarios.Studies;

namespace SimFarm.Scenarios.Tests.Support;

internal static class StudyText
{
    private static readonly string[] Smallest =
        ["family: weibull", "theta: {shape: 2, scale: 1}", "censoring: {scheme: complete, n: 10}"];

    /// <summary>The given lines, from line 1, followed by those of the smallest study whose keys they lack.</summary>
    public static Study Complete(string lines) => Parse(string.Join('\n', Smallest
        .Where(line => !$"\n{lines}".Contains($"\n{line.Split(' ')[0]}", StringComparison.Ordinal))
        .Prepend(lines)));

    public static Study Parse(string text) => StudyReader.Parse(text, "study.yaml");

    public static IEnumerable<string> Plans(this Study study) => study.Cells.Select(cell => string.Join(
        ' ',
        cell.Experiment.Plan.Columns.Select(column => Convert.ToString(column.Value, CultureInfo.InvariantCulture))));

    /// <summary>All that decides a study's numbers.</summary>
    public static string Content(this Study study) => string.Join('\n', study.Cells
        .SelectMany(cell => cell.Estimators.Select(estimator => $"{cell.Experiment.Key} {estimator.Key}"))
        .Append($"{study.Replications.Maximum} {study.Levels[0]}"));
}
