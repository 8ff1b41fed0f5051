using SimFarm.Estimators.Families;
using SimFarm.Estimators.Methods;
using SimFarm.Estimators.Targets;
using SimFarm.Scenarios.Sections;
using SimFarm.Scenarios.Text;
using SimFarm.Scenarios.Yaml;

namespace SimFarm.Scenarios.Studies;

/// <summary>Turns a study file into cells, or throws <see cref="InputException"/> at the first fault.</summary>
internal static class StudyReader
{
    public static readonly IReadOnlyList<string> GenerateKeys = ["family", "fixed"];

    public static Study Read(string path, StudyOverrides? overrides = null, MethodCatalog? methods = null) =>
        Read(YamlDocument.Read(path), overrides, methods);

    public static Study Parse(string text, string fileName, StudyOverrides? overrides = null, MethodCatalog? methods = null) =>
        Read(YamlDocument.Parse(text, fileName), overrides, methods);

    private static Study Read(YamlDocument document, StudyOverrides? overrides, MethodCatalog? methods)
    {
        Fields file = FileKind.Study.Open(document);
        string name = CommonSettings.ReadName(file["name"], document);
        ulong seedInFile = CommonSettings.ReadSeed(file);
        ulong seed = overrides?.Seed ?? seedInFile;
        double level = CommonSettings.ReadLevel(file, document.Notes);

        var fitted = new FamilySection(file.Require("family", "weibull"));
        Family family = fitted.Define(file["fixed"]);
        (FamilySection source, Family generator) = file["generate"] is { } generate ? ReadGenerator(generate) : (fitted, family);
        if (source != fitted)
        {
            fitted.Verify(family);
        }

        var grid = new Grid(file, source, generator, family);
        var context = new EstimatorContext(methods ?? MethodCatalog.BuiltIn, level, fitted.ParameterNames, document.Notes)
        {
            Generator = source == fitted ? null : generator,
        };
        var estimators = new EstimatorSection(file, family, context);
        Replications replications = ReplicationSection.Read(file["replications"], estimators.HasIntervals);
        if (overrides?.Replications is long count)
        {
            replications = ReplicationSection.Exactly(count);
        }

        List<GridPoint> points = grid.Expand(seed, document.Notes);
        estimators.CheckRows(points.Count, file.Place);
        Cell[] cells = [.. points.Select(
            (point, i) => new Cell(i + 1, point.Experiment, point.Sweep, estimators.Bind(grid.ScopeOf(point))))];
        CheckTruths(cells, estimators.TargetNodes);
        document.Notes.AddRange(NotesOnSeenFailures(cells, estimators.TargetNodes));
        return new Study(name, document.Source, family, generator, replications, seed, level, cells, document.Notes);
    }

    private static (FamilySection, Family) ReadGenerator(Node node)
    {
        Node? @fixed = null;
        if (node is MapNode map && map.Entries.Any(entry => entry.Key.Find(GenerateKeys) is not null))
        {
            Fields fields = Fields.Of(node, GenerateKeys, "'generate'");
            (node, @fixed) = (fields.Require("family"), fields["fixed"]);
        }

        var section = new FamilySection(node);
        return (section, section.Define(@fixed));
    }

    /// <summary>A target is scored against its true value, so it must have one.</summary>
    private static void CheckTruths(Cell[] cells, IReadOnlyList<ScalarNode> targetNodes)
    {
        foreach (Cell cell in cells)
        {
            foreach ((Target target, ScalarNode node) in cell.Estimators[0].Questions.Targets.Zip(targetNodes))
            {
                if (node.Interpret(() => target.Truth(cell.Experiment.Source, cell.Experiment.Theta)) is double truth
                    && !double.IsFinite(truth))
                {
                    throw node.Error($"the target '{target.Text}' has no finite true value in cell {cell.Number}, "
                        + $"where theta is ({string.Join(", ", cell.Experiment.Theta)}).");
                }
            }
        }
    }

    private static IEnumerable<string> NotesOnSeenFailures(Cell[] cells, IReadOnlyList<ScalarNode> targetNodes) =>
        from target in targetNodes.Index()
        let seen = Array.FindAll(cells, cell =>
            cell.Estimators[0].Questions.Targets[target.Index] is Prediction { Kind: Unseen.Censored, Rank: var rank }
            && cell.Experiment.Plan.AlwaysTimes(rank))
        where seen.Length > 0
        select target.Item.Place.Note(
            $"{target.Item.Text.Quoted()} has nothing to predict in cell{(seen.Length == 1 ? "" : "s")} "
            + $"{seen.Select(cell => $"{cell.Number}").Listed()}, where that failure is always recorded.");
}
