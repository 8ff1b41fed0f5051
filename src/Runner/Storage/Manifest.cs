using System.Text.Json;
using System.Text.Json.Serialization;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Simulation;
using SimFarm.Scenarios;
using SimFarm.Scenarios.Studies;
using SimFarm.SimRunner.Files;

namespace SimFarm.SimRunner.Storage;

/// <summary>manifest.json: with study.yaml, all that decides a folder's values.</summary>
/// <param name="Level">The first, if there are several. Each interval's row then has its own.</param>
/// <param name="Replications">Per cell; the most, if cells stop at a precision.</param>
/// <param name="Shards">How the last run split the work; 1 if it did not.</param>
/// <param name="Fingerprint">
/// Changes with the study's text, scripts, seed or replications, and with the numerics.
/// </param>
internal sealed record Manifest(
    string Format,
    int FormatVersion,
    string ProgramVersion,
    int NumericsVersion,
    string Name,
    ulong Seed,
    double Level,
    int Cells,
    long Replications,
    bool StopsAtPrecision,
    int Shards,
    string Fingerprint)
{
    public const int CurrentFormat = 2;

    private const string OurFormat = "simfarm-results";

    public static string CurrentProgram { get; } = typeof(Manifest).Assembly.GetName().Version!.ToString(3);

    /// <summary>The study's `measures`, separated by commas, so that tables need not read the study.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Measures { get; init; }

    /// <summary>The methods that were functions of scripts, if any were.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public ScriptedMethod[]? Scripts { get; init; }

    /// <summary>What to read study.yaml with to get the study that ran.</summary>
    [JsonIgnore]
    public StudyOverrides Overrides => new(StopsAtPrecision ? null : Replications, Seed);

    public static Manifest Of(Study study, int shards, int numericsVersion = Simulator.NumericsVersion)
    {
        var (most, stops) = (study.Replications.Maximum, study.Replications.StopsAtPrecision);
        var manifest = new Manifest(
            OurFormat, CurrentFormat, CurrentProgram, numericsVersion, study.Name, study.Seed, study.Levels[0],
            study.Cells.Count, most, stops, shards, Fingerprint: "")
        {
            Scripts = ScriptedMethod.Of(study) is [_, ..] scripts ? scripts : null,
        };
        return manifest with
        {
            Fingerprint = manifest.FingerprintWith(study.Source),
            Measures = study.Measures.Count > 0 ? string.Join(',', study.Measures.Select(one => one.Name)) : null,
        };
    }

    public static Manifest Read(FolderLayout layout) => Find(layout) ?? throw new InputException(
        !Directory.Exists(layout.Root)
            ? $"{layout.Root}: there is no such folder. Give the folder that `simfarm run` wrote."
        : Directory.Exists(layout.Locks)
            ? $"{layout.Manifest} is missing or damaged. Running the study again restores it."
        : $"{layout.Root} is not a SimFarm results folder: it has no manifest.json of ours.");

    /// <summary>Null if there is none, or it is damaged or another program's.</summary>
    public static Manifest? Find(FolderLayout layout)
    {
        if (!File.Exists(layout.Manifest))
        {
            return null;
        }

        try
        {
            using var document = JsonDocument.Parse(File.ReadAllText(layout.Manifest));
            var root = document.RootElement;
            if (root.GetProperty("format").GetString() != OurFormat)
            {
                return null;
            }

            var version = root.GetProperty("format_version").GetInt32();
            if (version > CurrentFormat)
            {
                throw new InputException(
                    $"{layout.Root} has results format {version}, and SimFarm {CurrentProgram} knows formats "
                    + $"up to {CurrentFormat}. Install a newer SimFarm.");
            }

            return root.Deserialize(ManifestJson.Default.Manifest) is { Shards: > 0, Fingerprint: var name } manifest
                && name.All(char.IsAsciiHexDigit) ? manifest : null;
        }
        catch (Exception error)
            when (error is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            return null;
        }
    }

    /// <summary>Whether this is the text of the study that ran.</summary>
    public bool IsOf(string studyText) => FingerprintWith(studyText) == Fingerprint;

    public void Write(FolderLayout layout) =>
        AtomicFile.WriteText(layout.Manifest, JsonSerializer.Serialize(this, ManifestJson.Default.Manifest) + "\n");

    private string FingerprintWith(string studyText)
    {
        var key = StreamKey.Of(studyText).With($"{Seed} {Replications} {StopsAtPrecision} {NumericsVersion}");
        return $"{(Scripts ?? []).Aggregate(key, (all, one) => all.With($"{one.Name} {one.Version}")).High:x16}";
    }
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    WriteIndented = true,
    NewLine = "\n",
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(Manifest))]
internal sealed partial class ManifestJson : JsonSerializerContext;
