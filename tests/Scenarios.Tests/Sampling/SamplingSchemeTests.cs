using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Families;
using SimFarm.Estimators.Methods;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Objectives;
using SimFarm.Estimators.Outcomes;
using SimFarm.Estimators.Samples;
using SimFarm.Estimators.Simulation;
using SimFarm.Scenarios.Studies;
using SimFarm.Scenarios.Tests.Support;
using static SimFarm.Scenarios.Tests.Models.ModelFiles;

namespace SimFarm.Scenarios.Tests.Sampling;

/// <summary>Inspections, ranked sets, records and truncation in studies.</summary>
public class SamplingSchemeTests
{
    private const SampleShape OwnShapes = SampleShape.Unordered | SampleShape.Inspected;

    private static readonly Scheme[] Schemes =
        [.. SchemeCatalog.All.Where(scheme => (scheme.Example(48, p => p).Shape & OwnShapes) != 0)];

    /// <summary>
    /// Whatever the sample's size, exp(ℓ(θ′) − ℓ(θ)) has the mean 1 under θ only if the likelihood is that of the
    /// draws.
    /// </summary>
    [Fact]
    public void Likelihood_IsThatOfTheDraws_InEveryFamily()
    {
        List<string> faults = [];
        foreach (Model model in FamilyCatalog.WithDiscrete.Select(family => Model.Of(family)))
        {
            double[] theta = [.. model.Parameters.Select(parameter => parameter.Allows(1.5) ? 1.5 : 0.5)];

            // An end of the support stays, since the identity needs the same support at both points.
            Lanes[] near = [.. model.Variables.Select(one => (Lanes)theta[one.Index]
                * (SupportEnd.Of(model).Any(end => end.Position.DependsOn(one)) ? 1 : 1.01))];
            var likelihood = new Likelihood(
                model, SampleShape.Exact | SampleShape.Left | SampleShape.Right | SampleShape.Interval);
            double Quantile(double p) => model.OnlyLaw.Quantile(p, theta) + (model.IsDiscrete ? 1 + p : 0);
            foreach (Plan plan in Schemes.Select(scheme => scheme.Example(24, Quantile))
                .Where(plan => plan.AllowsTies || !model.IsDiscrete))
            {
                double[] ratios = Ratios(likelihood, plan, theta, near);
                double mean = ratios.Average(), variance = ratios.Average(ratio => (ratio - mean) * (ratio - mean));

                // Among 200 checks, this leaves one false alarm in 700 seeds.
                if (!(Math.Abs(mean - 1) <= 4.5 * Math.Sqrt(variance / ratios.Length)))
                {
                    faults.Add($"{model.Name}, {plan.SchemeName}: {mean}");
                }
            }
        }

        Assert.Empty(faults);
    }

    [Fact]
    public void EveryMethod_GivesAnEstimate_OrSaysThatItNeedsOrderStatistics()
    {
        Cell cell = CellOf("""
            family: weibull
            theta: {shape: 1, scale: 1}
            censoring: {n: 10}
            priors: {shape: "gamma(20, 20)", scale: "gamma(20, 20)"}
            methods: [{mle: {resamples: 20} }, {mle-corrected: {resamples: 20} }, mps, least-squares, anderson-darling,
              moments, quadrature, {gibbs: {draws: 200} }, {metropolis: {draws: 200} }, {importance: {draws: 200} },
              tierney-kadane]
            targets: [shape]
            intervals: [wald, profile, bootstrap-p, bootstrap-t, hpd]
            """);
        var simulator = new Simulator();
        foreach (Plan plan in Schemes.Select(scheme => scheme.Example(96, p => -Math.Log(1 - p))))
        {
            foreach (Estimator estimator in cell.Estimators)
            {
                OutputColumn[] columns = simulator.Run(cell.Experiment with { Plan = plan }, estimator, 0, 1);
                bool isOrdered = (plan.Shape & SampleShape.Unordered) == 0;
                if (estimator.Method.Method is MinimumDistance || (estimator.Method.Label == "mps" && !isOrdered))
                {
                    Assert.All(columns, column => Assert.Equal(Status.NotApplicable, column.Status[0]));
                    Assert.Equal(isOrdered, columns[0].Reasons[0].Cause != Cause.NotOrderStatistics);
                    continue;
                }

                // The standard error is at most 0.15, except from eight records.
                Assert.All(columns, column => Assert.Equal(Status.Ok, column.Status[0]));
                Assert.Equal(1, columns[0].Value[0], plan is RecordPlan ? 1.5 : 0.6);
                Assert.All(columns[1..], interval => Assert.True(interval.Value[0] < interval.Upper[0]));
            }
        }
    }

    /// <summary>With exponential causes, each takes its share of the rate in every range.</summary>
    [Fact]
    public void Inspections_CountTheFailuresOfEachCause()
    {
        SampleSet[] samples = Draw(
            """
            family: exponential
            parameters: [a, b]
            causes: {wear: {scale: a}, shock: {scale: b}}
            theta: {a: 1, b: 3}
            censoring: {scheme: progressive-interval, n: 20, times: [0.5, 1], masked: 0.2}
            """,
            300);
        double failed = 20 * (1 - Math.Exp(-4.0 / 3));
        foreach ((int law, double share) in new[] { 0.2, 0.8 * 0.75, 0.8 * 0.25 }.Index())
        {
            SameMean(
                [share * failed],
                samples.Select(set => (double)set.ByLaw[law].Units - set.ByLaw[law].UnitsOf(SampleShape.Right)));
        }
    }

