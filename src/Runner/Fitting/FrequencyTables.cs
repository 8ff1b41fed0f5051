using SimFarm.Estimators.GoodnessOfFit;
using SimFarm.SimRunner.Formatting;
using SimFarm.SimRunner.Reports.Tables;
using static SimFarm.SimRunner.Fitting.FitTables;

namespace SimFarm.SimRunner.Fitting;

/// <summary>The observed and expected frequencies behind each chi-square test.</summary>
internal static class FrequencyTables
{
    public static IEnumerable<Table> Of(FitFindings findings) =>
        from curve in findings.Families.SelectMany(fit => fit.Curves)
        where curve.Frequencies is { Classes.Count: > 1 }
        select Of(curve, curve.Frequencies!);

    private static Table Of(FittedCurve curve, ChiSquare test) => new(
        $"Frequencies{(curve.Part.Length > 0 ? $" of {curve.Part}" : "")} under {curve.Family}.",
        ["value"],
        [new("observed"), new("expected")],
        [.. test.Classes.Select(
            one => new Row([Values(one)], [new(Wording.Count(one.Observed)), new(Fixed(one.Expected, 2))]))])
    {
        Remarks =
        [
            $"Values are pooled so that each class expects at least {ChiSquare.LeastExpected}. "
                + (test.PValue is null
                    ? "That leaves too few classes for a chi-square test."
                    : $"Chi-square is {Fixed(test.Statistic, 4)} on {test.Degrees} df, p = {Number(test.PValue)}."),
        ],
    };

    private static string Values(FrequencyClass one) =>
        one.First == one.Last ? $"{one.First}"
        : double.IsFinite(one.Last) ? $"{one.First} to {one.Last}"
        : $"{one.First} or more";
}
