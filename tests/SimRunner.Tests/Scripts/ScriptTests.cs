using SimFarm.Estimators.Outcomes;
using SimFarm.Estimators.Simulation;
using SimFarm.Scenarios;
using SimFarm.Scenarios.Analyses;
using SimFarm.Scenarios.Studies;
using SimFarm.SimRunner.Tests.Support;

namespace SimFarm.SimRunner.Tests.Scripts;

/// <summary>What docs/own-estimator.md promises of a function. Each test starts few interpreters.</summary>
public sealed class ScriptTests
{
    private const string Plain = "family: exponential\ntheta: {scale: 2}\ncensoring: {scheme: type-2, n: 10, r: 8}\n";

    private const string InR = """

        noisy <- function(sample) { cat("chatter\n"); c(scale = runif(1)) }
        odd <- function(sample) switch(sample$settings$mode,
          stop("no root; θ = ", runif(1)), c(1, 2), list(scale = "1"), c(scal = 1), NULL, NA, c(scale = -1),
          list(scale = c(1, 0.5, Inf)), rbind(scale = c(1, 0.5, Inf)))
        fragile <- function(sample) if (sample$times[1] == FIRST) quit(status = 3) else c(scale = 1)
        on_test <- function(sample) {
          stopifnot(identical(names(sample$settings), c("n", "r")))
          rows <- sample$rows
          total <- sum(rows$lower * rows$count)
          c(a = total / sum(rows$cause == "wear"), b = total / sum(rows$cause == "shock"))
        }
        exposure <- function(sample) with(sample$rows, c(scale = sum((lower - entry) * count) / length(sample$times)))
        """;

    private const string InPython = """

        import os, random
        def noisy(sample):
            os.write(1, b"chatter\n")
            return {"scale": random.random()}
        def odd(sample):
            if sample.settings["mode"] == 1:
                raise ValueError(f"no root; θ = {random.random()}")
            limits = 1, 0.5, inf
            return [[1, 2], {"scale": "1"}, {"scal": 1}, None, float("nan"), {"scale": -1},
                    {"scale": limits}, {"scale": list(limits)}][sample.settings["mode"] - 2]
        def fragile(sample):
            return os._exit(3) if sample.times[0] == FIRST else {"scale": 1}
        def on_test(sample):
            assert list(sample.settings) == ["n", "r"]
            total, causes = sum(row.lower * row.count for row in sample.rows), [row.cause for row in sample.rows]
            return {"a": total / causes.count("wear"), "b": total / causes.count("shock")}
        def exposure(sample):
            return {"scale": sum((row.lower - row.entry) * row.count for row in sample.rows) / len(sample.times)}
        """;

    [SkippableTheory]
    [InlineData("em.R", InR)]
    [InlineData("em.py", InPython)]
    public void Functions_DoWhatTheManualSays(string name, string more)
    {
        Cell plain = StudyReader.Parse(Plain, "study.yaml").Cells[0];
        double first = new Simulator().Draw(plain.Experiment, 2).Observations[0].Lower;

        // R's parser may be a bit off in the last digit.
        more = more.Replace("== FIRST", name.EndsWith('R') ? $"%==% {first:R}" : $"== {first:R}")
            + (name.EndsWith('R') ? "\n`%==%` <- function(a, b) abs(a - b) < 1e-14" : "");
        using var script = new Scripted(name, Example(name) + more);

        ExampleReachesTheMle(script);
        ModelsAndTruncationReachTheFunction(script);
        RandomNumbersBelongToTheReplication(script);
        EachOutcomeHasItsStatus(script);
        CrashFailsOnlyItsReplication(script);
        BootstrapOfRealDataIsThatOfTheMle(script);
        Assert.Contains($"no function of {name}", Assert.Throws<InputException>(
            () => script.Read(Plain + "methods: [absent]")).Message);
    }

    [SkippableFact]
    public void Hang_FailsAtTheTimeLimit()
    {
        using var script = new Scripted("a.py", "import threading\ndef stuck(s): threading.Event().wait()", 0.05);

        OutputColumn column = Scripted.Run(script.Read(Plain + "methods: [stuck]").Cells[0], 0, 1)[0];

        Assert.Equal([Status.TimedOut], column.Status);
        Assert.Contains("within 0.05 s", script.Console);
    }

    [SkippableTheory]
    [InlineData("a.R", "library(absent)", "absent")]
    [InlineData("a.py", "def f(:", "SyntaxError")]
    public void ScriptThatCannotBeLoaded_IsBadInput(string name, string text, string cause)
    {
        OutsideProgram.Require(name.EndsWith('R') ? "Rscript" : "python3");
        Assert.Contains(cause, Assert.Throws<InputException>(() => new Scripted(name, text)).Message);
    }