    /// <summary>
    /// The mean of the withdrawn unit, or record, is known, and an exact posterior's interval covers.
    /// </summary>
    [Theory]
    [InlineData("progressive, n: 12, removals: [1, 4, 0, 3]", "withdrawn(2, 2)", (1.0 / 12) + 0.1 + 0.25 + (1.0 / 3))]
    [InlineData("progressive-hybrid-2, n: 12, removals: [1, 4, 0, 3], time: 1", "withdrawn(2, 1)", (1.0 / 12) + 0.35)]
    [InlineData("upper-records, m: 4", "record(7)", 7)]
    public void Predictions_HaveTheirMeanAndCover(string plan, string target, double mean)
    {
        OutputColumn interval = Predict($"{{scheme: {plan}}}", target, "power(-1)");
        SameMean([mean], interval.Realised);
        SameMean([0.95], Hits(interval));
    }

    /// <summary>
    /// −ln F at the k-th lower record has the mean k. The prior is tight, so the interval is the true law's.
    /// </summary>
    [Fact]
    public void LowerRecord_IsPredictedFarInTheTail()
    {
        OutputColumn interval = Predict("{scheme: lower-records, m: 30}", "record(33)", "gamma(400, 400)");
        SameMean([33], interval.Realised.Select(time => -Math.Log(time)));
        SameMean([0.95], Hits(interval));
    }

    [Theory]
    [InlineData("ranked-set, size: 2, cycles: 5", "survivor")]
    [InlineData("ranked-set, size: 2, cycles: 5", "censored(20)")]
    [InlineData("upper-records, m: 5", "record(5)")]
    [InlineData("upper-records, m: 5", "withdrawn(1, 1)")]
    [InlineData("type-2, n: 9, r: 5", "record(7)")]
    [InlineData("type-2, n: 9, r: 5", "withdrawn(5, 5)")]
    public void Prediction_WithoutSuchAUnit_SaysSo(string plan, string target)
    {
        Cell cell = StudyText.Complete($"censoring: {{scheme: {plan}}}\ntargets: [\"{target}\"]").Cells[0];
        OutputColumn column = new Simulator().Run(cell.Experiment, cell.Estimators[0], 0, 1)[0];
        Assert.Equal((Status.NotApplicable, Cause.NothingToPredict), (column.Status[0], column.Reasons[0].Cause));
    }

    [Theory]
    [InlineData("progressive-interval\n  n: 9\n  shares: 0\n  times: [1, 3, 2]", 5, "ascend, but 2 follows 3")]
    [InlineData("progressive-interval\n  n: 9\n  times: [0, 2]", 4, "must be positive")]
    [InlineData("progressive-interval\n  n: 9\n  times: [1, 2]\n  shares: [1.5, 1]", 5, "between 0 and 1")]
    [InlineData("progressive-interval\n  n: 9\n  times: [1, 2, 3]\n  shares: [0, 1]", 5, "a share each")]
    [InlineData("ranked-set\n  size: 100\n  cycles: 11", 4, "100,000 units")]
    [InlineData("late-entry\n  n: 9\n  entry: -1", 4, "not negative")]
    [InlineData("late-entry\n  n: 9\n  entry: 1\n  late: 2", 5, "between 0 and 1")]
    [InlineData("right-truncated\n  n: 9\n  limit: unifrom(1, 2)", 4, "uniform")]
    public void ImpossiblePlan_IsRefusedAtItsSetting(string plan, int line, string cause) =>
        Refusal.Check(() => StudyText.Complete($"censoring:\n  scheme: {plan}"), $"study.yaml:{line}", cause);

    [Theory]
    [InlineData("progressive-interval, n: 9, times: [quantile(0.75), 4], shares: 0.5", "9 [1.177410023, 4] [0.5, 1]")]
    [InlineData("progressive-interval, n: 9, times: [1, 2, 3], shares: [0*2, 1]", "9 [1, 2, 3] [0, 0, 1]")]
    [InlineData(
        "late-entry, n: 9, entry: 'uniform(0, quantile(0.75))', followup: n / 3", "9 uniform(0, 1.177410023) 3")]
    public void Settings_TakeFormulasAndQuantiles(string plan, string shown) =>
        Assert.Equal([shown], StudyText.Complete($"censoring: {{scheme: {plan}}}").Plans());

    private static IEnumerable<double> Hits(OutputColumn interval) => interval.Realised.Select(
        (time, k) => interval.Value[k] < time && time < interval.Upper[k] ? 1.0 : 0);

    private static OutputColumn Predict(string plan, string target, string prior)
    {
        Cell cell = CellOf($$"""
            family: exponential
            theta: {scale: 1}
            censoring: {{plan}}
            priors: {scale: "{{prior}}"}
            methods: quadrature
            targets: ["{{target}}"]
            """);
        return new Simulator().Run(cell.Experiment, cell.Estimators[0], 0, 640)[^1];
    }

    private static double[] Ratios(Likelihood likelihood, Plan plan, double[] theta, Lanes[] near)
    {
        var (trial, data, random) = (new Trial(likelihood.Model), new Estimators.Samples.Data(1), new RandomLanes());
        double[] ratios = new double[128];
        trial.Set(theta);
        for (int first = 0; first < ratios.Length; first += Lanes.Count)
        {
            random.Rekey(StreamKey.Of(plan.Key), first);
            trial.Draw(plan, random, data);
            likelihood.Load(data);
            Lanes ratio = Elementary.Exp(
                likelihood.At(near, Mask.Every) - likelihood.At([.. theta.Select(one => (Lanes)one)], Mask.Every));
            Lanes.Doubles(ref ratio).CopyTo(ratios.AsSpan(first));
        }

        return ratios;
    }
}
