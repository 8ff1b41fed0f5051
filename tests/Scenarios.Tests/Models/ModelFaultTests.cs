using SimFarm.Scenarios.Analyses;
using SimFarm.Scenarios.Tests.Support;

namespace SimFarm.Scenarios.Tests.Models;

public class ModelFaultTests
{
    private const string Groups = "groups: {a: {scale: b1}, b: {scale: b2}}";
    private const string Causes = "causes: {a: {scale: b1}, b: {scale: b2}}";

    /// <summary>The first lines are the given ones, and the rest of a valid study follows.</summary>
    [Theory]
    [InlineData("targets: [P(a < c)]\n" + Groups, "1:17", "unknown group 'c'")]
    [InlineData("targets: [reliability(1)]\n" + Groups, "1:11", "needs a group")]
    [InlineData("targets: [P(a < a)]\n" + Groups, "1", "two different")]
    [InlineData("targets: [P(a < b, 3, 2)]\n" + Groups, "1", "s ≤ k")]
    [InlineData("targets: [survivor(a)]\n" + Causes, "1", "no cause")]
    [InlineData("censoring: {a: {n: 5}, c: {n: 5}}\n" + Groups, "1:24", "unknown group 'c'")]
    [InlineData("censoring: {a: {n: 5}}\n" + Groups, "1", "needs 'b'")]
    [InlineData("censoring: {scheme: type-2, r: 5, joint: {a: 5, c: 5}}\n" + Groups, "1:49", "unknown group 'c'")]
    [InlineData("censoring: {scheme: type-2, r: 5, joint: {a: 5, b: 5}}\n" + Causes, "1:35", "tested 'groups'")]
    [InlineData("censoring: {n: 5, masked: 0.1}\n" + Groups, "1:19", "no 'causes'")]
    [InlineData("censoring: {n: 5, masked: 1.1}\n" + Causes, "1:27", "between 0 and 1")]
    [InlineData("censoring: {n: 5, masked: 1}\n" + Causes, "1:12", "this plan cannot identify 'b1', 'b2'")]
    [InlineData("censoring: {scheme: type-1, n: 9, time: 1}\nsteps: {a: {scale: b1, until: 2}, b: {scale: b2}}", "1:12",
        "cannot identify 'b2'")]
    [InlineData("let: {scale: b1 * b2}", "1:6", "no sample can identify 'b1', 'b2'")]
    [InlineData("let: {scale: b1 * u, u: b2 * v, v: u + 1}", "1:25", "circular: u needs v needs u")]
    [InlineData("groups: {a: {scale: b1}, b: {scale: scale * b2}}", "1:37", "circular")]
    [InlineData("parameters: [b1, b2]\nlet: {scale: b1}", "1:18", "nothing uses the parameter 'b2'")]
    [InlineData("groups: {a: {scale: b1}, b: {scael: b2}}", "1:37", "nothing uses 'scael'. Did you mean 'scale'?")]
    [InlineData("groups: {a: {scale: b1}, b: {scale: b2 * b3}}", "1:42", "unknown name 'b3' in 'b'")]
    [InlineData("groups: {a: {scale: b1 * b2}, b: {scale: -1}}", "1:42", "scale must be positive")]
    [InlineData("theta: {shape: 2, b1: 1, b2: 2}\ngroups: {a: {scale: b1}, b: {scale: b1 - b2}}", "1:8",
        "scale must be positive, but is -1 in 'b'")]
    [InlineData("steps: {a: {scale: b1}, b: {scale: b2}}", "1:9", "needs 'until'")]
    [InlineData("steps: {a: {scale: b1, until: b2}, b: {scale: b2}}", "1:31", "depends on a parameter")]
    [InlineData(
        "steps: {a: {scale: b1, until: 2}, b: {scale: b2, until: 1}, c: {scale: 1}}", "1:57", "must come after 2")]
    [InlineData("causes: {a: {scale: b1}, unknown: {scale: b2}}", "1:26", "cannot be called")]
    [InlineData("generate: {family: weibull, parameters: [b1, b2], groups: {x: {scale: b1}, y: {scale: b2}}}\n"
        + Groups, "1", "same tested groups")]
    public void Study_IsRefusedAtItsFault(string lines, string place, string cause)
    {
        string[] rest = ["parameters: [b1, b2]", "theta: {shape: 2, b1: 1, b2: 2}"];
        string text = string.Join(
            '\n', rest.Where(line => !lines.StartsWith(line.Split(' ')[0], StringComparison.Ordinal)).Prepend(lines));
        Refusal.Check(() => StudyText.Complete(text), $"study.yaml:{place}", cause);
    }

