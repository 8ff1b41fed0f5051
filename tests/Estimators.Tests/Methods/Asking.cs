using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Families;
using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Methods;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Priors;
using SimFarm.Estimators.Simulation;
using SimFarm.Estimators.Targets;
using SimFarm.Estimators.Tests.Censoring;

namespace SimFarm.Estimators.Tests.Methods;

/// <summary>An estimator as a study file would describe it. Lists are separated by semicolons.</summary>
internal sealed record Asking(Model Model, string Method)
{
    private static readonly Dictionary<string, double> NoNames = [];

    public Asking(string family, string method)
        : this(Model.Of(FamilyCatalog.Find(family)!), method) { }

    /// <summary>One for each parameter, or one for all.</summary>
    public string? Priors { get; init; }

    public string? Targets { get; init; }

    public string Losses { get; init; } = "squared";

    public string Intervals { get; init; } = "";

    public double Level { get; init; } = 0.95;

    public Dictionary<string, int> Options { get; init; } = [];

    public static Model Known(string family, string parameter, double value) =>
        Model.Of(FamilyCatalog.Find(family)!, new Dictionary<string, double> { [parameter] = value });

    public Estimator Estimator()
    {
        Method method = MethodCatalog.BuiltIn.Find(Method)!;
        string[] priors = Split(Priors ?? "");
        Prior? prior = method.IsBayesian
            ? new(
                "prior",
                [.. Model.Parameters.Select((p, i) => Marginal.Parse(priors[i % priors.Length]).Bind(p, NoNames))])
            : null;
        IEnumerable<string> targets = Targets is null
            ? Model.Parameters.Select(parameter => parameter.Name)
            : Split(Targets);
        return new(
            Model,
            method.Choose(Options, Model),
            prior,
            new(
                [.. targets.Select(target => Target.Bind(Formula.Parse(target), Model, NoNames))],
                [.. Split(Losses).Select(loss => Loss.Parse(loss, NoNames))],
                [.. Split(Intervals).Select(name => IntervalKind.Find(name)!)],
                Level));
    }

    public IReadOnlyList<Estimate> Fit(Sample sample) => SampleFit.Run(sample, Estimator(), seed: 1).Estimates;

    public Experiment Experiment(string plan, params double[] theta) => new(Model, theta, Plans.Parse(plan), Seed: 1);

    public OutputColumn[] Simulate(Experiment experiment, int replications) =>
        new Simulator().Run(experiment, Estimator(), 0, replications);

    private static string[] Split(string list) =>
        list.Split(';', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
}