    private static string Example(string name) => File.ReadAllText(Repository.PathOf($"examples/em-algorithm/{name}"));

    // Both searches stop within about 1e-8 of the maximum.
    private static void AssertSame(IEnumerable<double> expected, IEnumerable<double> actual) =>
        Assert.Equal(expected, actual, (one, other) => Math.Abs(one - other) < 1e-6 * (1 + Math.Abs(one)));

    private static void AssertAgreesWithMle(Cell cell, int count) => AssertSame(
        Scripted.Run(cell, 0, count).SelectMany(column => column.Value),
        Scripted.Run(cell, 1, count).SelectMany(column => column.Value));

    private static void ExampleReachesTheMle(Scripted script) => Assert.All(
        script.Read(Example("em.yaml") + "intervals: []").Cells, cell => AssertAgreesWithMle(cell, 40));

    private static void ModelsAndTruncationReachTheFunction(Scripted script)
    {
        const string Causes = """
            family: exponential
            parameters: [a, b]
            causes: {wear: {scale: a}, shock: {scale: b}}
            theta: {a: 1, b: 2}
            censoring: {scheme: type-2, n: 50, r: 45}
            methods: [mle, on_test]
            intervals: []
            """;
        AssertAgreesWithMle(script.Read(Causes).Cells[0], 5);
        string late = Plain.Replace("type-2, n: 10, r: 8", "late-entry, n: 20, entry: 'uniform(0, 2)', followup: 3");
        AssertAgreesWithMle(script.Read(late + "methods: [mle, exposure]\nintervals: []").Cells[0], 5);
    }

    private static void RandomNumbersBelongToTheReplication(Scripted script)
    {
        Cell cell = script.Read(Plain + "methods: [noisy]").Cells[0];
        double[] all = Assert.Single(Scripted.Run(cell, 0, 40)).Value;

        Assert.Equal(40, all.Distinct().Count());
        Assert.Equal(all[35..], Scripted.Run(cell, 0, 5, first: 35)[0].Value);
    }

    private static void EachOutcomeHasItsStatus(Scripted script)
    {
        Study study = script.Read(
            Plain + "methods: [odd]\nintervals: [own-limits]\nsweep: {mode: [1, 2, 3, 4, 5, 6, 7, 8, 9]}");
        OutputColumn[][] cells = [.. study.Cells.Select(cell => Scripted.Run(cell, 0, 2))];

        Assert.Empty(study.Notes);
        Assert.Equal(
            [
                Status.ScriptError, Status.ScriptError, Status.ScriptError, Status.ScriptError, Status.NotApplicable,
                Status.NotConverged, Status.OutOfRange, Status.Ok, Status.Ok,
            ],
            cells.Select(columns => columns[0].Status[1]));
        Assert.EndsWith("no root, θ = …", Assert.Single(cells[0][0].Reasons.Distinct()).Describe([], ""));
        Assert.Contains("'scal', and none of 'scale'", cells[3][0].Reasons[0].Describe([], ""));
        Assert.Contains("no root; θ = 0.", script.Console);
        Assert.All(
            cells[^2..], one => Assert.Equal((0.5, double.PositiveInfinity), (one[1].Value[0], one[1].Upper[0])));
    }

    private static void CrashFailsOnlyItsReplication(Scripted script)
    {
        OutputColumn column = Scripted.Run(script.Read(Plain + "methods: [fragile]").Cells[0], 0, 4)[0];

        Assert.Equal([Status.Ok, Status.Ok, Status.Crashed, Status.Ok], column.Status);
        Assert.EndsWith("exit code 3", column.Reasons[2].Describe([], ""));
    }

    private static void BootstrapOfRealDataIsThatOfTheMle(Scripted script)
    {
        string path = script.Write("fit.yaml", """
            family: lognormal
            data: {times: [1.2, 2.5, 3.1, 4.7, 5.2, 8]}
            methods: [{mle: {resamples: 40}}, {em: {resamples: 40}}]
            intervals: [bootstrap-p]
            """);
        Analysis analysis = AnalysisReader.Open(path, methods: script.Set.Methods);
        double[][] numbers = [.. analysis.Models[0].Estimators.Select(estimator => SampleFit
            .Run(analysis.Samples, estimator, 1).Estimates
            .SelectMany(one => new[] { one.Value, one.Upper }).ToArray())];

        AssertSame(numbers[0], numbers[1]);
    }
}