    [Theory]
    [InlineData("censoring: {scheme: type-2, n: 9, r: 5}", "may never end")]
    [InlineData("targets: [survivor]\ncensoring: {scheme: type-1, n: 9, time: 2}", "may be infinite")]
    [InlineData("targets: [quantile(0.8)]\ncensoring: {scheme: type-1, n: 9, time: 2}", "no finite true value")]
    public void CureModel_RefusesWhatMayBeInfinite(string lines, string cause) => Refusal.Check(
        () => StudyText.Parse(
            $"{lines}\nfamily: {{parameters: {{c: unit}}, survival: c + (1 - c) * exp(-x)}}\ntheta: 0.3"),
        "study.yaml:1",
        cause);

    [Theory]
    [InlineData(Groups, "time,group\n1,a\n2,c\n", "data.csv:3", "unknown group 'c'")]
    [InlineData(Groups, "time,group\n1,a\n2,a\n", "analysis.yaml:1", "no row is in the group 'b'")]
    [InlineData(Groups, "time\n1\n2\n", "analysis.yaml:1", "which group")]
    [InlineData(Causes, "time,cause\n1,a\n2,c\n", "data.csv:3", "unknown cause 'c'")]
    [InlineData(Causes, "time,status,cause\n1,1,a\n2,0,b\n", "data.csv:3", "still running")]
    [InlineData(Causes, "time,status,cause\n1,0,\n2,1,censored\n", "data.csv:3", "the unit failed")]
    [InlineData("let: {scale: b1 * volts^b2}", "time,volts\n1,2\n2,\n", "data.csv:3", "needs 'volts'")]
    [InlineData("let: {scale: b1 * volts^b2}", "time,volts\n1,2\n2,2\n", "analysis.yaml:2", "no sample can identify")]
    [InlineData("let: {scale: b1 * volts^b2}", "time,volt\n1,2.5\n2,3.5\n", "analysis.yaml:2", "unknown name 'volts'")]
    public void Data_AreRefusedAtTheirFault(string model, string data, string place, string cause)
    {
        using var folder = new Folder();
        string root = Path.GetDirectoryName(folder.Write("data.csv", data));
        string path = folder.Write("analysis.yaml", $"data: data.csv\n{model}\nfamily: weibull\nparameters: [b1, b2]");
        Refusal.Check(() => AnalysisReader.Open(path), Path.Combine(root, place), cause);
    }

    /// <summary>These were valid before models had keys of the same names.</summary>
    [Fact]
    public void NewKeys_TakeNoNameFromAParameterOrASweep()
    {
        var study = StudyText.Parse("""
            family: {parameters: [P, groups], cdf: 1 - e^(-(x / P)^groups)}
            theta: {P: 2, groups: masked}
            sweep: {masked: [1, 2], joint: 3, e: 7, x: 1}
            censoring: {scheme: type-2, n: 9, r: joint}
            targets: [P, reliability(2)]
            """);
        var cell = study.Cells[0];
        Assert.Equal(
            Math.Exp(-1), cell.Estimators[0].Outputs[^1].Target.Truth(study.Model, cell.Experiment.Theta).Value, 1e-14);
        Assert.StartsWith("Cdf(", study.Model.Key, StringComparison.Ordinal);
    }
}
