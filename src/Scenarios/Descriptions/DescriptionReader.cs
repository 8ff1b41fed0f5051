using System.Text.RegularExpressions;
using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Methods;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Outcomes;
using SimFarm.Estimators.Simulation;
using SimFarm.Scenarios.Analyses;
using SimFarm.Scenarios.Sections;
using SimFarm.Scenarios.Studies;
using SimFarm.Scenarios.Text;
using SimFarm.Scenarios.Yaml;

namespace SimFarm.Scenarios.Descriptions;

/// <summary>Reads the model and the values of θ from a family's name or from any kind of file.</summary>
internal static partial class DescriptionReader
{
    private static readonly Place CommandLine = new("describe");

    /// <param name="subject">A file's path, or the name of a built-in family.</param>
    /// <param name="thetas">Each like "shape=0.5,2 scale=1". They stand in place of the file's own.</param>
    public static Description Open(
        string subject, IReadOnlyList<string> thetas, IReadOnlyList<string> targets, MethodCatalog? methods = null)
    {
        YamlDocument? document = File.Exists(subject) || subject.AsSpan().ContainsAny(@"./\")
            ? YamlDocument.Read(subject)
            : null;
        Fields file = document?.TopLevel(FileKind.AnyKeys, "the file") ?? Fields.Of(
            new MapNode([new(new("family", CommandLine), new ScalarNode(subject, CommandLine))], CommandLine),
            FileKind.AnyKeys,
            "");
        Node? theta = thetas.Count > 0 ? new ListNode([.. thetas.Select(ReadValues)], CommandLine) : file["theta"];
        List<string> notes = document?.Notes ?? [];
        DescribedPoint[] points = theta is null && file["data"] is not null
            ? [AtMaximum(AnalysisReader.Read(document!, null, methods), file, notes)]
            : ReadPoints(file, theta);
        return new(
            document is null ? points[0].Model.Name : CommonSettings.ReadName(file["name"], document),
            points,
            [.. targets.SelectMany(text => Commas.Split(new(text, new("--targets")))).DistinctBy(node => node.Text)
                .Select(node => node.Interpret(() => Formula.Parse(node.Text)))],
            [.. notes.Distinct()]);
    }

    private static DescribedPoint[] ReadPoints(Fields file, Node? theta)
    {
        var section = new ModelSection(
            file, file["family"] is { } family ? new(family) : null, file["targets"] ?? file["design"]);
        SweptModel source = file["generate"] is { } generate
            ? StudyReader.ReadGenerator(generate, file, section)
            : new(section, file["fixed"]);
        IReadOnlyList<KeyValuePair<string, double>[]> sweeps = SweepSection.Read(file["sweep"], [], [source.Section]);
        Model first = source.At(sweeps[0]);
        string example = string.Join(' ', first.Parameters.Select(parameter => $"{parameter.Name}=0.5"));
        IReadOnlyList<ThetaSection> thetas = ThetaSection.Read(
            theta ?? throw file.Place.Error($"the parameters need values. Add them to the command, as in {example}."),
            first);
        GridAxis.CheckCells((double)thetas.Count * sweeps.Count, theta.Place);
        DescribedPoint[] points = [.. thetas.SelectMany(_ => sweeps, PointAt)
            .DistinctBy(point => $"{string.Join(' ', point.Theta)} {string.Join(' ', point.Sweep)}")
            .Take(Limits.DescribedPoints + 1)];
        return points.Length <= Limits.DescribedPoints
            ? points
            : throw theta.Error($"there are more values of theta than the limit of {Limits.DescribedPoints:N0}.");

        DescribedPoint PointAt(ThetaSection values, KeyValuePair<string, double>[] sweep)
        {
            var point = new DescribedPoint(
                source.At(sweep),
                values.Bind(sweep.ToDictionary()),
                [.. sweep.Where(pair => source.Section.Names.Open.Contains(pair.Key))]);
            source.Section.Verify(point.Model, point.Theta, values.Node);
            return point;
        }
    }

    private static DescribedPoint AtMaximum(Analysis analysis, Fields file, List<string> notes)
    {
        Model model = analysis.Models is [var only]
            ? only.Model
            : throw file.Require("family").Error("describe takes one family at a time.");
        Maximum maximum = SampleFit.Maximize(analysis.Samples, model);
        notes.Add(file.Require("data").Place.Note("theta is the maximum likelihood estimate from these data."));
        return maximum.Status.IsUsable() ? new(model, maximum.Theta, []) : throw file.Require("data").Error(
            $"these data give no estimate of theta ({maximum.Status.Name()}). Add its values to the command.");
    }

    private static MapNode ReadValues(string text)
    {
        string[] parts = Assignment().Split(text);
        return parts is ["", _, _, ..]
            ? new(
                [.. parts[1..].Chunk(2).Select(pair => new MapEntry(
                    new(pair[0], CommandLine),
                    new ListNode([.. Commas.Split(new(pair[1].Trim(), CommandLine))], CommandLine)))],
                CommandLine)
            : throw CommandLine.Error($"expected values such as shape=0.5,2 scale=1, but found {text.Quoted()}.");
    }

    [GeneratedRegex(@"(?:^\s*|[\s,;]+)([\p{L}_]\w*)\s*=(?![^(]*\))")]
    private static partial Regex Assignment();
}
