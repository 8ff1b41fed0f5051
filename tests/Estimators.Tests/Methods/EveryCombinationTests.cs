using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Families;
using SimFarm.Estimators.Methods;
using SimFarm.Estimators.Outcomes;
using SimFarm.Estimators.Simulation;

namespace SimFarm.Estimators.Tests.Methods;

/// <summary>Every family under every scheme by every method, with every loss and interval that the method has.</summary>
public class EveryCombinationTests
{
    private const int Replications = 8;

    // A reliability near one half, from at least 20 failures, has a standard error of at most 0.11.
    private const double SoundError = 0.45;

    public static TheoryData<string> Families => [.. FamilyCatalog.All.Select(family => family.Name)];

    [Fact]
    public void Plans_CoverEveryScheme() =>
        Assert.Equal(SchemeCatalog.All.Select(scheme => scheme.Name), PlansAround(1, 2).Select(plan => plan.Split(' ')[0]));

    [Theory]
    [MemberData(nameof(Families))]
    public void Estimates_AreSoundOrHaveTheRightStatus(string name)
    {
        var asking = new Asking(name, "mle");
        double[] theta = [.. asking.Model.Parameters.Select(_ => 1.5)];
        double median = asking.Model.OnlyLaw.Quantile(0.5, theta);
        asking = asking with
        {
            Priors = "gamma(6, 4)",
            Targets = $"reliability({median:R})",
            Losses = "squared; linex(1); entropy(-1.5); absolute; precautionary",
            Intervals = string.Join(';', IntervalKind.All.Select(kind => kind.Name)),
            Options = new()
            {
                ["draws"] = 300,
                ["burn-in"] = 100,
                ["resamples"] = 20,
            },
        };
        Estimator[] estimators =
        [
            .. MethodCatalog.BuiltIn.All.Select(method => (asking with { Method = method.Name }).Estimator()),
        ];
        var simulator = new Simulator();
        var faults = new List<string>();
        foreach (string plan in PlansAround(median, asking.Model.OnlyLaw.Quantile(0.8, theta)))
        {
            Experiment experiment = asking.Experiment(plan, theta);
            Status[] maximum = simulator
                .Run(experiment, (asking with { Intervals = "" }).Estimator(), 0, Replications)[0]
                .Status;
            foreach (Estimator estimator in estimators)
            {
                faults.AddRange(
                    estimator
                        .Outputs.Zip(simulator.Run(experiment, estimator, 0, Replications))
                        .SelectMany(pair =>
                            Enumerable
                                .Range(0, Replications)
                                .Select(k => Fault(estimator, pair.First, pair.Second, k, maximum[k])))
                        .OfType<string>()
                        .Select(fault => $"{plan}, {estimator.Method.Label}: {fault}"));
            }
        }

        Assert.True(faults.Count == 0, string.Join('\n', faults.Take(12)));
    }

    private static string? Fault(Estimator estimator, Output output, OutputColumn column, int k, Status maximum)
    {
        (Status status, double lower, double upper) = (column.Status[k], column.Value[k], (column.Upper ?? column.Value)[k]);

        // Lindley's expansion has no bound where the information is nearly singular, short of the target's own range.
        double allowed = estimator.Method.Label == "lindley" && estimator.Model.Parameters.Count > 1 ? 0.5 : SoundError;
        bool isRight = status.IsUsable()
            ? lower <= upper && lower < 0.5 + allowed && upper > 0.5 - allowed && (output.Interval is null || lower < upper)
            : double.IsNaN(lower) && MayFail(estimator, output, status, maximum);
        return isRight
            ? null
            : $"{output.Loss?.Text}{output.Interval?.Name} of replication {k} is {status.Name()}, {lower} to {upper}";
    }

    /// <summary>
    /// Under a proper prior the full posterior always has an answer. The other methods inherit the troubles of a maximum.
    /// </summary>
    private static bool MayFail(Estimator estimator, Output output, Status status, Status maximum)
    {
        // These families tend to another one at the edge of their space, and a sample may fit that one best.
        bool hasOpenEdge = estimator.Model.Name is "lomax" or "gompertz" or "burr-xii" or "exponentiated-weibull";
        bool hasClosedEdge =
            estimator.Model.HasMovingSupport || estimator.Model.Name is "linear-failure-rate" or "gompertz";
        bool resamples = estimator.Method.Label == "mle-corrected" || output.Interval?.Name is "bootstrap-p" or "bootstrap-t";
        return (estimator.Method.Label, status) switch
        {
            ("quadrature" or "metropolis" or "gibbs" or "importance", _) => false,
            ("lindley" or "tierney-kadane", Status.NotApplicable) when output.Loss!.Text == "absolute" => true,
            ("lindley", Status.OutOfRange) => estimator.Model.Parameters.Count > 1,
            ("tierney-kadane" or "mps", Status.NotApplicable) => hasClosedEdge,
            (_, Status.NotApplicable) => maximum == Status.Boundary,
            (_, Status.NoMaximum) => hasOpenEdge,
            (_, Status.ExtremeDraw) => hasOpenEdge && resamples,
            (_, Status.NotConverged) => (resamples && hasClosedEdge)
                || (hasOpenEdge && (resamples || output.Interval == IntervalKind.Profile)),
            _ => false,
        };
    }

    private static string[] PlansAround(double median, double late) =>
        [
            "complete n=30",
            $"type-1 n=36 time={late:R}",
            "type-2 n=36 r=26",
            "doubly n=36 r=4 s=28",
            "multiply n=30 missing=[1,7,8,30]",
            $"hybrid-1 n=36 r=28 time={late:R}",
            $"hybrid-2 n=36 r=22 time={median:R}",
            $"multiply-hybrid n=36 r=24 time={late:R} missing=[2,3,26]",
            "progressive n=36 removals=even(24)",
            $"progressive-hybrid n=36 removals=first(28) time={late:R}",
            $"adaptive-progressive n=36 removals=even(24) time={median:R}",
            "progressive-first-failure n=30 k=2 removals=first(26)",
            $"random n=40 censor=exponential({3 * late:R})",
        ];
}
