using System.Text.Json.Nodes;
using SimFarm.Estimators.Outcomes;
using SimFarm.SimRunner.Fitting;
using SimFarm.SimRunner.Formatting;

namespace SimFarm.SimRunner.Describing;

/// <summary>
/// The findings for other programs, with every digit. A property without a value is named with its status.
/// </summary>
internal static class LawRecords
{
    public static void WriteJson(LawFindings findings, TextWriter output) => output.WriteLine(new JsonObject
    {
        ["family"] = findings.Model.Name,
        ["laws"] = new JsonArray([.. findings.Laws.Select(law => new JsonObject(Fields(findings, law)
            .Prepend(new("theta", new JsonObject(Settings(law, ""))))
            .Prepend(new("part", findings.HasParts ? law.Part : null))))]),
    }.ToJsonString(FitRecords.Layout));

    public static void WriteCsv(LawFindings findings, TextWriter output)
    {
        using var csv = new CsvWriter(output);
        csv.WriteRow(Row(findings.Laws[0]).Select(field => field.Key));
        foreach (DescribedLaw law in findings.Laws)
        {
            csv.WriteRow(Row(law).Select(
                field => field.Value is JsonArray names ? string.Join("; ", names) : field.Value?.ToString() ?? ""));
        }

        // As in a study's summary, the prefix keeps a parameter called mean apart from the mean.
        KeyValuePair<string, JsonNode?>[] Row(DescribedLaw law) =>
        [
            new("family", findings.Model.Name), new("part", law.Part), .. Settings(law, "true_"),
            .. Fields(findings, law),
        ];
    }

    private static IEnumerable<KeyValuePair<string, JsonNode?>> Settings(DescribedLaw law, string prefix) =>
        law.Settings.Select(setting => new KeyValuePair<string, JsonNode?>(prefix + setting.Key, setting.Value));

    private static KeyValuePair<string, JsonNode?>[] Fields(LawFindings findings, DescribedLaw law)
    {
        return
        [
            .. findings.Properties.DistinctBy(property => property.Name).Select(property => KeyValuePair.Create(
                property.Name, law.Values[property] is (var value, Status.Ok) ? (JsonNode?)value : null)),
            new("mode", law.Shape.Mode),
            new("hazard_shape", law.HazardShape),
            new("divergent", With(Status.Divergent)),
            new("not_converged", With(Status.NotConverged)),
            new("out_of_range", With(Status.OutOfRange)),
        ];

        JsonArray With(Status status) => new([.. findings.Properties
            .Where(property => law.Values[property].Status == status)
            .Select(property => (JsonNode)property.Name)]);
    }
}
