using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Families;
using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Methods;
using SimFarm.Estimators.Priors;
using SimFarm.Estimators.Simulation;
using SimFarm.Estimators.Targets;
using SimFarm.Estimators.Tests.Censoring;

namespace SimFarm.Estimators.Tests.Methods;

/// <summary>An estimator as a study file would describe it. Lists are separated by semicolons.</summary>
internal sealed record Asking(Family Family, string Method)
{
    private static readonly Dictionary<string, double> NoNames = [];

    public Asking(string family, string method)
        : this(Family.Define(FamilyCatalog.Find(family)!), method) { }

    /// <summary>One for each parameter, or one for all.</summary>
    public string? Priors { get; init; }

    public string? Targets { get; init; }

    public string Losses { get; init; } = "squared";

    public string Intervals { get; init; } = "";

    public double Level { get; init; } = 0.95;

    public Dictionary<string, int> Options { get; init; } = [];

    public static Family Known(string family, string parameter, double value) =>
        Family.Define(FamilyCatalog.Find(family)!, new Dictionary<string, double> { [parameter] = value });

    public Estimator Estimator()
    {
        Method method = MethodCatalog.BuiltIn.Find(Method)!;
        string[] priors = Split(Priors ?? "");
        Prior? prior = method.IsBayesian
            ? new(
                "prior",
                [.. Family.Parameters.Select((p, i) => Marginal.Parse(priors[i % priors.Length]).Bind(p, NoNames))])
            : null;
        IEnumerable<string> targets = Targets is null
            ? Family.Parameters.Select(parameter => parameter.Name)
            : Split(Targets);
        return new(
            Family,
            method.Choose(Options, Family),
            prior,
            new(
                [.. targets.Select(target => Target.Bind(Formula.Parse(target), Family, NoNames))],
                [.. Split(Losses).Select(loss => Loss.Parse(loss, NoNames))],
                [.. Split(Intervals).Select(name => IntervalKind.Find(name)!)],
                Level));
    }

    public IReadOnlyList<Estimate> Fit(Sample sample) => SampleFit.Run(sample, Estimator(), seed: 1).Estimates;

    public Experiment Experiment(string plan, params double[] theta) => new(Family, theta, Plans.Parse(plan), Seed: 1);

    public OutputColumn[] Simulate(Experiment experiment, int replications) =>
        new Simulator().Run(experiment, Estimator(), 0, replications);

    private static string[] Split(string list) =>
        list.Split(';', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
}
