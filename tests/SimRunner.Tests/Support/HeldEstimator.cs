using SimFarm.Estimators;
using SimFarm.Estimators.Censoring;
using SimFarm.Scenarios.Studies;
using SimFarm.SimRunner.Engine;
using SimFarm.SimRunner.Storage;

namespace SimFarm.SimRunner.Tests.Support;

/// <summary>
/// The sample mean, which can hold a run still with some work stored and some left. A test then interrupts the run
/// in its own time, however fast or loaded the machine is.
/// </summary>
/// <param name="release">Ends the hold. Null for no hold.</param>
internal sealed class HeldEstimator(Task? release = null) : IEstimator
{
    /// <summary>In the working folder when <see cref="OwnProgram"/> starts, it asks for a hold.</summary>
    public const string HoldFile = "hold";

    /// <summary>Appears when the hold begins. In a Slurm array, the task's index follows the name.</summary>
    public const string HeldFile = "held";

    public const string Study = """
        family: exponential
        replications: 200
        theta: {scale: 1}
        censoring: {scheme: complete, n: {from: 3, to: 42, step: 1}}
        methods: [held]

        """;

    private static readonly Lazy<string> Clean = new(RunUndisturbed);

    private readonly int partsAtStart = release is null ? 0 : CountParts();

    /// <summary>summary.csv of one undisturbed run of <see cref="Study"/>.</summary>
    public static string CleanSummary => Clean.Value;

    public string Name => "held";

    public string Description => "The sample mean.";

    public double[]? Estimate(IReadOnlyList<Observation> sample, IFamily family)
    {
        if (release is { IsCompleted: false })
        {
            if (CountParts() > partsAtStart)
            {
                File.WriteAllText(HeldFile + Environment.GetEnvironmentVariable("SLURM_ARRAY_TASK_ID"), "");
                release.Wait();
            }

            // Work is stored after a quarter of a second. At this pace most of the study is still left by then.
            Thread.Sleep(1);
        }

        return [sample.Average(observation => observation.Lower)];
    }

    private static int CountParts() => Directory.GetFiles(".", Part.Pattern, SearchOption.AllDirectories).Length;

    private static string RunUndisturbed()
    {
        using var workspace = new Workspace();
        var methods = Estimators.Methods.MethodCatalog.BuiltIn.With(new UserMethod(new HeldEstimator()));
        var study = StudyReader.Read(workspace.Write("study.yaml", Study), null, methods);
        new StudyRun(study, new FolderLayout(workspace.PathOf("out")), 1).Execute(null, default);
        return workspace.Read("out/summary.csv");
    }
}
