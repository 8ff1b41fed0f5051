using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Censoring.Schemes;
using SimFarm.Estimators.Methods;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Outcomes;
using SimFarm.Estimators.Priors;
using SimFarm.Estimators.Simulation;
using SimFarm.Estimators.Targets;
using SimFarm.Scenarios.Analyses;
using SimFarm.Scenarios.Studies;
using static SimFarm.Scenarios.Tests.Models.ModelFiles;

namespace SimFarm.Scenarios.Tests.Models;

public class ModelCombinationTests
{
    public static TheoryData<string> Models => [.. ModelStudies.All.Keys];

    /// <summary>
    /// With this many units the bias is far below the standard error, so Wald's intervals must cover. Records are
    /// too few for that.
    /// </summary>
    [Theory]
    [MemberData(nameof(Models))]
    public void EveryScheme_GivesIntervalsThatCover(string model)
    {
        var simulator = new Simulator();
        Cell cell = CellOf($"{ModelStudies.All[model]}\ncensoring: {{n: 20}}");
        List<double> covered = [];
        foreach (Scheme scheme in SchemeCatalog.All.Where(scheme => scheme is not Records))
        {
            Plan plan = scheme.Example(n: 200, quantile: p => -Math.Log(1 - p));
            plan = cell.Experiment.Source.HasCauses ? new MaskedPlan(plan, 0.2) : plan;
            OutputColumn[] columns = simulator.Run(cell.Experiment with { Plan = plan }, cell.Estimators[0], 0, 32);
            double truth = cell.Estimators[0].Outputs[^1].Target.Truth(cell.Experiment.Source, cell.Experiment.Theta)
                .Value;
            double[] hits = [.. columns[^1].Value.Zip(
                columns[^1].Upper, (lower, upper) => lower < truth && truth < upper ? 1.0 : 0)];

            // Eight misses in 32 have a chance of 1e-4.
            Assert.True(hits.Sum() > 24, $"{scheme.Name} covers in {hits.Sum()} of 32");
            covered.AddRange(hits);
        }

        SameMean([0.95], covered);
    }

    /// <summary>In a large sample all methods agree to a fraction of the interval's length.</summary>
    [Theory]
    [MemberData(nameof(Models))]
    public void EveryMethod_AgreesWithMaximumLikelihood(string model)
    {
        Cell cell = CellOf($$"""
            {{ModelStudies.All[model]}}
            censoring: {scheme: type-2, n: 150, r: 135}
            methods: [{mle: {resamples: 150} }, {mle-corrected: {resamples: 20} }, {mps: {resamples: 150} }, quadrature,
              {metropolis: {draws: 600} }, {gibbs: {draws: 400} }, {importance: {draws: 300} }, lindley, tierney-kadane]
            intervals: [wald, profile, bootstrap-p, equal-tail]
            """);
        var simulator = new Simulator();
        OutputColumn[] reference = simulator.Run(cell.Experiment, cell.Estimators[0], 0, 1);
        foreach (Estimator estimator in cell.Estimators)
        {
            foreach ((int index, OutputColumn column) in simulator.Run(cell.Experiment, estimator, 0, 1).Index())
            {
                OutputColumn wald = reference[cell.Estimators[0].IntervalOutput(index / estimator.OutputsPerTarget, 0)];
                (double lower, double upper) = (wald.Value[0], wald.Upper[0]);
                string what = $"{estimator.Method.Label} {estimator.Outputs[index].Key}";

                // Spacings have no accepted definition for causes.
                bool applies = !(cell.Experiment.Source.HasCauses && estimator.Method.Label == "mps");
                Assert.True(
                    (applies ? Status.Ok : Status.NotApplicable) == column.Status[0], $"{what}: {column.Status[0]}");
                double miss = column.Upper is null
                    ? column.Value[0] - ((lower + upper) / 2)
                    : Math.Max(Math.Abs(column.Value[0] - lower), Math.Abs(column.Upper[0] - upper));
                Assert.False(Math.Abs(miss) > 0.4 * (upper - lower), $"{what} is off by {miss}");
            }
        }
    }

