using SimFarm.SimRunner.Formatting;
using SimFarm.SimRunner.Reports.Tables;
using static SimFarm.SimRunner.Fitting.FitTables;

namespace SimFarm.SimRunner.Fitting;

/// <summary>The further criteria, and each curve's distances from its data.</summary>
internal static class MeasureTables
{
    private const int Decimals = 5;

    public static IEnumerable<Table> Of(FitFindings findings) =>
        new[] { Criteria(findings), Distances(findings) }.Where(table => table.Rows.Count > 0);

    private static Table Criteria(FitFindings findings) => new(
        "Further information criteria.",
        ["family"],
        [new("AICc"), new("CAIC"), new("HQIC")],
        [.. from fit in findings.Families
            let all = fit.Criteria
            where all is not null
            select new Row(
                [fit.Model.Name],
                [
                    Explained(Fixed(all.Aicc, 3), "AICc needs at least two more units than parameters."),
                    new(Fixed(all.Caic, 3)),
                    Explained(Fixed(all.Hqic, 3), "HQIC needs at least two units."),
                ])])
    {
        Remarks = ["CAIC is the consistent AIC. Many papers print AICc under that name."],
    };

    private static Table Distances(FitFindings findings)
    {
        FittedCurve[] curves = [.. findings.Families.Where(fit => !fit.IsSupremum).SelectMany(fit => fit.Curves)
            .Where(curve => curve.Distances is not null)];
        int? resamples = findings.Analysis.Bootstrap;
        List<(Column Column, Func<FittedCurve, Entry> Entry)> columns = [];
        Add("K-S", curve => curve.Distances!.Ks, test => test.Ks);
        Add("W²", curve => curve.Distances!.Cvm, test => test.Cvm);
        Add("A²", curve => curve.Distances!.Ad, test => test.Ad);
        if (curves.Any(curve => curve.Sample.IsComplete))
        {
            Add("W*", curve => curve.Distances!.CvmStar);
            Add("A*", curve => curve.Distances!.AdStar);
        }

        int labels = curves.Any(curve => curve.Part.Length > 0) ? 2 : 1;
        return new(
            "Distances between the fitted and the empirical cdf.",
            [.. ((string[])["family", "part"])[..labels]],
            [.. columns.Select(column => column.Column)],
            [.. curves.Select(curve => new Row(
                ((string[])[curve.Family, curve.Part])[..labels], [.. columns.Select(column => column.Entry(curve))]))])
        {
            Remarks =
            [
                resamples is { } count
                    ? $"Each p is from {Wording.Count(count, "resample")}, and allows for the estimated parameters."
                    : "Add --bootstrap 1000 for p-values that allow for the estimated parameters.",
            ],
        };

        void Add(string name, Func<FittedCurve, double> value, Func<BootstrapTest, double?>? p = null)
        {
            string why = p is null
                ? "W* and A* need complete data with different times, all inside the support."
                : "The data decide too little of the empirical cdf for this distance.";
            columns.Add((
                new(name),
                curve => Explained(double.IsInfinity(value(curve)) ? "∞" : Fixed(value(curve), Decimals), why)));
            if (p is not null && resamples is not null)
            {
                bool isFirst = columns.Count == 1;

                // The least p, 1 / (resamples + 1), must keep a digit.
                int decimals = resamples < 10_000 ? 4 : 5;
                columns.Add((new("p"), curve => new(Fixed(p(curve.Bootstrap!), decimals))
                {
                    Notes = !double.IsFinite(value(curve)) ? ["A distance that is not finite has no p-value."]
                        : (isFirst || p(curve.Bootstrap!) is null) && curve.Bootstrap!.Warning is { } warning
                            ? [warning]
                        : [],
                }));
            }
        }
    }
}
