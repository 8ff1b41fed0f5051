using SimFarm.Estimators.Models;
using SimFarm.Scenarios.Sections;
using SimFarm.Scenarios.Studies;
using SimFarm.Scenarios.Yaml;

namespace SimFarm.Scenarios.Analyses;

/// <summary>The estimators of each family at one combination of the swept values.</summary>
internal sealed record SweepPoint(
    IReadOnlyList<KeyValuePair<string, double>> Values, IReadOnlyList<AnalysisModel> Models);

/// <summary>Reads an analysis's `sweep`. It varies the estimators, while the data and the models stay.</summary>
internal static class AnalysisSweep
{
    /// <summary>Without a sweep there is one point, which has no values.</summary>
    public static IReadOnlyList<KeyValuePair<string, double>[]> Values(
        Fields file, IReadOnlyList<ModelSection> sections)
    {
        var points = SweepSection.Read(file["sweep"], ["n"], sections);
        return points.Count <= Limits.AnalysisSweep
            ? points
            : throw file["sweep"]!.Error(
                $"the sweep has {points.Count:N0} points, "
                + $"which is past the limit of {Limits.AnalysisSweep:N0} for an analysis.");
    }

    /// <param name="scope">The numbers that the data give to formulas.</param>
    public static List<SweepPoint> Bind(
        Fields file,
        ModelSection[] sections,
        Model[] models,
        EstimatorContext context,
        Dictionary<string, double> scope)
    {
        var points = Values(file, sections);
        context.Notes.AddRange(SweepSection.NotesOnUnusedNames(file, []));
        EstimatorSection[] estimators = [.. models.Select(model => new EstimatorSection(file, model, context))];
        Array.ForEach(estimators, section => section.CheckRows(points.Count, file.Place));
        return
        [
            .. from values in points
               let numbers = scope.Concat(values).ToDictionary()
               select new SweepPoint(
                   values,
                   [.. models.Zip(estimators, (model, section) => new AnalysisModel(model, section.Bind(numbers)))]),
        ];
    }
}
