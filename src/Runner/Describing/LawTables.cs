using SimFarm.Estimators.Outcomes;
using SimFarm.SimRunner.Fitting;
using SimFarm.SimRunner.Formatting;
using SimFarm.SimRunner.Reports.Comparison;
using SimFarm.SimRunner.Reports.Tables;

namespace SimFarm.SimRunner.Describing;

/// <summary>The findings for a reader, with a row for each law and θ.</summary>
internal static class LawTables
{
    public static IReadOnlyList<Table> Build(LawFindings findings)
    {
        string subject =
            findings.HasParts ? findings.Name : $"the {Terminology.Family(findings.Model.Name)} distribution";
        List<Table> tables =
        [
            Of(findings, $"Moments of {subject}.", [.. LawProperty.Moments.Select(Field)]) with
            {
                Remarks = ["cv is sd / mean. The kurtosis of a normal law is 3."],
            },
            Of(findings, $"Quartiles, entropy and shape of {subject}.",
            [
                .. LawProperty.Others.Select(Field),
                (new("mode"), law => new(FitTables.Number(law.Shape.Mode))),
                (new("hazard") { Content = Content.Words }, law => new(law.HazardShape)),
            ]),
        ];
        return findings.Asked.Count == 0
            ? tables
            : [.. tables, Of(findings, $"Further properties of {subject}.", [.. findings.Asked.Select(Field)])];
    }

    /// <summary>An estimate has more digits than a label needs.</summary>
    public static string Label(double setting) =>
        Wording.Number(setting) is { Length: <= 8 } exact ? exact : FitTables.Number(setting);

    private static Table Of(
        LawFindings findings, string caption, (Column Column, Func<DescribedLaw, Entry> Entry)[] fields)
    {
        string[] side = [.. findings.Laws[0].Settings.Select(setting => Wording.Symbols(setting.Key))];
        return new(
            caption,
            findings.HasParts ? ["part", .. side] : side,
            [.. fields.Select(field => field.Column)],
            [.. findings.Laws.Select(law => new Row(
                [.. law.Settings.Select(setting => Label(setting.Value)).Prepend(law.Part)
                    .Skip(findings.HasParts ? 0 : 1)],
                [.. fields.Select(field => field.Entry(law))]))]);
    }

    private static (Column, Func<DescribedLaw, Entry>) Field(LawProperty property) =>
        (new(property.Heading), law => law.Values[property].Status switch
        {
            Status.Ok => new(FitTables.Number(law.Values[property].Value)),
            Status.Divergent => new(Entry.Absent) { Notes = ["divergent: it is infinite, or does not exist."] },
            Status.OutOfRange => new(Entry.Absent) { Notes = [$"out-of-range: {Reason.Overflows}."] },
            var status => new(Entry.Absent) { Notes = [$"{status.Name()}: {status.Explanation()}."] },
        });
}
