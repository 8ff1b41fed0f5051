using SimFarm.Estimators.Outcomes;
using SimFarm.SimRunner.Formatting;
using SimFarm.SimRunner.Reports.Tables;
using static SimFarm.SimRunner.Fitting.FitTables;

namespace SimFarm.SimRunner.Fitting;

/// <summary>
/// The tables that only a model has: the fit to each of its parts, and whether they share their parameters.
/// </summary>
internal static class PartTables
{
    public static IEnumerable<Table> Of(FitFindings findings) =>
        new[] { Curves(findings), Sharing(findings) }.Where(table => table.Rows.Count > 0)
            .Concat(FrequencyTables.Of(findings));

    private static string[] Notes(Status status) => status switch
    {
        Status.Ok => [],
        Status.Boundary =>
            ["A fit lies at the edge of the parameters' range, as when a part has no failure, so p is only a guide."],
        _ => [$"{status.Name()}: {status.Explanation()}."],
    };

    private static string[] Labels(FitFindings findings, params string[] all) =>
        findings.Families.Count > 1 ? all : all[1..];

    private static Table Curves(FitFindings findings)
    {
        // Residuals follow the unit exponential under every fit, so their median says nothing.
        FittedCurve[] curves = [.. findings.Families.SelectMany(fit => fit.Curves)
            .Where(curve => curve.Part.Length > 0 && !curve.IsOfResiduals)];
        int shown = curves.Any(curve => curve.Test is not null) ? 5 : 3;
        Column[] columns = [new("units"), new("failures"), new("fitted median"), new("K-S"), new("p")];
        IEnumerable<Row> rows =
            curves.Select(curve => new Row(Labels(findings, curve.Family, curve.Part), Entries(curve)[..shown]));
        return new("The fit of each part.", Labels(findings, "family", "part"), columns[..shown], [.. rows]);

        static Entry[] Entries(FittedCurve curve) =>
        [
            new(Wording.Count(curve.Sample.Units)),
            new(Wording.Count(curve.Sample.Failures)),
            Explained(Number(curve.Median), "The data do not determine the curve as far as its median."),
            Explained(Fixed(curve.Test?.Distance, 6), NoKs),
            Explained(Number(curve.Test?.PValue), NoKs),
        ];
    }

    private static Table Sharing(FitFindings findings) => new(
        findings.Analysis.Samples.Rows is null
            ? "Likelihood-ratio tests of shared against separate parameters."
            : "Likelihood-ratio tests of the covariates.",
        Labels(findings, "family", "null hypothesis", "against"),
        [new("statistic"), new("df"), new("p")],
        [.. from fit in findings.Families
            from test in fit.Sharing
            select new Row(
                Labels(findings, fit.Model.Name, test.Null, test.Alternative),
                [
                    new(Fixed(test.Statistic, 4)) { Notes = Notes(test.Status) },
                    new($"{test.Degrees}"),
                    new(Number(test.PValue)),
                ])])
    {
        Remarks =
            ["A test of one parameter leaves the others as the model has them. The p-values are for large samples."],
    };
}
