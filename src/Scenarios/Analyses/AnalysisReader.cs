using System.Text.RegularExpressions;
using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Families;
using SimFarm.Estimators.Methods;
using SimFarm.Estimators.Models;
using SimFarm.Scenarios.Data;
using SimFarm.Scenarios.Sections;
using SimFarm.Scenarios.Text;
using SimFarm.Scenarios.Yaml;

namespace SimFarm.Scenarios.Analyses;

/// <summary>Turns an analysis file, or a bare data file, into a sample and its estimators.</summary>
internal static partial class AnalysisReader
{
    private const string EveryFamily = "all";
    private const string ExampleData = "{file: times.csv}";

    /// <summary>
    /// Reads either kind of file. <paramref name="families"/> stand in place of an analysis file's own.
    /// </summary>
    public static Analysis Open(string path, IReadOnlyList<string>? families = null, MethodCatalog? methods = null)
    {
        // Read once, since the path may be a pipe.
        byte[] bytes = InputFile.ReadBytes(path, Limits.TableBytes);
        return IsAnalysisFile(path, bytes)
            ? Read(YamlDocument.Decode(bytes, path), families, methods)
            : FromData(Sheet.Parse(bytes, path), families ?? [], methods);
    }

    public static Analysis Parse(string text, string fileName) => Read(YamlDocument.Parse(text, fileName), null, null);

    private static Analysis FromData(Sheet sheet, IReadOnlyList<string> families, MethodCatalog? methods)
    {
        var place = new Place(sheet.FileName);
        var notes = new List<string>();
        Node named = FamilyOption.Read(families, notes)
            ?? throw place.Error("a data file needs a family to fit, such as '--family weibull'.");
        DataRows rows = DataFile.Read(sheet, notes);
        Fields defaults = Fields.Of(new MapNode([], place), [], FileKind.Analysis.Noun);
        GroupData all = new("", rows, new SampleBuilder(place, notes));
        return Assemble(
            CommonSettings.NameOfFile(sheet.FileName), defaults, ReadModels(defaults, named), [all], methods, notes);
    }

    public static Analysis Read(YamlDocument document, IReadOnlyList<string>? families, MethodCatalog? methods)
    {
        Node? named = FamilyOption.Read(families, document.Notes);

        // The data are read at most once, since they may be large or come from a pipe.
        Lazy<IReadOnlyList<GroupData>>? data = null;
        ModelSection[] Sections(Fields file) => ReadModels(file, named ?? file["family"]);

        return FileKind.Analysis.Read(document, ReadSound, LookForMore);

        Analysis ReadSound(Fields file)
        {
            string name = CommonSettings.ReadName(file["name"], document);
            ModelSection[] sections = Sections(file);
            data = new(() => ReadData(file.Require("data", ExampleData), sections, document.Notes));
            Analysis whole = Assemble(name, file, sections, data.Value, methods, document.Notes);
            return CutOf(file) is not { } cut ? whole : whole with
            {
                Cuts = new CutSection(whole, sections[0], data.Value)
                    .Read(cut, groups => Assemble(name, file, sections, groups, methods, [])),
            };
        }

        void LookForMore(Review review)
        {
            ModelSection[]? sections = review.TryModel(Sections);
            ModelSection[]? forData = sections ?? (review.PlainModel is { } plain ? [plain] : null);
            ModelSamples? samples =
                review.Faults.Try(() => review.File.Require("data", ExampleData)) is { } node && forData is not null
                    ? review.Faults.Try(() => new ModelSamples(data?.Value ?? ReadData(node, forData, []), forData, []))
                    : null;
            CheckEstimators(review, sections ?? [], samples, methods ?? MethodCatalog.BuiltIn);
            review.Faults.Try<object>(() => ReadBootstrap(review.File)!);
            Node? cut = review.Faults.Try(() => CutOf(review.File)!);
            if (samples is not null && cut is not null)
            {
                review.Faults.Try(() => CutSection.ReadPlans(
                    cut, forData![0], samples.Groups, samples.Samples.Pooled, CommonSettings.DefaultSeed));
            }
            else if (samples is not null && review.File["censoring"] is { } plan)
            {
                review.Faults.Try(() => StatedPlan.Apply(plan, forData![0], samples));
            }
        }
    }

    private static Node? CutOf(Fields file) => file[CutSection.Key] is not { } cut ? null
        : file["censoring"] is { } plan
            ? throw plan.Error("'censoring' is the plan of data that are censored already, so it cannot go with 'cut'.")
        : file["sweep"] is { } sweep ? throw sweep.Error("'sweep' cannot go with 'cut'. Use a file for each.")
        : cut;

    private static int? ReadBootstrap(Fields file) => (int?)file["bootstrap"]?.AsWhole(
        "the number of resamples", Bootstrap.Resamples.Minimum, Bootstrap.Resamples.Maximum);

    private static IReadOnlyList<GroupData> ReadData(Node node, ModelSection[] sections, List<string> notes)
    {
        // In a family by itself, an unknown name is a slip, and is reported as one.
        string[] open =
            [.. sections.Where(one => !one.Definition.IsOneFamily).SelectMany(one => one.Names.Open).Distinct()];
        return ModelData.Read(node, sections[0], open, notes);
    }

