using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using SimFarm.Estimators;
using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Families;
using SimFarm.Estimators.Methods;
using SimFarm.Estimators.Priors;
using SimFarm.Estimators.Targets;
using SimFarm.Scenarios.Analyses;
using SimFarm.Scenarios.Data;
using SimFarm.Scenarios.Designs;
using SimFarm.Scenarios.Sections;
using SimFarm.Scenarios.Studies;
using static SimFarm.Scenarios.Schema.SchemaShapes;

namespace SimFarm.Scenarios.Schema;

/// <summary>
/// One JSON Schema for study, analysis and plan files. Its keys come from the readers and its names from the
/// catalogues. It describes the proper spellings; the readers forgive more.
/// </summary>
internal static class FileSchema
{
    private static readonly JsonSerializerOptions Readable =
        new() { WriteIndented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    private static JsonObject FamilyShape => Named("family");

    public static string Write(MethodCatalog methods)
    {
        JsonObject schema = Mapping(
            FileKind.All.SelectMany(kind => kind.Keys).Distinct(), key => TopLevel(key, methods))
            .With("allOf", new JsonArray(
                Either(ModelSchema.KeysWithFamilies.Select(key => Anything.Requiring(key))),
                Either([
                    Anything.With("properties", new JsonObject { ["design"] = DesignSchema.Design }),
                    Anything.With("properties", new JsonObject { ["design"] = DesignSchema.DesignOfAnyScheme }),
                    .. ModelSection.Keys.Append("sweep").Append("censoring").Select(key => Anything.Requiring(key)),
                    Anything.With("properties", new JsonObject { ["family"] = Anything.With("type", "object") })])))
            .With("anyOf", new JsonArray([.. FileKind.All.Select(KeysOf)]))
            .With("definitions", new JsonObject
            {
                ["values"] = OneOrMany(
                    Either(Number, Mapping(GridAxis.RangeKeys, _ => Number).Requiring("from", "to"))),
                ["plan"] = Either(SchemeCatalog.All.Select(CensoringPlan)),
                ["sample"] = Either(
                    Mapping([.. DataSection.Keys, ModelColumns.Group, ModelColumns.Cause], DataSetting),
                    Words,
                    ListOf(Number)),
                ["family"] = Either(
                    OneOf(FamilyCatalog.WithDiscrete.Spellings()),
                    Mapping(FamilySection.TypedKeys, TypedFamily)),
            });
        schema.Insert(0, "$schema", "http://json-schema.org/draft-07/schema#");
        schema.Insert(1, "title", "SimFarm study, analysis or plan file");
        return schema.ToJsonString(Readable) + "\n";
    }

    private static JsonObject KeysOf(FileKind kind) =>
        Anything.Requiring(kind.Mark).With("propertyNames", OneOf(kind.Keys));

    private static JsonObject TopLevel(string key, MethodCatalog methods) => key switch
    {
        "name" => Number.Meaning("Names the results folder. Default: the file's name."),
        "family" => OneOrMany(Either(FamilyShape, OneOf(["all"])))
            .Meaning("The family to fit: a built-in name or your own formula. An analysis may list several."),
        "fixed" => MapOf(Number).Meaning("Parameters that are known, with their values."),
        "generate" => Either(
            FamilyShape, Mapping(StudyReader.GenerateKeys, k => k == "family" ? FamilyShape : TopLevel(k, methods)))
            .Meaning("The family that draws the samples, if not the fitted one. theta then holds its parameters."),
        "replications" => Either(
            Number, Mapping(ReplicationSection.RangeKeys, Stopping).AllowingSplitValues().Requiring("mcse"))
            .Meaning("How many samples for each cell (default 1000), or a range and the precision at which to stop."),
        "bootstrap" => Number.Meaning("The number of resamples for the p-values of K-S, W² and A², such as 1000."),
        "seed" => Number.Meaning($"Default {CommonSettings.DefaultSeed}."),
        "level" => OneOrMany(Number)
            .Meaning($"The nominal coverage of intervals, or several. Default {CommonSettings.DefaultLevel}."),
        "measures" => OneOrMany(OneOf(MeasureCatalog.All.Spellings()))
            .Meaning("What tables and reports show. Default: bias, mse, ail and cp. The summary holds them all."),
        "reference" => OneOrMany(Words)
            .Meaning("The method that efficiencies are relative to, with its prior and loss if it has several."),
        TableSection.Key => TableSchema.Section,
        "theta" => Either(OneOrMany(MapOf(Values)), Values)
            .Meaning("The true parameters. A list in place of a number is an axis."),
        "censoring" => OneOrMany(Either(Named("plan"), ModelSchema.PlanForEachGroup))
            .Meaning("One censoring plan, a plan for each group, or a list of those. An analysis may state one."),
        CutSection.Key => OneOrMany(Either([.. SchemeCatalog.All.Select(CutPlan), CutOfEachGroup]))
            .Meaning("Plans by which fit cuts samples out of complete data, to fit them side by side."),
        "sweep" => MapOf(Values)
            .Meaning("Named numbers for use in formulas. Each is an axis of the grid. An analysis fits at each point."),
        "priors" => Either(
                MapOf(Either(MapOf(Either(Marginal, MapOf(Marginal), Number)), Marginal)),
                OneOf([PriorCatalog.Jeffreys.Name]))
            .Meaning("Named priors, each with one kernel for each parameter, and optionally "
                + string.Join("; ", PriorKeys.All.Select(one => $"{one.Name}: {one.Description}")) + "."),
        "methods" => OneOrMany(Either(
                OneOf(methods.All.Spellings().Distinct()),
                Mapping(methods.All.Spellings().Distinct(), name => Options(methods.All.Spelled(name)!))))
            .Meaning("The estimators to compare. Default: mle."),
        "targets" => OneOrMany(Either(
                TextLike(TargetCatalog.All.Select(target => target.Usage)),
                Number,
                MapOf(TextLike(TargetCatalog.All.Select(target => target.Usage))).AllowingSplitValues()))
            .Meaning("What to estimate or predict, each a formula or {name: formula}. Default: the parameters."),
        "losses" => OneOrMany(TextLike(LossCatalog.All.Select(loss => loss.Usage).Append(LossFormula.Example)))
            .Meaning("For Bayesian methods: by name, or as a formula of estimate and truth. Default: squared."),
        "intervals" => OneOrMany(OneOf(IntervalKind.All.Spellings()))
            .Meaning("Each method gives those that it has. Default: wald and equal-tail."),
        "data" => Either(Named("sample"), ModelSchema.SampleForEachPart)
            .Meaning("The sample to analyse, or one for each group or cause."),
        "design" => Either(DesignSchema.Design, DesignSchema.DesignOfModel, DesignSchema.DesignOfList)
            .Meaning("The censoring plans to rank, unless censoring lists them, and how to judge them."),
        _ => ModelSchema.Of(key),
    };

    private static JsonObject Marginal =>
        Either(TextLike(PriorCatalog.All.Select(prior => prior.Usage)), Anything.With("type", "null"));

    private static JsonObject TypedFamily(string key) => key switch
    {
        "name" => Words,
        "parameters" => ModelSchema.Parameters.Meaning("Each name with its range, such as positive or [-1, 1]."),
        "cdf" or "survival" or "cumulative-hazard" or "hazard" => Words.Meaning("A formula in x. Give just one."),
        "pmf" => Words.Meaning("P(X = x) as a formula in x, for a family on the whole numbers."),
        "discrete" => Anything.Meaning("true if the cdf or survival function is one on the whole numbers."),
        "discretize" => FamilyShape.Meaning("A continuous family, whose whole part is taken."),
        "baseline" => Either(FamilyShape).Meaning("The family whose cdf is G and whose density is g."),
        "let" => MapOf(Number).Meaning("Named parts of the family's formulas."),
        GeneratorSection.Key => OneOf(GeneratorCatalog.All.Spellings()).Meaning("A named formula in the baseline's G."),
        "support" => ListOf(Number).Meaning("The two ends, which may be parameters. Default [0, inf]."),
        "quantile" => Words.Meaning("A formula in p. Alone, it defines the family."),
        "pdf" => Words.Meaning("A formula in x. Alone, it defines the family. Beside another, it is checked."),
        _ => throw Undescribed(key),
    };

    private static JsonObject Stopping(string key) => key == "mcse"
        ? Mapping(MeasureCatalog.All.Spellings(), _ => Number)
        : Number;

    private static JsonObject CensoringPlan(Scheme scheme)
    {
        JsonObject Setting(string key) => scheme.Settings.FirstOrDefault(one => one.Keys.Contains(key)) is { } setting
            ? (setting.Part == RulePart.Removals ? Either(Counts(), MapOf(Counts()))
                : setting.Kind is SettingKind.Counts or SettingKind.Numbers ? Counts()
                : Either(Values)).Meaning(setting.Description)
            : OneOf(scheme.Spellings())
                .Meaning(string.Join(" Rule: ", scheme.Rule.Take(1).Prepend(scheme.Description)));
        static JsonObject Counts() => OneOrMany(OneOrMany(Number));

        string[] keys = ["scheme", .. scheme.Settings.SelectMany(setting => setting.Keys)];
        IEnumerable<IReadOnlyList<string>> needed = scheme.Settings.Where(setting => !setting.IsOptional)
            .Select(setting => setting.Name == "n" ? ["n", JointPlan.Setting] : setting.Keys);
        return Mapping(
            [.. keys, .. ModelSchema.PlanKeys], key => keys.Contains(key) ? Setting(key) : ModelSchema.Of(key))
            .AllowingSplitValues()
            .Requiring("scheme")
            .With("allOf", new JsonArray([.. needed.Select(spellings =>
                Anything.With("oneOf", new JsonArray([.. spellings.Select(key => Anything.Requiring(key))])))]));
    }

    /// <summary>As in a study, but the data give the size.</summary>
    private static JsonObject CutPlan(Scheme scheme)
    {
        JsonObject plan = CensoringPlan(scheme);
        plan["properties"]![CutPlans.NameKey] = Number.Meaning("What the tables call this sample.");
        plan["properties"]![CutPlans.SeedKey] = OneOrMany(Number).Meaning("One sample is cut for each seed.");
        if (scheme.Settings[0].Name is "n" or SchemeSetting.Failures)
        {
            plan["allOf"]![0] = Anything;
        }

        return plan;
    }

    private static JsonObject CutOfEachGroup => MapOf(Anything).With("not", Anything.Requiring("scheme"));

    private static JsonObject Options(Method method)
    {
        Dictionary<string, JsonObject> options = method.Options.ToDictionary(
            option => option.Name,
            option => option.Words is []
                ? OneOrMany(Number).Meaning(option.Description).With("default", option.Default)
                : OneOrMany(OneOf(option.Words.Spellings())).Meaning(option.Description)
                    .With("default", option.Show(option.Default)));
        options[SearchSection.BoundsKey] = MapOf(ListOf(Number))
            .Meaning("For some parameters, the closed range to search, such as [0.01, 100] or [1, inf].");
        JsonObject numberOrItsRest = Either(Number, Anything.With("type", "null"));
        options[SearchSection.StartKey] = Either(MapOf(numberOrItsRest), OneOf([SearchSection.Truth]))
            .Meaning("For some parameters, the value from which to climb once. In a study, truth is the cell's theta.");
        return Mapping(MethodSection.KeysOf(method), name => options[name])
            .AllowingSplitValues().Meaning(method.Description);
    }

    private static JsonObject DataSetting(string key) => key switch
    {
        "times" => OneOrMany(Number).Meaning("The recorded times. 12+ is a unit still running at 12."),
        "file" => Words.Meaning("A CSV, TSV, text or xlsx file, relative to this one."),
        "columns" => Mapping([.. ColumnNames.Proper, ModelColumns.Group, ModelColumns.Cause], _ => Words)
            .Meaning("Which of the file's columns to use, by their headers."),
        "status" => ListOf(Anything).Meaning("For each time, 1 if the unit failed and 0 if it was still running."),
        ModelColumns.Group => ListOf(Number).Meaning("The group of each time."),
        ModelColumns.Cause => ListOf(Number).Meaning("For each time its cause, or 'censored', or 'unknown'."),
        "n" => Number.Meaning("The number of units on test."),
        "r" => Number.Meaning("The rank of the first time."),
        "ranks" => OneOrMany(Number).Meaning("The rank of each time."),
        "removals" => OneOrMany(Number).Meaning("The survivors withdrawn at each failure."),
        "records" => OneOf(DataSection.KindsOfRecord)
            .Meaning("The times are records, in the order in which they were set."),
        "set-size" => Number.Meaning("Each time has its rank in a ranked set of this size."),
        "entry" => OneOrMany(Number).Meaning("The age at which each unit, or all, came under observation."),
        "right-truncation" => OneOrMany(Number).Meaning("The age by which each unit, or all, had to fail to be seen."),
        "stop" => Number.Meaning("When the test stopped, if later than its last failure."),
        _ => throw Undescribed(key),
    };
}
