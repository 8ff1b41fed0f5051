using SimFarm.Estimators.Methods;
using SimFarm.Estimators.Models;
using SimFarm.Scenarios.Sections;
using SimFarm.Scenarios.Yaml;

namespace SimFarm.Scenarios.Studies;

/// <summary>Turns a study file into cells, or throws <see cref="InputException"/> with all of its faults.</summary>
internal static class StudyReader
{
    public static readonly IReadOnlyList<string> GenerateKeys = ["family", "fixed", .. ModelSection.Keys];

    public static Study Read(
        string path, StudyOverrides? overrides = null, MethodCatalog? methods = null, int threads = 1) =>
        Read(YamlDocument.Read(path), overrides, methods, threads);

    public static Study Parse(string text, string fileName, StudyOverrides? overrides = null, int threads = 1) =>
        Read(YamlDocument.Parse(text, fileName), overrides, null, threads);

    private static Study Read(YamlDocument document, StudyOverrides? overrides, MethodCatalog? methods, int threads) =>
        FileKind.Study.Read(
            document,
            file => Read(document, file, overrides, methods, threads),
            review => new StudyReview(review).Run(methods ?? MethodCatalog.BuiltIn));

    private static Study Read(
        YamlDocument document, Fields file, StudyOverrides? overrides, MethodCatalog? methods, int threads)
    {
        string name = CommonSettings.ReadName(file["name"], document);
        ulong seedInFile = CommonSettings.ReadSeed(file);
        ulong seed = overrides?.Seed ?? seedInFile;
        IReadOnlyList<double> levels = CommonSettings.ReadLevels(file, document.Notes);

        var fitted = new SweptModel(ModelSection.Read(file), file["fixed"]);
        SweptModel source = file["generate"] is { } generate ? ReadGenerator(generate, file, fitted.Section) : fitted;
        var grid = new Grid(file, source, fitted);
        (Model family, Model generator) = (grid.Fitted, grid.Generator);
        if (source != fitted)
        {
            fitted.Section.Verify(family);
            fitted.Section.CheckIdentifiable(family, Identification.OrdinaryThetas(family));
        }

        var context =
            new EstimatorContext(
                methods ?? MethodCatalog.BuiltIn, levels, fitted.Section.ParameterNames, document.Notes)
            {
                Generator = source == fitted ? null : generator,
                KnowsTruth = true,
            };
        var estimators = new EstimatorSection(file, family, context);
        Replications replications = ReplicationSection.Read(file["replications"], estimators.HasIntervals);
        IReadOnlyList<MeasureKind> measures = MeasureSection.Read(file["measures"], estimators.HasIntervals);
        document.Notes.AddRange(MeasureSection.Notes(file));
        bool hasReference = file["reference"] is not null || measures.Contains(MeasureCatalog.Efficiency)
            || replications.Precision.ContainsKey(MeasureCatalog.Efficiency.Name);
        if (file[TableSection.Key] is { } tables)
        {
            // Only `table` uses them, but a mistake should not wait for the end of a long run.
            TableSection.Read(tables);
        }

        if (overrides?.Replications is long count)
        {
            replications = ReplicationSection.Exactly(count);
        }

        IReadOnlyList<GridPoint> points = grid.Expand(seed, document.Notes, threads);
        document.Notes.AddRange(estimators.SeesSweep ? [] : grid.NotesOnUnusedNames());
        estimators.CheckRows(points.Count, file.Place);
        ComputedList<Cell> cells = CellsOf(points, grid, fitted, estimators);
        document.Notes.AddRange(CellCheck.OfAll(cells, estimators.TargetNodes, threads));
        return new Study(name, document.Source, family, generator, replications, seed, levels, cells, document.Notes)
        {
            Measures = measures,
            Reference = hasReference ? MeasureSection.ReadReference(file["reference"], cells[0].Estimators) : null,
        };
    }

    /// <summary>
    /// Without keys of a model of its own, it puts its family into the fitted model's groups and causes.
    /// </summary>
    public static SweptModel ReadGenerator(Node node, Fields file, ModelSection fitted)
    {
        // A typed family has 'parameters' too.
        bool hasKeys = node is MapNode map
            && map.Entries.Any(entry => entry.Key.Find(GenerateKeys) is not (null or "parameters" or "let"));
        Node keys = hasKeys ? node : new MapNode([new(new("family", node.Place), node)], node.Place);
        Fields own = Fields.Of(keys, GenerateKeys, "'generate'");
        bool inherits = ModelSection.Keys.All(key => own[key] is null) && SamplesOf(fitted).Any();
        var section = new ModelSection(
            inherits ? file : own, own["family"] is { } family ? new FamilySection(family) : null, file["targets"]);
        return SamplesOf(section).SequenceEqual(SamplesOf(fitted))
            ? new(section, own["fixed"])
            : throw node.Error(
                "'generate' must have the same tested groups and causes as the fitted model, in the same order.");

        static IEnumerable<string> SamplesOf(ModelSection model) =>
            model.TestedGroups.Concat(model.Definition.Causes.Select(cause => $"cause {cause.Name}"));
    }

    private static ComputedList<Cell> CellsOf(
        IReadOnlyList<GridPoint> points, Grid grid, SweptModel fitted, EstimatorSection estimators) =>
        new(points.Count, index =>
        {
            GridPoint point = points[index];
            return new Cell(index + 1, point, () => estimators.Bind(grid.ScopeOf(point), fitted.At(point.Sweep)));
        });
}
