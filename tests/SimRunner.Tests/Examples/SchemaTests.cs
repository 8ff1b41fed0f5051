using System.Globalization;
using System.Text.Json.Nodes;
using Json.Schema;
using SimFarm.Scenarios;
using SimFarm.Scenarios.Analyses;
using SimFarm.Scenarios.Designs;
using SimFarm.Scenarios.Schema;
using SimFarm.Scenarios.Sections;
using SimFarm.Scenarios.Studies;
using SimFarm.SimRunner.Examples;
using SimFarm.SimRunner.Tests.Support;
using YamlDotNet.RepresentationModel;

namespace SimFarm.SimRunner.Tests.Examples;

/// <summary>Holds the JSON Schema to the readers, through a validator that is not ours.</summary>
public sealed class SchemaTests : IDisposable
{
    private static readonly JsonSchema Schema =
        JsonSchema.FromText(FileSchema.Write(Estimators.Methods.MethodCatalog.BuiltIn));

    /// <summary>Between them, these use every top-level key and every kind of nested mapping.</summary>
    private static readonly Dictionary<string, string> FullFiles = new()
    {
        ["study"] = """
            name: full
            family:
              name: mine
              parameters: {shape: positive, scale: positive}
              cdf: (x / scale)^shape
              support: [0, scale]
              quantile: scale * p^(1 / shape)
              pdf: shape * x^(shape - 1) / scale^shape
            fixed: {scale: 9}
            generate: {family: power, fixed: {sigma: 2}}
            replications: {min: 100, max: 1000, mcse: {cp: 0.01}}
            seed: 1
            level: 95%
            theta: {alpha: {from: 1, to: 2, step: 0.5}}
            censoring: [{scheme: doubly, n: [10, 20], r: 2, s: n - k}, {scheme: progressive, n: 4, removals: [1, 0*2]}]
            sweep: {k: [1, 2]}
            priors: {mine: {shape: flat}}
            methods: [mle, mps: {bounds: {shape: [0.1, inf]}, start: {shape: k}},
              metropolis: {draws: 5000, burn-in: 500}]
            targets: [reliability(1)]
            losses: [linex(1)]
            intervals: [wald, hpd]
            measures: [mae, acl]
            reference: mle
            tables: {headings: {ail: ACL}, first: {format: [latex, docx], stack: true, where: {n: 20}}, second: null}
            """,
        ["analysis"] = """
            family: [weibull, gamma]
            data: {file: times.csv, columns: {time: hours}, n: 9, ranks: [2, 5], stop: 7}
            """,
        ["analysis with cuts"] = """
            family: weibull
            data: [1, 2, 3]
            cut: [{name: short, scheme: type-2, r: 2, seed: [1, 2]}, {scheme: upper-records}]
            bootstrap: 20
            """,
        ["study of a model"] = """
            family: exponential
            parameters: {b: real}
            let: {scale: exp(b * volts) / share}
            groups: {old: {}, new: {time-factor: 2}, use: {volts: 1, tested: false}}
            causes: {wear: {share: 1}, shock: {share: 2}}
            steps: {low: {volts: 2, until: 1}, high: {volts: 3, hazard-factor: 2}}
            theta: {b: 1}
            censoring: [{scheme: type-2, joint: {old: 5, new: 5}, r: 4, masked: 0.1},
              {old: {scheme: type-2, n: 5, r: 4}, new: {scheme: type-1, n: 6, time: 2}}]
            """,
        ["plan"] = """
            family: weibull
            design: {scheme: doubly, n: {from: 8, to: 9}, observed: 4, criterion: d-optimal,
              at: {shape: 1, scale: 1}, cost: n, budget: 9}
            """,
    };

    private static readonly string[] PartMappings =
        ["let", "joint", "old", "new", "use", "wear", "shock", "low", "high"];

    /// <summary>The user chooses the keys of these, so only the reader can know a wrong one.</summary>
    private static readonly string[] FreeMappings =
    [
        "parameters", "fixed", "theta", "sweep", "priors", "mine", "at", "bounds", "start", "headings",
        "where", .. PartMappings,
    ];

