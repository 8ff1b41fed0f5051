using SimFarm.Estimators.Methods;
using SimFarm.Estimators.Models;
using SimFarm.Scenarios.Sections;
using SimFarm.Scenarios.Yaml;

namespace SimFarm.Scenarios.Studies;

/// <summary>Turns a study file into cells, or throws <see cref="InputException"/> at the first fault.</summary>
internal static class StudyReader
{
    public static readonly IReadOnlyList<string> GenerateKeys = ["family", "fixed"];

    public static Study Read(string path, StudyOverrides? overrides = null, MethodCatalog? methods = null, int threads = 1) =>
        Read(YamlDocument.Read(path), overrides, methods, threads);

    public static Study Parse(string text, string fileName, StudyOverrides? overrides = null, int threads = 1) =>
        Read(YamlDocument.Parse(text, fileName), overrides, null, threads);

    private static Study Read(YamlDocument document, StudyOverrides? overrides, MethodCatalog? methods, int threads)
    {
        Fields file = FileKind.Study.Open(document);
        string name = CommonSettings.ReadName(file["name"], document);
        ulong seedInFile = CommonSettings.ReadSeed(file);
        ulong seed = overrides?.Seed ?? seedInFile;
        double level = CommonSettings.ReadLevel(file, document.Notes);

        var fitted = new FamilySection(file.Require("family", "weibull"));
        Model family = fitted.Define(file["fixed"]);
        (FamilySection source, Model generator) = file["generate"] is { } generate ? ReadGenerator(generate) : (fitted, family);
        if (source != fitted)
        {
            fitted.Verify(family);
        }

        var grid = new Grid(file, source, generator, family);
        var context = new EstimatorContext(methods ?? MethodCatalog.BuiltIn, level, fitted.ParameterNames, document.Notes)
        {
            Generator = source == fitted ? null : generator,
            KnowsTruth = true,
        };
        var estimators = new EstimatorSection(file, family, context);
        Replications replications = ReplicationSection.Read(file["replications"], estimators.HasIntervals);
        if (overrides?.Replications is long count)
        {
            replications = ReplicationSection.Exactly(count);
        }

        IReadOnlyList<GridPoint> points = grid.Expand(seed, document.Notes, threads);
        estimators.CheckRows(points.Count, file.Place);
        IReadOnlyList<Cell> cells = CellsOf(points, grid, estimators);
        document.Notes.AddRange(CellCheck.OfAll(cells, estimators.TargetNodes, threads));
        return new Study(name, document.Source, family, generator, replications, seed, level, cells, document.Notes);
    }

    private static (FamilySection, Model) ReadGenerator(Node node)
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

    private static ComputedList<Cell> CellsOf(IReadOnlyList<GridPoint> points, Grid grid, EstimatorSection estimators) =>
        new(points.Count, index =>
        {
            GridPoint point = points[index];
            return new Cell(index + 1, point, () => estimators.Bind(grid.ScopeOf(point)));
        });
}
