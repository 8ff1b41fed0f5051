using SimFarm.Estimators.Methods;
using SimFarm.Estimators.Simulation;
using SimFarm.Estimators.Targets;
using SimFarm.Scenarios.Studies;
using SimFarm.SimRunner.Engine;
using SimFarm.SimRunner.Measures;
using SimFarm.SimRunner.Storage;
using SimFarm.SimRunner.Tests.Support;
using Workspace = SimFarm.SimRunner.Tests.Support.Workspace;

namespace SimFarm.SimRunner.Tests.Engine;

/// <summary>Studies for the tests of running and storing, and a way to run them without starting a process.</summary>
internal static class Studies
{
    public const string Small = """
        family: weibull
        replications: 1000
        seed: 7
        theta: {shape: 1.5, scale: 2}
        censoring: {scheme: type-2, n: [12, 20], r: 10}
        priors:
          mild: {shape: "gamma(3, 2)", scale: "gamma(2, 1)"}
        methods: [mle, {metropolis: {draws: 400, burn-in: 100}}]

        """;

    /// <summary>No unit fails in time with probability exp(-1), and the likelihood then has no maximum.</summary>
    public const string OftenEmpty = """
        family: exponential
        replications: 2000
        seed: 7
        theta: {scale: 1}
        censoring: {scheme: type-1, n: 5, time: 0.2}

        """;

    public static readonly string[] Targets = ["scale", "'future(1, 3)'", "shape", "reliability(1)"];

    public static readonly string[] Losses =
        [.. LossCatalog.All.Select(loss => loss.Example)];

    public static readonly string[] Intervals =
        [.. IntervalKind.All.Except([IntervalKind.OwnLimits]).Select(interval => interval.Name)];

    // Options that are not named here keep their defaults.
    private static readonly Dictionary<string, int> Cheap =
        new() { ["draws"] = 400, ["burn-in"] = 100, ["resamples"] = 20 };

    private static readonly Lazy<string> CleanEveryMethod = new(() => Clean(EveryMethod(Targets, Losses, Intervals)));
    private static readonly Lazy<string> CleanSmall = new(() => Clean(Small));

    /// <summary>summary.csv of one undisturbed run.</summary>
    public static string SmallSummary => CleanSmall.Value;

    public static string EveryMethodSummary => CleanEveryMethod.Value;

    /// <summary>
    /// Unequal sample sizes, failures and a count that fills no whole vector:
    /// all that could let one lane affect another.
    /// </summary>
    public static string EveryMethod(
        IEnumerable<string> targets, IEnumerable<string> losses, IEnumerable<string> intervals)
    {
        var methods = MethodCatalog.BuiltIn.All.Select(method =>
            method.Options.Where(option => Cheap.ContainsKey(option.Name)).ToList() is { Count: > 0 } options
                ? $"{{{method.Name}: {{{string.Join(", ", options.Select(one => $"{one.Name}: {Cheap[one.Name]}"))}}}}}"
                : method.Name);
        return $$"""
            family: weibull
            replications: 45
            theta: {shape: 1.5, scale: 2}
            censoring: {scheme: type-1, n: 8, time: 1.2}
            priors:
              mild: {shape: "gamma(3, 2)", scale: "gamma(2, 1)"}
            methods: [{{string.Join(", ", methods)}}]
            targets: [{{string.Join(", ", targets)}}]
            losses: [{{string.Join(", ", losses)}}]
            intervals: [{{string.Join(", ", intervals)}}]
            """;
    }

    public static string Clean(string study)
    {
        using var workspace = new Workspace();
        workspace.RunHere(study);
        return workspace.Summary();
    }

    /// <summary>Runs a study into the folder "out".</summary>
    public static IReadOnlyList<SummaryRow> RunHere(
        this Workspace workspace, string study, int threads = 2, Shard? shard = null, bool fresh = false,
        int numerics = Simulator.NumericsVersion)
    {
        List<SummaryRow> rows = [];
        new StudyRun(StudyReader.Parse(study, "study.yaml"), workspace.Layout(), threads, shard, fresh)
        {
            NumericsVersion = numerics,
        }.Execute(rows.AddRange, default);
        return rows;
    }

    public static FolderLayout Layout(this Workspace workspace) => new(workspace.PathOf("out"));

    public static string Summary(this Workspace workspace, string folder = "out") =>
        workspace.Read($"{folder}/summary.csv");

    /// <summary>Of all runs and shards so far.</summary>
    public static string Log(this Workspace workspace) =>
        string.Concat(Directory.GetFiles(workspace.Layout().Logs, "*.log").Select(File.ReadAllText));

    public static string[] Parts(this Workspace workspace, string folder = "out") =>
        Directory.Exists(workspace.PathOf($"{folder}/replications"))
            ? Directory.GetFiles(workspace.PathOf($"{folder}/replications"), Part.Pattern)
            : [];

    /// <summary>The replications in all part files, once for each estimator. Work done twice counts twice.</summary>
    public static long StoredFits(this Workspace workspace, string folder = "out") => workspace.Parts(folder)
        .SelectMany(path => new Part(path, _ => { }).Groups).SelectMany(group => group)
        .Sum(block => block.Stretch.Count);
}
