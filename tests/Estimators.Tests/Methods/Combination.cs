using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Censoring.Schemes;
using SimFarm.Estimators.Families;
using SimFarm.Estimators.Methods;
using SimFarm.Estimators.Outcomes;
using SimFarm.Estimators.Simulation;
using SimFarm.Estimators.Targets;

namespace SimFarm.Estimators.Tests.Methods;

/// <summary>What one method gave for one loss or interval of the reliability at the median, under one scheme.</summary>
/// <param name="Failures">The least number of failures that the scheme's example times on average.</param>
/// <param name="Maxima">How maximum likelihood came out on the same samples.</param>
internal sealed record Combination(
    string Scheme, Estimator Estimator, Output Output, OutputColumn Column, double Failures, Status[] Maxima)
{
    public const double Level = 0.8;

    // One block of lanes with AVX2.
    private const int Replications = 16;

    // Enough for large-sample theory. Three parameters take more before a maximum usually exists. A posterior under a
    // proper prior needs no maximum, and its grid is slow.
    private const int Units = 48, UnitsForThreeParameters = 192;

    public string Family => Estimator.Model.Name;

    public string Question => $"{Estimator.Method.Label} {Output.Loss?.Text}{Output.Interval?.Name}";

    /// <summary>The usable estimates. A point is an interval of no length.</summary>
    public IEnumerable<(double Lower, double Upper)> Estimates =>
        Column.Value.Zip(Column.Upper ?? Column.Value).Where((_, k) => Column.Status[k].IsUsable());

    /// <summary>Every scheme, method, plain loss and interval of the catalogues, with this family.</summary>
    public static Combination[] Simulate(string family)
    {
        var asking = new Asking(family, "mle");
        double[] theta = [.. asking.Model.Parameters.Select(_ => 1.5)];
        double Quantile(double p) => asking.Model.OnlyLaw.Quantile(p, theta);
        asking = asking with { Targets = $"reliability({Quantile(0.5):R})" };
        Estimator maximum = asking.Estimator();
        asking = asking with
        {
            Priors = "gamma(6, 4)",
            Losses = string.Join(';', LossCatalog.All.Where(IsPlain).Select(WithOnes)),
            Intervals = string.Join(';', IntervalKind.All.Select(kind => kind.Name)),
            Level = Level,
            Options = new() { ["draws"] = 300, ["burn-in"] = 50, ["resamples"] = 20 },
        };
        var simulator = new Simulator();
        var known = new Dictionary<string, Status[]>();
        return
        [
            .. from method in MethodCatalog.BuiltIn.All
               where method is not MinimumDistance || family == "weibull"
               let estimator = (asking with { Method = method.Name }).Estimator()
               let n = theta.Length < 3 || UsesWholePosterior(method) ? Units : UnitsForThreeParameters
               from scheme in SchemesFor(family)
               where IsDefined(method, scheme)
               let experiment = new Experiment(asking.Model, theta, scheme.Example(n, Quantile), Seed: 1)
               let maxima = Maxima(experiment)
               from pair in estimator.Outputs.Zip(simulator.Run(experiment, estimator, 0, Replications))
               select new Combination(scheme.Name, estimator, pair.First, pair.Second, 2.0 * n / 3, maxima),
        ];

        Status[] Maxima(Experiment experiment) => known.TryGetValue(experiment.Key, out Status[] statuses)
            ? statuses
            : known[experiment.Key] = simulator.Run(experiment, maximum, 0, Replications)[0].Status;
    }

    public static bool UsesWholePosterior(Method method) => method is { IsBayesian: true, Intervals: not [] };

    /// <summary>The distances meet the other families in <see cref="DistanceTests"/>.</summary>
    private static bool IsDefined(Method method, Scheme scheme) =>
        method is not MinimumDistance || scheme.Name == "complete" || (!DistanceTests.NeedsCompleteSample(method.Name)
            && (method.Name != "cramer-von-mises"
                || scheme.Example(Units, p => p) is LifeTestPlan { Test: { MostWithdrawn: 0, GroupSize: 1 } }));

    /// <summary>The other losses are made from these, in the same way for every family, scheme and method.</summary>
    private static bool IsPlain(LossKind loss) => loss.Create?.Invoke([1]) is { Summary: not Summary.PowerRatio };

    /// <summary>
    /// The schemes of more than three settings only combine the others' rules, so the families share them out.
    /// </summary>
    private static IEnumerable<Scheme> SchemesFor(string family)
    {
        Scheme[] combined = [.. SchemeCatalog.All.OfType<RuleScheme>()
            .Where(scheme => scheme.Example(Units, p => p).Settings.Count > 3)];
        int turn = FamilyCatalog.All.TakeWhile(other => other.Name != family).Count();
        return family == "weibull"
            ? Censoring.Plans.LifeTests
            : Censoring.Plans.LifeTests.Except(combined.Where((_, i) => i != turn % combined.Length));
    }

    private static string WithOnes(LossKind loss) =>
        loss.Arguments is [] ? loss.Name : $"{loss.Name}({string.Join(", ", loss.Arguments.Select(_ => 1))})";
}
