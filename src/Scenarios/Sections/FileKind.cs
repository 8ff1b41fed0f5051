using SimFarm.Scenarios.Yaml;

namespace SimFarm.Scenarios.Sections;

/// <summary>The three kinds of YAML file, with their top-level keys.</summary>
/// <param name="Mark">The key by which a file of this kind is recognised when it is given to the wrong command.</param>
internal sealed record FileKind(string Noun, string Command, string Mark, IReadOnlyList<string> Keys)
{
    public static readonly FileKind Study = new("a study file", "run", "censoring", [
        "name", "family", "fixed", "generate", "replications", "seed", "level", "theta", "censoring", "sweep",
        "priors", "methods", "targets", "losses", "intervals", "measures", "reference", "tables",
        .. ModelSection.Keys]);

    public static readonly FileKind Analysis = new("an analysis file", "fit", "data", [
        "name", "family", "fixed", "data", "seed", "level", "priors", "methods", "targets", "losses", "intervals",
        "censoring", "bootstrap", "cut", "sweep", .. ModelSection.Keys]);

    public static readonly FileKind Design =
        new("a plan file", "design", "design",
            ["name", "family", "fixed", "priors", "design", "censoring", "sweep", .. ModelSection.Keys]);

    public static IReadOnlyList<FileKind> All => [Study, Analysis, Design];

    /// <summary>For a command that takes a family from a file of any kind.</summary>
    public static IReadOnlyList<string> AnyKeys { get; } = [.. All.SelectMany(kind => kind.Keys).Distinct()];

    /// <summary>Reads a file or, if that fails, reviews it and throws all of its faults.</summary>
    public T Read<T>(YamlDocument document, Func<Fields, T> read, Action<Review> lookForMore)
    {
        CheckKind(document);
        try
        {
            return read(document.TopLevel(Keys, Noun));
        }
        catch (InputException first)
        {
            var review = new Review(this, document, first);
            lookForMore(review);
            throw review.Faults.ToException();
        }
    }

    private void CheckKind(YamlDocument document)
    {
        if (FindMark(document) is null)
        {
            foreach (FileKind other in All)
            {
                if (other.FindMark(document) is { } mark)
                {
                    throw mark.Error(
                        $"'{other.Mark}' makes this {other.Noun}, not {Noun}. Use 'simfarm {other.Command}'.");
                }
            }
        }
    }

    private ScalarNode? FindMark(YamlDocument document) =>
        document.Root.Entries.Select(entry => entry.Key).FirstOrDefault(key => key.Spells(Mark));
}
