using SimFarm.Estimators.Models;
using SimFarm.Scenarios.Data;
using SimFarm.Scenarios.Sections;
using SimFarm.Scenarios.Text;
using SimFarm.Scenarios.Yaml;

namespace SimFarm.Scenarios.Analyses;

/// <summary>
/// Reads each row's cause: one of the model's, `unknown` for a masked failure, or `censored` for a survivor.
/// </summary>
internal static class CauseColumn
{
    public static IReadOnlyList<string> Labels(ModelDefinition model) =>
        [.. model.Causes.Select(cause => cause.Name), PartSection.Censored, PartSection.Unknown];

    /// <summary>Spells each label as the model does, and makes the censored rows survivors.</summary>
    public static DataRows Apply(DataRows data, ModelDefinition model, Place place)
    {
        IReadOnlyList<string> labels = data.Labels.GetValueOrDefault(ModelColumns.Cause) ?? throw place.Error(
            "the data do not say by which cause each unit failed. "
            + $"Give a column or a list '{ModelColumns.Cause}' that holds {Labels(model).Listed()}.");
        IReadOnlyList<string> known = Labels(model);
        string[] causes = [.. data.Rows.Zip(labels, (row, label) => Read(row, label, known))];
        return data with
        {
            Rows = [.. data.Rows.Zip(causes, (row, cause) => cause == PartSection.Censored ? row.AsSurvivor() : row)],
            Labels = new Dictionary<string, IReadOnlyList<string>>(data.Labels) { [ModelColumns.Cause] = causes },
        };
    }

    private static string Read(DataRow row, string label, IReadOnlyList<string> known)
    {
        bool survives = double.IsPositiveInfinity(row.Upper);
        var text = new ScalarNode(label, row.Place);
        string cause = (known.Contains(label) ? label : text.Find(known))
            ?? (survives && (TextTable.IsMissing(label) || label == "0") ? PartSection.Censored : null)
            ?? throw text.Error(TextTable.IsMissing(label)
                ? $"the cause is missing. Write '{PartSection.Unknown}' for a failure, or '{PartSection.Censored}' "
                    + "for a survivor."
                : $"unknown cause {label.Quoted()}.{text.Hint(known)}");
        return cause switch
        {
            PartSection.Censored when !survives && (row.HasStatus || !row.IsExact) =>
                throw text.Error($"the cause is '{cause}', but the row says that the unit failed."),
            PartSection.Censored when double.IsFinite(row.Window.Upper) =>
                throw text.Error("a right-truncated unit is seen only if it fails, so it cannot be a survivor."),
            not PartSection.Censored when survives => throw text.Error(
                $"the unit was still running, so its cause must be '{PartSection.Censored}', not {cause.Quoted()}."),
            _ => cause,
        };
    }
}
