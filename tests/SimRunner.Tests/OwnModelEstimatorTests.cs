using SimFarm.Estimators;
using SimFarm.Estimators.Methods;
using SimFarm.Estimators.Outcomes;
using SimFarm.Estimators.Simulation;
using SimFarm.Scenarios;
using SimFarm.Scenarios.Analyses;
using SimFarm.Scenarios.Studies;
using SimFarm.SimRunner.Engine;
using SimFarm.SimRunner.Storage;
using SimFarm.SimRunner.Tests.Reports;
using SimFarm.SimRunner.Tests.Support;
using Workspace = SimFarm.SimRunner.Tests.Support.Workspace;

namespace SimFarm.SimRunner.Tests;

/// <summary>What docs/own-estimator.md promises for models.</summary>
public sealed class OwnModelEstimatorTests
{
    private const string Groups = """
        family: exponential
        parameters: [a, b]
        groups: {a: {scale: a}, b: {scale: b}}
        theta: {a: 2, b: 1}
        censoring: {scheme: type-2, n: 12, r: 8}
        targets: [a, b, P(b < a)]
        methods: [mle, mine]

        """;

    [Theory]
    [InlineData("groups")]
    [InlineData("causes")]
    public void ClosedFormOfTheMle_AgreesWithIt(string kind)
    {
        Cell cell = CellsOf(Groups.Replace("groups", kind).Replace("n: 12, r: 8", "n: 50, r: 45"), TotalTime)[0];

        // The search for the maximum stops well within this tolerance.
        Assert.All(Points(cell, 0).Zip(Points(cell, 1)), pair => Assert.All(
            pair.First.Value.Zip(pair.Second.Value), both => Assert.Equal(1, both.Second / both.First, 1e-6)));
    }

    [Fact]
    public void OwnLimits_AreScored_AndTheSweepReachesTheEstimator()
    {
        // The estimate over the mean is a Gamma(8, 1) variable over 8. Its quantiles are from R's qgamma.
        const double Low = 0.431729, High = 1.802834, Replications = 1000;
        using var workspace = new Workspace();
        var methods = With((sample, model) =>
        {
            Assert.Equal(["k", "n", "r"], sample.Settings.Keys);
            Estimates estimates = TotalTime(sample, model);
            estimates.Limits["a"] = (estimates.Values["a"] / High, estimates.Values["a"] / Low);
            estimates.Values["P(b<a)"] = sample.Settings["k"];
            return estimates;
        });
        string file = workspace.Write(
            "study.yaml", Groups + $"replications: {Replications}\nsweep: {{k: [0.25, 0.5]}}");
        new StudyRun(StudyReader.Read(file, null, methods), new FolderLayout(workspace.PathOf("out")), 1)
            .Execute(null, default);

        var rows = Csv.Parse(workspace.Read("out/summary.csv")).Where(row => row["method"] == "mine")
            .ToLookup(row => (row["target"], row["interval"]));
        Assert.Equal([0.25, 0.5], rows[("P(b < a)", "")].Select(row => row.Number("mean")));
        var limits = rows[("a", "own-limits")].First();
        Assert.Equal(0.95, limits.Number("cp"), 4 * Math.Sqrt(0.95 * 0.05 / Replications));
        Assert.Equal(rows[("a", "")].First().Number("mean") * ((1 / Low) - (1 / High)), limits.Number("ail"), 1e-9);
        Assert.Equal(Replications, rows[("b", "own-limits")].First().Number("failed"));
    }

    [Fact]
    public void Bootstrap_ResamplesEachGroup()
    {
        Cell cell = CellsOf(
            Groups.Replace("mine]", "{mine: {resamples: 40}}]").Replace("[mle,", "[{mle: {resamples: 40}},")
                + "intervals: bootstrap-p", TotalTime)[0];
        OutputColumn[][] both = [.. cell.Estimators.Select(one => new Simulator().Run(cell.Experiment, one, 0, 4))];
        Assert.All(both[0][5].Upper.Zip(both[1][5].Upper), pair => Assert.Equal(1, pair.Second / pair.First, 1e-6));
    }

    [Theory]
    [InlineData(null, "not-applicable")]
    [InlineData(double.NaN, "not-converged")]
    [InlineData(0.0, "out-of-range")]
    public void BadParameter_FailsOnlyTheTargetsThatNeedIt(double? b, string status)
    {
        Cell cell = CellsOf(Groups, (_, _) => b is { } value
            ? new() { Values = { ["a"] = 1, ["b"] = value } }
            : new() { Values = { ["a"] = 1 } })[0];
        Assert.Equal(["ok", status, status], Points(cell, 1).Select(column => column.Status[0].Name()));
    }

