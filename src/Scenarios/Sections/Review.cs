using System.Text.RegularExpressions;
using SimFarm.Estimators.Families;
using SimFarm.Estimators.Methods;
using SimFarm.Estimators.Models;
using SimFarm.Scenarios.Yaml;

namespace SimFarm.Scenarios.Sections;

/// <summary>
/// A second look at a file whose reading has failed, so that its other mistakes show in the same run. It gives each
/// part by itself to that part's own reader, and passes over those that rest on a faulty one.
/// </summary>
internal sealed partial class Review
{
    // Whatever has nothing to do with the family is read against this one, where the file's own is at fault.
    private const string StandIn = "exponential";

    private readonly FileKind kind;
    private readonly MapNode root;
    private readonly bool hasLostKeys;

    public Review(FileKind kind, YamlDocument document, InputException first)
    {
        (this.kind, Faults) = (kind, new FaultList(first));
        List<MapEntry> meant = [.. document.Root.Entries.OrderBy(entry => entry.Key.Find(kind.Keys) is null)
            .SelectMany(AsMeant).DistinctBy(entry => entry.Key.Text)];
        (root, hasLostKeys) = (new MapNode(meant, document.Root.Place), meant.Count < document.Root.Entries.Count);
        File = Open(root);
        Faults.FollowsOn = fault => (hasLostKeys && fault.IsOmission && fault.Place == root.Place)
            || (UnknownName().Match(fault.Message) is { Success: true } name
                && (Lacks("sweep") || MayBeKnown(name.Groups[1].Value)));
        Faults.Try(() => CommonSettings.ReadName(File["name"], document));
        Faults.Try<object>(() => CommonSettings.ReadSeed(File));
        Faults.Try(() => CommonSettings.ReadLevels(File, []));

        IEnumerable<MapEntry> AsMeant(MapEntry entry) =>
            (entry.Key.Find(kind.Keys) ?? entry.Key.Unknown("", kind.Keys).Correction) is { } key
                ? [entry with { Key = new(key, entry.Key.Place) }]
                : [];
    }

    public FaultList Faults { get; }

    /// <summary>With misspelt keys taken as they were meant, and without the unknown ones.</summary>
    public Fields File { get; }

    /// <summary>Whether a name might have had a value, but for a fault found already.</summary>
    public Predicate<string> MayBeKnown { get; set; } = _ => false;

    /// <summary>
    /// A model for reading plans and data. Null if the file has groups or the like, which they follow.
    /// </summary>
    public ModelSection? PlainModel => ModelSection.Keys.Any(key => File[key] is not null) || Lacks("groups")
        ? null
        : ModelSection.Read(Only("family", new ScalarNode(StandIn, root.Place)));

    /// <summary>Of the default targets, if `methods`, `priors` and `losses` have turned out to be sound.</summary>
    public IReadOnlyList<Estimator>? Estimators { get; private set; }

    /// <summary>Whether a key may be among those that could not be recognised.</summary>
    public bool Lacks(string key) => File[key] is null && hasLostKeys;

    /// <summary>Reads the whole file for its model, with slips in it taken as they were meant.</summary>
    public T? TryModel<T>(Func<Fields, T> read) where T : class => Faults.Try(root, node => read(Open(node)));

    /// <summary>Reads each item of a list by itself.</summary>
    /// <returns>What the sound ones gave.</returns>
    public List<T> Each<T>(Node? list, Func<Node, T> read) where T : class => list is null
        ? []
        : [.. (Faults.Try(() => list is ListNode { Items: [] } ? [] : list.AsItems("items", int.MaxValue)) ?? [])
            .Take(Limits.ListedItems).Select(item => Faults.Try(item, read)).OfType<T>()];

    /// <summary>`methods`, `priors`, `targets`, `losses` and `intervals`.</summary>
    /// <param name="model">Null if it is at fault.</param>
    public void CheckEstimators(Model? model, EstimatorContext context, IReadOnlyDictionary<string, double> scope)
    {
        Model any = model ?? Model.Of(FamilyCatalog.Find(StandIn)!);
        object Read(string key, Node value) => new EstimatorSection(Only(key, value), any, context).Bind(scope);
        object ReadItem(string key, Node item) => Read(key, new ListNode([item], item.Place));

        List<Node> methods = Each(Unpacked(File["methods"]), item =>
        {
            // Bounds and starts name the model's parameters.
            Node judged = model is null && item is MapNode { Entries: [{ Value: MapNode options } named] }
                && options.Entries.Any(option => option.Value is MapNode) ? named.Key : item;
            MethodSection.Read(new ListNode([judged], item.Place), any, context).ReadEach(one => one.Bind(scope));
            return judged;
        });
        Each(File["intervals"], item => ReadItem("intervals", item));
        Each(File["losses"], item => ReadItem("losses", item));
        if (model is null)
        {
            return;
        }

        Each(Unpacked(File["targets"]), item => ReadItem("targets", item));
        CheckPriors(context.ParameterNames, priors => Read("priors", priors));
        if (methods.Count > 0 && File["priors"] is null && !Lacks("priors"))
        {
            Faults.Try(() => Read("methods", new ListNode(methods, File["methods"]!.Place)));
        }

        var named = new MapNode(
            [.. root.Entries.Where(entry => entry.Key.Text is "methods" or "priors" or "losses")], root.Place);
        Estimators = hasLostKeys
            ? null
            : Faults.Try(() => new EstimatorSection(Open(named), model, context).Bind(scope));
    }

    /// <summary>Each prior by itself, and in it each parameter's with the others made flat.</summary>
    private void CheckPriors(IReadOnlyList<string> parameters, Func<Node, object> read)
    {
        bool IsOfParameter(MapEntry entry) => entry.Value is ScalarNode && entry.Key.Find(parameters) is not null;

        IEnumerable<Node> Variants(Node prior) =>
            prior is MapNode map && map.Entries.All(entry => entry.Value is ScalarNode)
                ? map.Entries.Where(IsOfParameter).Select(Node (kept) => new MapNode(
                    [.. map.Entries.Select(entry => entry == kept || !IsOfParameter(entry)
                        ? entry
                        : entry with { Value = new ScalarNode("flat", entry.Value.Place) })],
                    map.Place)).Prepend(prior)
                : [prior];

        IEnumerable<Node> alone = File["priors"] switch
        {
            null => [],
            MapNode all when !all.Entries.Any(IsOfParameter) =>
                from named in all.Entries
                from variant in Variants(named.Value)
                select new MapNode([named with { Value = variant }], all.Place),
            var unnamed => Variants(unnamed),
        };
        Each(new ListNode([.. alone.Take(Limits.ListedItems)], root.Place), read);
    }

    /// <summary>A mapping in a list may hold several items.</summary>
    private static Node? Unpacked(Node? list) => list is null or ScalarNode ? list : new ListNode(
        [.. list.OneOrMany().SelectMany(item => item is MapNode map
            ? map.Entries.Select(Node (entry) => new MapNode([entry], entry.Key.Place))
            : [item])],
        list.Place);

    private Fields Open(Node node) => Fields.Of(node, kind.Keys, kind.Noun, allowEmpty: true);

    private Fields Only(string key, Node value) => Open(new MapNode([new(new(key, value.Place), value)], root.Place));

    [GeneratedRegex("unknown name '([^']+)'")]
    private static partial Regex UnknownName();
}