    private readonly Workspace workspace = new();

    public SchemaTests() => workspace.Write("times.csv", "hours\n1\n2\n");

    public static TheoryData<string> Kinds => [.. FullFiles.Keys];

    [Fact]
    public void ShippedFiles_AreValid() =>
        Assert.All(Example.All, example => Assert.True(IsValid(Load(example.Files("a")[0].Text))));

    [Fact]
    public void FullFiles_UseEveryTopLevelKey() => Assert.Equal(
        FileKind.All.SelectMany(kind => kind.Keys).ToHashSet(),
        FullFiles.Values.SelectMany(text => Load(text).AsObject().Select(entry => entry.Key)).ToHashSet());

    [Theory]
    [MemberData(nameof(Kinds))]
    public void UnknownKey_IsRefusedByBoth_AtEveryDepth(string kind)
    {
        JsonNode file = Load(FullFiles[kind]);
        Assert.True(IsValid(file));
        Read(kind, file);
        foreach (JsonObject mapping in Mappings(file)
            .Where(map => !FreeMappings.Contains(map.GetPath().Split('.')[^1])).ToArray())
        {
            mapping["bogus"] = 1;
            Assert.False(IsValid(file), mapping.GetPath());
            Assert.Contains("bogus", Assert.Throws<InputException>(() => Read(kind, file)).Message);
            mapping.Remove("bogus");
        }
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void MissingKey_IsRefusedByTheSchemaOnlyIfTheReaderNeedsIt(string kind)
    {
        JsonNode file = Load(FullFiles[kind]);
        foreach ((JsonObject mapping, (string key, JsonNode value)) in Mappings(file)
            .SelectMany(map => map, (m, e) => (m, e)).ToArray())
        {
            mapping.Remove(key);
            Assert.True(
                IsValid(file) || Record.Exception(() => Read(kind, file)) is InputException,
                $"{mapping.GetPath()}.{key}");
            mapping[key] = value;
        }
    }

    [Theory]
    [InlineData("study", "wald")]
    [InlineData("study", "mle")]
    [InlineData("study", "positive")]
    [InlineData("study", "doubly")]
    [InlineData("analysis", "gamma")]
    [InlineData("plan", "doubly")]
    [InlineData("plan", "d-optimal")]
    public void UnknownName_IsRefusedByBoth(string kind, string name)
    {
        JsonNode file = Load(FullFiles[kind].Replace(name, "bogus", StringComparison.Ordinal));
        Assert.False(IsValid(file));
        Assert.Contains("bogus", Assert.Throws<InputException>(() => Read(kind, file)).Message);
    }

    public void Dispose() => workspace.Dispose();

    private static bool IsValid(JsonNode file) => Schema.Evaluate(file).IsValid;

    /// <summary>As an editor sees it: by YAML's own rules, with none of the reader's repairs.</summary>
    private static JsonNode Load(string yaml)
    {
        var stream = new YamlStream();
        stream.Load(new StringReader(yaml));
        return ToJson(stream.Documents[0].RootNode);
    }

    private static JsonNode ToJson(YamlNode node) => node switch
    {
        YamlMappingNode map =>
            new JsonObject(map.Select(entry => KeyValuePair.Create($"{entry.Key}", ToJson(entry.Value)))),
        YamlSequenceNode list => new JsonArray([.. list.Select(ToJson)]),
        YamlScalarNode { Value: "" or "null" } => null,
        _ => double.TryParse($"{node}", NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            ? number
            : $"{node}",
    };

    private static IEnumerable<JsonObject> Mappings(JsonNode node) => node switch
    {
        JsonObject map => map.SelectMany(entry => Mappings(entry.Value)).Prepend(map),
        JsonArray list => list.SelectMany(Mappings),
        _ => [],
    };

    private object Read(string kind, JsonNode file)
    {
        string path = workspace.Write("file.yaml", file.ToJsonString());
        return kind switch
        {
            "study" or "study of a model" => StudyReader.Read(path),
            "analysis" or "analysis with cuts" => AnalysisReader.Open(path),
            _ => DesignReader.Read(path),
        };
    }
}
