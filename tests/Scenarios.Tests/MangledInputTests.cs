using System.Text;
using CsCheck;
using SimFarm.Estimators;
using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Formulas;
using SimFarm.Scenarios.Analyses;
using SimFarm.Scenarios.Tests.Studies;
using SimFarm.Scenarios.Tests.Support;

namespace SimFarm.Scenarios.Tests;

/// <summary>Whatever is done to a good file, reading it gives a result or a clean error.</summary>
public class MangledInputTests
{
    private static readonly string[] Debris =
    [
        "", " ", "\n", "\n  ", "\t", ",", ";", ":", ": ", "-", "- ", "[", "]", "[]", "{", "}",
        "{}", "(", ")", "\"", "'",
        "#", "&a ", "*a", "!!", "|", ">", "<", "?", "%", "+", "*", "^", "/", "=", ".", "~", "\\", "0", "1", "-1", "99",
        "1e308", "1e-320", "NaN", "inf", "x", "n", "α", "−", "😀", "\0", "\uFEFF", "\u2028", "---", "<<: ", "NA",
    ];

    public static TheoryData<string> Studies =>
    [
        StudyAsTypedTests.Clean,
        """
        family: {name: mine, parameters: {a: positive, b: positive}, cdf: (x / b)^a, support: [0, b],
          quantile: b * p^(1 / a)}
        fixed: {b: 2}
        replications: {min: 100, max: 1000, mcse: {cp: 0.01}}
        theta: {a: {from: 1, to: 2, step: 1}}
        sweep: {k: [1, 2]}
        censoring:
          - {scheme: progressive, n: 8, removals: [[k, 0*(7 - k)], last(4)]}
          - {scheme: multiply-hybrid, n: 9, r: 5, time: 1.5, missing: [2, 3]}
          - {scheme: random, n: 9, censor: exponential(5)}
        """,
    ];

    /// <summary>Set SIMFARM_MANGLE to a factor for a longer search.</summary>
    private static int Effort =>
        int.TryParse(Environment.GetEnvironmentVariable("SIMFARM_MANGLE"), out int factor) ? factor : 1;

    [Theory]
    [InlineData("1 - exp(lambda * (1 - exp(x^beta)))")]
    [InlineData("pgamma(2.5e-1 * x, max(beta, 1)) / -sqrt(λ)")]
    public void Formula_GivesAValueOrAnErrorWithinItsText(string formula) => ForEach(Mangled(formula), 2000, text =>
    {
        try
        {
            Formula.Parse(text).Evaluate(new Dictionary<string, double> { ["x"] = 1, ["beta"] = 2, ["lambda"] = 3 });
        }
        catch (DefinitionException fault)
        {
            Assert.InRange(fault.Position ?? 0, 0, text.Length);
        }
    });

    [Theory]
    [MemberData(nameof(Studies))]
    public void Study_GivesCellsOrACleanError(string study)
    {
        StudyText.Parse(study);
        ForEach(Mangled(study), 800, text =>
            ResultOrError("study.yaml", () => Assert.NotEmpty(StudyText.Parse(text).Cells)));
    }

    [Theory]
    [InlineData("family: [weibull, pareto]\ndata: {times: [1.5, 4], n: 9, ranks: [2, 7], stop: 5}\n"
        + "targets: [shape, hazard(1)]")]
    [InlineData("family: power\nfixed: {sigma: 9}\ndata:\n  times: 1.5, 2, 4\n  removals: [0*2, 3]\nlevel: 90%")]
    public void Analysis_GivesASoundSampleOrACleanError(string analysis)
    {
        AnalysisReader.Parse(analysis, "a.yaml");
        ForEach(Mangled(analysis), 800,
            text => ResultOrError("a.yaml", () => AssertSound(AnalysisReader.Parse(text, "a.yaml").Sample)));
    }

    [Theory]
    [InlineData("time,status,count\n1.5,1,2\n\"2.5\",0,1\n4+,0,3\n")]
    [InlineData("Title\nlower;upper\n;1,5\n2;3\n4;\n")]
    [InlineData("time\trank\tcount\n1\t2\t1\n3\t5\t2\n")]
    [InlineData("time removed\n1 2\n3 0\n")]
    [InlineData("id,time,status (1=censored)\nA,1,0\n#7,2,1\n# note\nTotal,3,\n")]
    [InlineData("Time in days\n100 103 104\n1 050\n")]
    [InlineData("\"X\" \"days\"\n\"7\" 1 12\n\"2\" 2 30\n")]
    [InlineData("0.19, 0.78, 0.96,\n1.31, 2.78+")]
    public void Data_GiveASoundSampleOrACleanError(string data) =>
        ForEach(Mangled(data), 2000, text => ResultOrError("data.csv", () => AssertSound(Samples.Read(text))));

    [Fact]
    public void DamagedBytes_GiveASoundSampleOrACleanError()
    {
        Gen<byte[]> files = Gen.OneOf(
            Workbooks.Of(["time", "status"], [1.5, 1], [2, 0]), Encoding.Unicode.GetBytes("\uFEFFtime\n1\n2\n"));
        Gen<byte[]> damaged = Gen.Select(files, Gen.Int[0, 9999], Gen.Byte, Gen.Bool, (file, at, value, cut) =>
            (byte[])[.. file[..(at % file.Length)], value, .. cut ? [] : file[((at % file.Length) + 1)..]]);
        ForEach(damaged, 1000, bytes => ResultOrError("data.csv", () => AssertSound(Samples.Read(bytes))));
    }

    /// <summary>Up to three stretches are each replaced, by debris or by another stretch of the text.</summary>
    private static Gen<string> Mangled(string original)
    {
        Gen<string> piece = Gen.Frequency(
            (4, Gen.OneOf(Debris)),
            (1, Gen.Select(Gen.Int[0, original.Length - 12], Gen.Int[1, 12], original.Substring)));
        return Gen.Select(Gen.Int[0, original.Length], Gen.OneOf(0, 0, 1, 1, 2, 5, 20), piece)
            .Array[1, 3].Select(edits =>
                edits.Aggregate(original, (text, edit) =>
                    text[..Math.Min(edit.Item1, text.Length)] + edit.Item3
                    + text[Math.Min(edit.Item1 + edit.Item2, text.Length)..]));
    }

    // CsCheck's own seed fixes only the first case, so all of them are drawn from one seeded generator.
    private static void ForEach<T>(Gen<T> inputs, int count, Action<T> check)
    {
        var random = new PCG(stream: 1, seed: 2024);
        for (int i = 0; i < count * Effort; i++)
        {
            T input = inputs.Generate(random, null, out _);
            if (Record.Exception(() => check(input)) is { } failure)
            {
                Assert.Fail($"Case {i}:\n{Check.Print(input)}\n{failure}");
            }
        }
    }

    private static void ResultOrError(string fileName, Action read)
    {
        try
        {
            read();
        }
        catch (InputException error)
        {
            Assert.All(error.Faults, fault => Assert.StartsWith(fileName + ":", fault.Message));
            Assert.All(error.Faults, fault => Assert.DoesNotContain(fault.Message, char.IsControl));
        }
    }

    private static void AssertSound(Sample sample)
    {
        Assert.NotEmpty(sample.Observations);
        Assert.All(sample.Observations, seen =>
            Assert.True(
                seen.Count > 0 && seen.Lower <= seen.Upper
                && (double.IsFinite(seen.Lower) || double.IsFinite(seen.Upper))));
    }
}
