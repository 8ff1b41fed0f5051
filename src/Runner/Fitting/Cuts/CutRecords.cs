using System.Text.Json.Nodes;
using SimFarm.Scenarios.Analyses;

namespace SimFarm.SimRunner.Fitting;

/// <summary>The findings on cut samples for other programs.</summary>
internal static class CutRecords
{
    /// <summary>As for the complete data alone, with the cut samples under one further key.</summary>
    public static void WriteJson(CutFindings findings, TextWriter output)
    {
        JsonObject document = FitRecords.Document(findings.Whole);
        document["samples"] = new JsonArray([.. findings.Cuts.Select(cut => Record(cut.Sample, cut.Findings))]);
        output.WriteLine(document.ToJsonString(FitRecords.Layout));
    }

    public static void WriteCsv(CutFindings findings, TextWriter output) => FitRecords.WriteCsv(
        findings.All.SelectMany(
            one => FitRecords.CsvRows(one.Findings).Skip(1), (one, row) => (string[])[one.Name, .. row])
            .Prepend(["sample", .. FitRecords.CsvRows(findings.Whole).First()]),
        output);

    private static JsonObject Record(CutSample cut, FitFindings findings)
    {
        CutListing[] groups = [.. cut.Groups.Select(part => new CutListing(part))];
        CutListing? only = groups is [var one] ? one : null;
        JsonObject record = FitRecords.Document(findings);
        (string Key, JsonNode? Value)[] own =
        [
            ("name", cut.Name),
            ("plan", cut.Plan.AsTyped),
            ("cut_seed", cut.Seed),
            ("times", only is null ? null : new JsonArray([.. only.Times.Select(time => (JsonNode)time)])),
            ("removals",
                only?.Removals is { } counts ? new JsonArray([.. counts.Select(count => (JsonNode)count)]) : null),
            ("rows", new JsonArray([.. cut.Groups.Zip(groups)
                .SelectMany(group => group.Second.Rows.Select(row => Record(group.First.Data.Name, row)))])),
        ];
        foreach ((int place, (string key, JsonNode? value)) in own.Index())
        {
            record.Insert(place, key, value);
        }

        return record;
    }

    private static JsonObject Record(string group, CutRow unit) => new()
    {
        ["lower"] = FitRecords.Finite(unit.Row.Lower),
        ["upper"] = FitRecords.Finite(unit.Row.Upper),
        ["count"] = unit.Row.Count,
        ["group"] = group.Length > 0 ? group : null,
        ["cause"] = unit.Cause,
        ["rank"] = unit.Rank,
        ["entry"] = FitRecords.Finite(unit.Row.Window.Lower),
        ["right_truncation"] = FitRecords.Finite(unit.Row.Window.Upper),
    };
}
