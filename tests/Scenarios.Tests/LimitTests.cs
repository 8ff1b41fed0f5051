using SimFarm.Estimators.Formulas;
using SimFarm.Scenarios.Tests.Support;
using static SimFarm.Scenarios.Tests.Support.StudyText;

namespace SimFarm.Scenarios.Tests;

public class LimitTests
{
    private const string Typed = "family:\n  parameters: [shape, scale]\n  cdf: ";

    private static readonly Dictionary<string, Func<string>> Oversized = new()
    {
        ["range"] = () => "theta: {shape: {from: 1, to: 1e15}, scale: 1}",
        ["crossed axes"] = () => "theta: {shape: {from: 1, to: 1000}, scale: {from: 1, to: 1000}}",
        ["crossed sections"] = () => "theta: {shape: {from: 1, to: 1000}, scale: 1}\nsweep: {a: {from: 1, to: 1000}}",
        ["n"] = () => $"censoring: {{scheme: complete, n: {Limits.Units + 1}}}",
        ["n by formula"] = () => "censoring: {scheme: complete, n: 10^3 * 10^9}",
        ["n over the cells"] = () => "censoring: {scheme: type-2, n: 100000, r: 1:999}",
        ["invalid lists"] = () => "censoring: {scheme: progressive, n: 1:999, removals: [0*99999]}",
        ["density"] = () =>
            $"{Typed}1 - exp(-{string.Join(" * ", Enumerable.Range(1, 60).Select(i => $"(x + {i} * scale)"))} * shape)",
        ["repeats"] = () => "censoring: {scheme: progressive, n: 5, removals: [0*99999, 0*99999]}",
        ["replications"] = () => "replications: 1e30",
        ["draws"] = () => "methods: [metropolis: {draws: 1e12}]",
        ["name"] = () => $"name: {new string('a', Limits.NameLength + 1)}",
        ["targets"] = () => $"targets: [{string.Join(", ", Enumerable.Range(1, 500).Select(t => $"hazard({t})"))}]",
        ["formula length"] = () => Typed + string.Concat(Enumerable.Repeat("x + ", Formula.MaxLength)) + "x",
        ["formula depth"] = () => $"{Typed}{new string('(', 1900)}x{new string(')', 1900)}",
        ["nesting"] = () => $"seed: {new string('[', 100_000)}",
        ["aliases"] = () => "a0: &a0 [1, 1]\n"
            + string.Concat(Enumerable.Range(1, 30).Select(i => $"a{i}: &a{i} [*a{i - 1}, *a{i - 1}]\n")),
        ["file size"] = () => new string('#', Limits.YamlBytes + 1),
    };

    public static TheoryData<string> Kinds => [.. Oversized.Keys];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Study_PastALimit_IsRefused(string kind) =>
        Refusal.Check(() => Complete(Oversized[kind]()), "study.yaml", "limit");

    [Fact]
    public void Data_WithTooManyDistinctTimes_AreRefused() => Refusal.Check(
        () => Samples.Read(string.Join('\n', Enumerable.Range(1, Limits.DistinctTimes + 1))), "data.csv", "limit");

    [Theory]
    [InlineData("1\n")]
    [InlineData("1 ")]
    public void Data_PastTheRowLimit_AreRefused(string value) => Refusal.Check(
        () => Samples.Read(string.Concat(Enumerable.Repeat(value, Limits.TableRows + 200))), "data.csv", "limit");
}