    [Fact]
    public void Prediction_TakesOwnValueAndLimits()
    {
        Cell cell = CellsOf(Groups.Replace("[a, b, P(b < a)]", "['censored(9, a)']"), (sample, _) => new()
        {
            Values = { [sample.Targets[0]] = 7 },
            Limits = { [sample.Targets[0]] = (1, double.PositiveInfinity) },
        })[0];
        OutputColumn[] columns = new Simulator().Run(cell.Experiment, cell.Estimators[1], 0, 1);
        Assert.Equal([7, 1, double.PositiveInfinity], [columns[0].Value[0], columns[1].Value[0], columns[1].Upper[0]]);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(12)]
    public void Regression_GivesEachRowItsCovariatesAndLaw(int levels)
    {
        using var workspace = new Workspace();
        workspace.Write(
            "d.csv", "time,v\n" + string.Concat(Enumerable.Range(0, 12).Select(i => $"{i + 1},{i % levels}\n")));
        string file = workspace.Write("fit.yaml", """
            family: exponential
            parameters: {a: real, b: real}
            let: {scale: exp(a + b * v)}
            groups: {use: {v: -1, tested: false}}
            data: d.csv
            methods: mine
            """);
        int calls = 0;
        Analysis analysis = AnalysisReader.Open(file, methods: With((sample, model) =>
        {
            calls++;
            double[] theta = [.. model.Parameters.Select(name => name == "a" ? 1 : 0.5)];
            Assert.Equal(Enumerable.Range(0, 12).Select(i => (double)(i % levels)), sample.Rows.Select(
                row => row.Covariates["v"]));
            Assert.All(sample.Rows, row => Assert.Equal(
                2 * Math.Exp(-1 - (0.5 * row.Covariates["v"])), model.LawOf(row).CumulativeHazard(2, theta), 1e-13));
            Assert.Equal(2 * Math.Exp(-0.5), model.Law("use").CumulativeHazard(2, theta), 1e-13);
            Assert.Throws<ArgumentException>(() => model.Law("usr"));
            Assert.Throws<ArgumentException>(() => model.Law());
            return new() { Values = { ["a"] = 1, ["b"] = 0.5 } };
        }));
        FitResult fit = SampleFit.Run(analysis.Samples, analysis.Models[0].Estimators[0], 1);
        Assert.Equal((1, 1.0), (calls, fit.Estimates[0].Value));
    }

    [Fact]
    public void PlainEstimator_IsToldWhatAModelNeeds() => Assert.Contains(
        nameof(IModelEstimator),
        Assert.Throws<InputException>(() => CellsOf(
            Groups.Replace("mine", "held"), MethodCatalog.BuiltIn.With(new UserMethod(new HeldEstimator())))).Message);

    /// <summary>Each parameter is named after its group or cause.</summary>
    private static Estimates TotalTime(ModelSample sample, IModel model)
    {
        var estimates = new Estimates();
        foreach (string part in model.Groups.Concat(model.Causes))
        {
            SampleRow[] atRisk = [.. sample.Rows.Where(row => (row.Group ?? part) == part)];
            estimates.Values[part] = atRisk.Sum(row => row.Observation.Count * row.Observation.Lower)
                / atRisk.Count(row => row.Observation.IsExact && (row.Cause ?? part) == part);
        }

        return estimates;
    }

    private static MethodCatalog With(Func<ModelSample, IModel, Estimates> estimate) =>
        MethodCatalog.BuiltIn.With(new UserMethod(new Mine(estimate)));

    private static IReadOnlyList<Cell> CellsOf(string study, Func<ModelSample, IModel, Estimates> estimate) =>
        CellsOf(study, With(estimate));

    private static IReadOnlyList<Cell> CellsOf(string study, MethodCatalog methods)
    {
        using var workspace = new Workspace();
        return StudyReader.Read(workspace.Write("study.yaml", study), null, methods).Cells;
    }

    private static IEnumerable<OutputColumn> Points(Cell cell, int method) =>
        new Simulator().Run(cell.Experiment, cell.Estimators[method], 0, 40).Where(column => column.Upper is null);

    private sealed class Mine(Func<ModelSample, IModel, Estimates> estimate) : IModelEstimator
    {
        public string Name => "mine";

        public string Description => "A method of the test.";

        public bool GivesLimits => true;

        public Estimates Estimate(ModelSample sample, IModel model) => estimate(sample, model);
    }
}
