using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Samples;
using SimFarm.Scenarios;
using SimFarm.Scenarios.Analyses;
using SimFarm.SimRunner.Formatting;

namespace SimFarm.SimRunner.Fitting;

/// <summary>Everything that an analysis found, in no particular format.</summary>
/// <param name="Families">By AIC, lowest first; those without a maximum last.</param>
internal sealed record FitFindings(Analysis Analysis, IReadOnlyList<FamilyFit> Families)
{
    // Above this the threads share a sample's rows, and up to it they share the families.
    private const int MostRowsInParallel = 16_384;

    // Each family in work holds its own draws and grids.
    private const int MostFamiliesAtOnce = 8;

    /// <summary>Empty without a sweep.</summary>
    public IReadOnlyList<SweptFits> Swept { get; init; } = [];

    public IEnumerable<MethodFit> Methods => Families.SelectMany(family => family.Methods);

    /// <summary>Such as "58 units: 40 failure times, 5 left-censored and 13 right-censored".</summary>
    public string DataSummary
    {
        get
        {
            Sample sample = Analysis.Sample;
            (long Units, string Words)[] kinds =
            [
                (Units(SampleShape.Exact), Units(SampleShape.Exact) == 1 ? "failure time" : "failure times"),
                (Units(SampleShape.Left), "left-censored"),
                (Units(SampleShape.Interval), "interval-censored"),
                (Units(SampleShape.Right), "right-censored"),
            ];
            (long Units, string Words)[] truncated =
            [
                (LateEntries, "entered late"),
                (RightTruncated, $"{(RightTruncated == 1 ? "is" : "are")} right-truncated"),
            ];
            return sample.Origin switch
            {
                SampleShape.UpperRecords => Wording.Count(sample.Units, "upper record"),
                SampleShape.LowerRecords => Wording.Count(sample.Units, "lower record"),
                SampleShape.RankedSets => $"{Wording.Count(sample.Failures, "time")} from ranked sets of "
                    + $"{Wording.Count(sample.Units)} units in all",
                _ => Wording.Count(sample.Units, "unit")
                    + (sample.Failures == sample.Units ? ", none censored" : $": {Listed(kinds)}")
                    + (sample.Windows is [] ? "" : $"; {Listed(truncated)}"),
            };

            static string Listed((long Units, string Words)[] counts) => Wording.List(
                counts.Where(kind => kind.Units > 0).Select(kind => $"{Wording.Count(kind.Units)} {kind.Words}"));
        }
    }

    public long LateEntries => Truncated(window => window.Lower);

    public long RightTruncated => Truncated(window => window.Upper);

    public string RangeSummary => $"The smallest time read is {Wording.Number(Analysis.TimesRead.Smallest)}, "
        + $"and the largest {Wording.Number(Analysis.TimesRead.Largest)}.";

    public static FitFindings Of(Analysis analysis, int threads)
    {
        using var progress = FitProgress.OnConsole(analysis.Models.Sum(model => model.Estimators.Count));
        int atOnce = analysis.Sample.Observations.Count > MostRowsInParallel
            ? 1
            : Math.Min(analysis.Models.Count, Math.Min(threads, MostFamiliesAtOnce));
        var options = new ParallelOptions { MaxDegreeOfParallelism = threads / atOnce };
        Scheduler scheduler = options.MaxDegreeOfParallelism == 1
            ? Schedulers.InTurn
            : (count, job) => Parallel.For(0, count, options, job);
        FamilyFit[] families =
        [
            .. analysis.Models.SelectOn(atOnce, model => new FamilyFit(analysis, model, scheduler, progress))
                .OrderBy(fit => fit.Aic ?? double.PositiveInfinity),
        ];
        progress.Dispose();
        int together = analysis.Sample.Observations.Count > MostRowsInParallel
            ? 1
            : Math.Min(threads, MostFamiliesAtOnce);
        return new(analysis, families) { Swept = SweptFits.Of(analysis, families, together) };
    }

    public long Units(SampleShape kind) => Analysis.Sample.UnitsOf(kind);

    private long Truncated(Func<Observation, double> end) => Analysis.Samples.ByLaw
        .Where(sample => sample.Origin == SampleShape.Truncated).SelectMany(sample => sample.Windows)
        .Sum(window => double.IsFinite(end(window)) ? (long)window.Count : 0);
}
