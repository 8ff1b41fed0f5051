using SimFarm.Estimators.Methods;
using SimFarm.Estimators.Samples;
using SimFarm.Estimators.Simulation;
using SimFarm.Scenarios;
using SimFarm.Scenarios.Analyses;
using SimFarm.SimRunner.Formatting;

namespace SimFarm.SimRunner.Fitting;

/// <summary>One estimator of one family, at every point of an analysis's sweep.</summary>
/// <param name="Place">Among the estimators of its family.</param>
/// <param name="Fits">In the order of the points.</param>
internal sealed record SweptFits(int Place, IReadOnlyList<MethodFit> Fits)
{
    public MethodFit First => Fits[0];

    /// <summary>Whether any of its formulas uses the sweep.</summary>
    public bool Moves => Fits.Any(fit => fit != First);

    /// <summary>
    /// None without a sweep. Every point has the same seed, so that chance does not blur the changes.
    /// </summary>
    /// <param name="families">Fitted at the first point.</param>
    public static List<SweptFits> Of(Analysis analysis, IReadOnlyList<FamilyFit> families, int threads)
    {
        var lines = (
            from family in analysis.Sweep.Count > 0 ? families : []
            let model = analysis.Models.Index().First(one => one.Item.Model == family.Model).Index
            from method in family.Methods.Index()
            select (
                family,
                method,
                Estimators: analysis.Sweep.Select(point => point.Models[model].Estimators[method.Index])))
            .ToList();
        var known = lines.Select(line => line.method.Item)
            .ToDictionary<MethodFit, Estimator>(fit => fit.Estimator, ReferenceEqualityComparer.Instance);
        var missing = lines.SelectMany(line => line.Estimators, (line, estimator) => (line.family, estimator))
            .Where(job => !known.ContainsKey(job.estimator))
            .DistinctBy(job => job.estimator, ReferenceEqualityComparer.Instance).ToList();
        using var progress = FitProgress.OnConsole(missing.Count);
        foreach (MethodFit fit in missing.SelectOn(threads, job => progress.During(
            $"the sweep of {job.family.Model.Name}",
            () => job.family.Fit(analysis, job.estimator, Schedulers.InTurn).WithoutDraws())))
        {
            known[fit.Estimator] = fit;
        }

        return lines.ConvertAll(
            line => new SweptFits(line.method.Index, [.. line.Estimators.Select(one => known[one])]));
    }

    /// <summary>Such as "weight = 1, guess = 2".</summary>
    public static string Describe(IEnumerable<KeyValuePair<string, double>> values) =>
        string.Join(", ", values.Select(value => $"{Wording.Symbols(value.Key)} = {Wording.Number(value.Value)}"));

    /// <summary>One output at every point.</summary>
    public IEnumerable<Estimate> Estimates(int output) => Fits.Select(fit => fit.Result.Estimates[output]);
}