    private static void CheckEstimators(
        Review review, ModelSection[] sections, ModelSamples? data, MethodCatalog methods)
    {
        string[] parameters = [.. sections.SelectMany(section => section.ParameterNames).Distinct()];
        Model? ModelOf(ModelSection section) => review.Faults.Try(() =>
            section.ReadFixed(review.File["fixed"], parameters)) is not { } known ? null
            : data is not null ? review.Faults.Try(() => Define(section, known, data))
            : section.Definition.IsOneFamily ? review.Faults.Try(() => section.Verify(section.Define(known)))
            : null;

        var sweep = review.Faults.Try(() => AnalysisSweep.Values(review.File, sections)[0]);
        Dictionary<string, double> scope = (data is null ? [] : ScopeOf(data)).Concat(sweep ?? []).ToDictionary();
        review.MayBeKnown = name => sweep is null || (data is null && name == "n");
        foreach (Model? model in sections.Select(ModelOf).OfType<Model>().DefaultIfEmpty())
        {
            review.CheckEstimators(model, new(methods, [CommonSettings.DefaultLevel], parameters, []), scope);
        }
    }

    private static Dictionary<string, double> ScopeOf(ModelSamples data) =>
        new() { ["n"] = data.Samples.ByLaw.Sum(sample => sample.Units) };

    private static Analysis Assemble(
        string name,
        Fields file,
        ModelSection[] sections,
        IReadOnlyList<GroupData> groups,
        MethodCatalog? methods,
        List<string> notes)
    {
        var data = new ModelSamples(groups, sections, notes);
        string[] parameters = [.. sections.SelectMany(section => section.ParameterNames).Distinct()];
        Model[] fitted =
            [.. sections.Select(section => Define(section, section.ReadFixed(file["fixed"], parameters), data))];
        DiscreteData.Check(data.Groups, fitted, file["family"]?.Place ?? FamilyOption.Place, notes);
        SupportCheck.Run([.. data.Groups.Select(group => group.Rows.Rows)], fitted, notes);

        var context = new EstimatorContext(
            methods ?? MethodCatalog.BuiltIn, CommonSettings.ReadLevels(file, notes), parameters, notes);
        List<SweepPoint> points = AnalysisSweep.Bind(file, sections, fitted, context, ScopeOf(data));
        ulong seed = CommonSettings.ReadSeed(file);
        SampleSet samples = file["censoring"] is { } plan ? StatedPlan.Apply(plan, sections[0], data) : data.Samples;
        return new Analysis(
            name, samples, RangeOf(groups), points[0].Models, seed, context.Levels, [.. notes.Distinct()])
        {
            Sweep = points[0].Values.Count > 0 ? points : [],
            Bootstrap = ReadBootstrap(file),
        };
    }

    private static Model Define(ModelSection section, Dictionary<string, double> known, ModelSamples data)
    {
        Model model = section.Verify(section.Define(known, definition: data.Complete(section.Definition)));

        // What these very data leave open, the fit reports. With a law for each row, nothing else can be said.
        if (model.Definition.Covariates.Count == 0)
        {
            section.CheckIdentifiable(model, Identification.OrdinaryThetas(model));
        }

        return model;
    }

    private static TimeRange RangeOf(IEnumerable<GroupData> groups)
    {
        (double smallest, double largest) = (double.PositiveInfinity, double.NegativeInfinity);
        foreach (DataRow row in groups.SelectMany(group => group.Rows.Rows))
        {
            smallest = Math.Min(smallest, double.IsFinite(row.Lower) ? row.Lower : row.Upper);
            largest = Math.Max(largest, double.IsFinite(row.Upper) ? row.Upper : row.Lower);
        }

        return new TimeRange(smallest, largest);
    }

    /// <summary>One for each of the families. The groups may have their own, and then there need be none.</summary>
    private static ModelSection[] ReadModels(Fields file, Node? families) => families is null
        ? [new(file, null, file["targets"])]
        : [.. ReadFamilies(families).Select(family => new ModelSection(file, family, file["targets"]))];

    private static FamilySection[] ReadFamilies(Node node)
    {
        IEnumerable<Node> Expand(Node item) => item is ScalarNode name && name.Spells(EveryFamily)
            ? FamilyCatalog.All.Select(family => new ScalarNode(family.Name, item.Place))
            : [item];

        FamilySection[] sections =
            [.. node.AsItems("families").SelectMany(Expand).ReadEach(item => new FamilySection(item))
                .DistinctBy(section => section.Definition)];
        return sections.CountBy(section => section.Definition.Name)
            .FirstOrDefault(name => name.Value > 1).Key is { } twice
            ? throw node.Error($"two families are named {twice.Quoted()}. Give each its own 'name'.")
            : sections;
    }

    /// <summary>By its extension; or by its content, since Notepad adds .txt and a pipe has no name.</summary>
    private static bool IsAnalysisFile(string path, byte[] bytes) => Path.GetExtension(path).ToLowerInvariant() switch
    {
        ".yaml" or ".yml" or ".json" => true,
        ".csv" or ".tsv" => false,
        _ => bytes.Length <= Limits.YamlBytes && !Workbook.Recognizes(bytes)
            && FamilyKey().IsMatch(DecodedText.Decode(bytes, path).Text),
    };

    [GeneratedRegex("^[ {]*\"?(family|groups|causes)\"? *:", RegexOptions.Multiline | RegexOptions.IgnoreCase)]
    private static partial Regex FamilyKey();
}