    /// <summary>
    /// Groups that share no parameter are independent given the data, whatever the prior and the loss.
    /// </summary>
    [Fact]
    public void EveryPriorAndLoss_GivesAGroupWhatItGivesOneSample()
    {
        string[] priors = ["gamma(2, 3)", "inverse-gamma(3, 1)", "power(-1)", "flat", "uniform(0.1, 0.8)",
            "normal(0.5, 0.2)", "lognormal(-1, 0.5)", "beta(2, 3)", "chi-square(3)", "jeffreys"];
        const string Times = "[0.05, 0.1, 0.12, 0.2, 0.25, 0.3, 0.4, 0.45, 0.6, 0.7, 0.9, 1.2]";
        const string Asked = "methods: [quadrature]\nintervals: [equal-tail, hpd]\n"
            + "losses: [squared, linex(1), entropy(1), absolute, precautionary, quadratic, log-squared, "
            + "weighted-squared, degroot, k-loss, al-bayyati(2), balanced(0.3, squared)]\n";
        Assert.Equal(PriorCatalog.All.Select(kind => kind.Name), priors.Select(prior => prior.Split('(')[0]));
        Assert.All(LossCatalog.All, kind => Assert.Contains(kind.Name, Asked, StringComparison.Ordinal));
        foreach (string prior in priors)
        {
            Estimate[] alone = Answers($$"""
                family: exponential
                data: {{Times}}
                priors: {only: {scale: "{{prior}}"} }
                """);
            Estimate[] beside = Answers($$"""
                family: exponential
                parameters: [b1, b2]
                groups: {first: {scale: b1}, second: {scale: b2} }
                data: {first: {{Times}}, second: [1, 2, 4, 7] }
                priors: {only: {b1: "{{prior}}", b2: "{{(prior == "jeffreys" ? prior : "gamma(2, 1)")}}"} }
                targets: [b1]
                """);
            Assert.Equal(LossCatalog.All.Count + 2, beside.Length);
            Assert.All(alone.Zip(beside), pair =>
            {
                Assert.Equal((Status.Ok, Status.Ok), (pair.First.Status, pair.Second.Status));

                // Quadrature promises about four digits for quantiles, and more for means.
                Near(pair.First.Value, pair.Second.Value, 1e-3);
            });
        }

        static Estimate[] Answers(string text)
        {
            Analysis analysis = Read(Asked + text);
            return [.. SampleFit.Run(analysis.Samples, analysis.Models[0].Estimators[0], analysis.Seed).Estimates];
        }
    }

    /// <summary>The test is so short that many samples lack a cause, which takes the search's other path.</summary>
    [Fact]
    public void Replication_IsTheSameInAnyLane()
    {
        Cell cell = CellOf($$"""
            {{ModelStudies.All["causes in groups"]}}
            censoring: {scheme: progressive, joint: {use: 4, hot: 4}, removals: [2, 1, 2], masked: 0.1}
            """);
        OutputColumn[] together = new Simulator().Run(cell.Experiment, cell.Estimators[0], 0, 2 * Lanes.Count);
        OutputColumn[] shifted = new Simulator().Run(cell.Experiment, cell.Estimators[0], 3, (2 * Lanes.Count) - 3);
        Assert.Contains(Status.Boundary, together[2].Status);
        Assert.All(together.Zip(shifted), pair => Assert.Equal(pair.First.Value[3..], pair.Second.Value));
    }

    /// <summary>Given θ, the median of a prediction is beaten half the time, if it is of the right group.</summary>
    [Theory]
    [InlineData("stress levels", "survivor(high)")]
    [InlineData("stress levels", "future(2, 3, use)")]
    [InlineData("causes", "censored(190)")]
    public void Prediction_IsOfItsOwnGroup(string model, string target)
    {
        string text = ModelStudies.All[model];
        Cell cell = CellOf($"{text[..text.IndexOf("targets", StringComparison.Ordinal)]}targets: [\"{target}\"]\n"
            + "censoring: {scheme: type-2, n: 200, r: 180}");
        OutputColumn column = new Simulator().Run(cell.Experiment, cell.Estimators[0], 0, 512)[0];
        SameMean([0.5], column.Value.Zip(column.Realised, (median, realised) => realised > median ? 1.0 : 0));
    }

    [Fact]
    public void UntestedGroup_ChangesNoSample_AndASweptNumberDoes()
    {
        Study study = StudyReader.Parse(
            """
            family: exponential
            parameters: {b: real}
            let: {scale: exp(b * volts)}
            groups: {high: {volts: top}, use: {volts: bottom, tested: false}}
            sweep: {top: [2, 3], bottom: [0.5, 1]}
            theta: {b: 1}
            censoring: {n: 5}
            targets: ["hazard(1, use)"]
            """,
            "study.yaml");
        Assert.Equal([2, 2], study.Cells.CountBy(cell => cell.Experiment.Key).Select(same => same.Value));
        Assert.All(study.Cells, cell => Near(
            Math.Exp(-cell.Sweep[1].Value),
            cell.Estimators[0].Outputs[0].Target.Truth(cell.Experiment.Source, cell.Experiment.Theta).Value,
            1e-14));
    }
}
