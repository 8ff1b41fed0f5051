using SimFarm.Estimators.Methods;
using SimFarm.Scenarios;
using SimFarm.Scenarios.Studies;

namespace SimFarm.SimRunner.Storage;

/// <summary>The study that made a folder's results, which study.yaml is only while nobody has edited it.</summary>
internal sealed class StudyOnRecord(FolderLayout layout, Manifest manifest)
{
    /// <summary>The file that has the text that ran, or null if there is none.</summary>
    public string? Path { get; } = Array.Find([layout.Study, layout.StudyCopy], path => Ran(path, manifest));

    public bool WasEdited => Path != layout.Study && File.Exists(layout.Study);

    public string? Text => Path is null ? null : File.ReadAllText(Path);

    /// <summary>A script's functions are stand-ins for the version that ran, whatever scripts are at hand.</summary>
    /// <exception cref="InputException">Its text is lost, or this program cannot read it.</exception>
    public Study Read(MethodCatalog? methods, int threads) => ReadWith(
        manifest.Scripts is { } scripts
            ? new([.. scripts.Select(one => one.ToStandIn())
                .UnionBy((methods ?? MethodCatalog.BuiltIn).All, one => one.Name)])
            : methods,
        threads);

    /// <summary>With these very methods, so that it can run.</summary>
    public Study ReadWith(MethodCatalog? methods, int threads)
    {
        // The fingerprint covers the rest of the manifest.
        var study = StudyReader.Read(Path ?? throw Lost(), manifest.Overrides, methods, threads);
        return (study.Levels[0], study.Cells.Count) == (manifest.Level, manifest.Cells)
            ? study with { Name = manifest.Name }
            : throw new InputException(
                $"{layout.Manifest} has another level or number of cells than the study. Run the study again.");
    }

    private static bool Ran(string path, Manifest manifest)
    {
        if (!File.Exists(path))
        {
            return false;
        }

        // Version control may change the line ends on the way to another machine.
        var text = File.ReadAllText(path);
        return manifest.IsOf(text) || manifest.IsOf(text.ReplaceLineEndings("\n"))
            || manifest.IsOf(text.ReplaceLineEndings("\r\n"));
    }

    private InputException Lost() => new(
        (WasEdited
            ? $"{layout.Study} is not the study that ran: it, or manifest.json, was edited afterwards. "
            : $"{layout.Study} is missing. ")
        + "Put the original back, or run the study again into this folder, which keeps the stored work.");
}
