using SimFarm.Estimators.GoodnessOfFit;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Search;
using SimFarm.Estimators.Simulation;
using SimFarm.Scenarios.Analyses;
using SimFarm.SimRunner.Formatting;

namespace SimFarm.SimRunner.Fitting;

/// <summary>
/// The p-values of one curve's distances, by the parametric bootstrap. Every resample is fitted anew, so they allow for
/// the estimation (Stute, González Manteiga and Presedo Quindimil, 1993).
/// </summary>
/// <param name="Resamples">Those that had an estimate.</param>
internal sealed record BootstrapTest(double? Ks, double? Cvm, double? Ad, int Resamples, string? Warning)
{
    private const string NoPlan =
        "There is no bootstrap p-value: the data do not show how they were censored. State that under 'censoring'.";

    private static readonly Func<CurveDistances, double>[] Statistics = [one => one.Ks, one => one.Cvm, one => one.Ad];

    /// <summary>The curves with their tests, if the analysis asks for any.</summary>
    public static IReadOnlyList<FittedCurve> Add(
        IReadOnlyList<FittedCurve> curves, Analysis analysis, Model model, Refit real, SearchOptions search)
    {
        if (analysis.Bootstrap is not { } count || curves.All(curve => curve.Distances is null))
        {
            return curves;
        }

        if (Refits.Of(model, real, search, count, analysis.Seed) is not { } refits)
        {
            return [.. curves.Select(curve => curve with { Bootstrap = new(null, null, null, 0, NoPlan) })];
        }

        // A resample may have failures of no known cause, and then lacks the causes' curves.
        ILookup<string, CurveDistances> resampled = refits
            .SelectMany(refit => FittedCurve.Of(model, refit.Samples, refit.Theta))
            .Where(curve => curve.Distances is not null)
            .ToLookup(curve => curve.Part, curve => curve.Distances!);
        return [.. curves.Select(curve => curve.Distances is { } seen
            ? curve with { Bootstrap = Of(seen, [.. resampled[curve.Part]], count) }
            : curve)];
    }

    private static BootstrapTest Of(CurveDistances seen, CurveDistances[] resampled, int count)
    {
        bool areEnough = 2 * resampled.Length >= count;
        double?[] p = Array.ConvertAll(Statistics, of => areEnough && double.IsFinite(of(seen))
            ? (1.0 + resampled.Count(one => of(one) >= of(seen))) / (1 + resampled.Count(one => of(one) >= 0))
            : (double?)null);
        string lost =
            $"{Wording.Count(count - resampled.Length)} of {Wording.Count(count, "resample")} had no estimate";
        string? warning = resampled.Length == count ? null
            : areEnough ? $"{lost}, and were left out."
            : $"There is no bootstrap p-value: {lost}.";
        return new(p[0], p[1], p[2], resampled.Length, warning);
    }
}
