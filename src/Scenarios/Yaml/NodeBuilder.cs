using SimFarm.Scenarios.Text;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace SimFarm.Scenarios.Yaml;

/// <summary>Builds nodes from the parser's events, within the limits on nesting and on alias expansion.</summary>
internal sealed class NodeBuilder
{
    private readonly string source;
    private readonly string plainSource;
    private readonly string fileName;
    private readonly Parser parser;
    private readonly Dictionary<AnchorName, (Node Node, int Height)> anchors = [];
    private long values;
    private int deepest;

    private NodeBuilder(string source, string fileName)
    {
        this.source = source;
        this.fileName = fileName;
        plainSource = ListArguments.Hide(Typography.Plain(source));
        parser = new Parser(new StringReader(plainSource));
    }

    /// <summary>Null if the text holds nothing but comments.</summary>
    public static Node? Build(string source, string fileName)
    {
        var builder = new NodeBuilder(source, fileName);
        try
        {
            return builder.ReadStream();
        }
        catch (YamlException e)
        {
            throw SyntaxAdvice.Explain(builder.plainSource, builder.PlaceOf(e.Start), e.Message);
        }
        catch (Exception e) when (e is InvalidOperationException or ArgumentException or OverflowException)
        {
            // YamlDotNet's scanner reports a few faults, such as some unclosed brackets, with these and without a
            // position.
            Place place = builder.PlaceOf(builder.parser.Current?.End ?? Mark.Empty);
            throw SyntaxAdvice.Explain(builder.plainSource, place, "a bracket or quotation mark may be left open.");
        }
    }

    private Node? ReadStream()
    {
        Node? root = null;
        parser.Consume<StreamStart>();
        while (parser.TryConsume<DocumentStart>(out _))
        {
            Node node = Read(depth: 0);
            parser.Consume<DocumentEnd>();
            if (!node.IsEmpty)
            {
                root = root is null
                    ? node
                    : throw node.Error("a second document starts here, after '---'. Give each its own file.");
            }
        }

        return root;
    }

    private Node Read(int depth)
    {
        ParsingEvent start = parser.Consume<ParsingEvent>();
        Place place = PlaceOf(start.Start);
        if (start is AnchorAlias alias)
        {
            if (!anchors.TryGetValue(alias.Value, out (Node Node, int Height) anchored))
            {
                throw place.Error($"no earlier value has the anchor {$"&{alias.Value}".Quoted()}.");
            }

            Count(anchored.Node.Size, depth + anchored.Height, place);
            return anchored.Node;
        }

        int deepestOutside = deepest;
        deepest = 0;
        Count(1, depth, place);
        Node node = start switch
        {
            Scalar scalar => ReadScalar(scalar, place),
            SequenceStart list => ReadList(list, place, depth),
            MappingStart map => ReadMap(map, place, depth),
            _ => throw place.Error("a value is missing here."),
        };
        if (start is NodeEvent { Anchor.IsEmpty: false } named)
        {
            anchors[named.Anchor] = (node, deepest - depth);
        }

        deepest = Math.Max(deepest, deepestOutside);
        return node;
    }

    private void Count(long size, int depth, Place place)
    {
        deepest = Math.Max(deepest, depth);
        if (depth > Limits.YamlDepth)
        {
            throw place.Error($"lists and mappings are nested deeper than the limit of {Limits.YamlDepth}.");
        }

        if ((values += size) > Limits.YamlValues)
        {
            throw place.Error(
                $"with its aliases expanded, the file has more than the limit of {Limits.YamlValues:N0} values.");
        }
    }

    private ScalarNode ReadScalar(Scalar scalar, Place place)
    {
        bool plain = scalar.Style == ScalarStyle.Plain;
        string text = scalar.Value.Trim();
        if (plain && text is ['“' or '„' or '‘', .., '”' or '“' or '’'])
        {
            (text, plain) = (text[1..^1], false);
        }

        if (text.Contains(DecodedText.Unreadable))
        {
            throw place.Error(DecodedText.UnreadableCause);
        }

        int from = (int)Math.Min(scalar.Start.Index, source.Length);
        int offset = plainSource.AsSpan(from, (int)Math.Clamp(scalar.End.Index - from, 0, source.Length - from))
            .IndexOf(text);
        return new ScalarNode(ListArguments.Reveal(text), place)
        {
            IsBare = plain && offset == 0,
            Verbatim = offset < 0 || ReferenceEquals(source, plainSource)
                ? ListArguments.Reveal(text)
                : source.Substring(from + offset, text.Length),
        };
    }

    private ListNode ReadList(SequenceStart start, Place place, int depth)
    {
        var items = new List<Node>();
        while (!parser.TryConsume<SequenceEnd>(out _))
        {
            items.Add(Read(depth + 1));
        }

        bool wasFlow = start.Style == SequenceStyle.Flow || items.Exists(Commas.EndsACall);
        return new ListNode(wasFlow ? Commas.Rejoin(items) : items, place);
    }

    private MapNode ReadMap(MappingStart start, Place place, int depth)
    {
        var entries = new List<MapEntry>();
        while (!parser.TryConsume<MappingEnd>(out _))
        {
            Node key = Read(depth + 1);
            entries.Add(
                new MapEntry(key as ScalarNode ?? throw key.Error("a key must be a plain name."), Read(depth + 1)));
        }

        bool wasFlow = start.Style == MappingStyle.Flow || entries.Exists(entry => Commas.EndsACall(entry.Key));
        entries = wasFlow ? Commas.Rejoin(entries) : entries;
        var seen = new Dictionary<string, Place>();
        foreach ((ScalarNode key, _) in entries)
        {
            if (!seen.TryAdd(key.Text, key.Place))
            {
                throw key.Error($"{key.Text.Quoted()} is given twice; the first is on line {seen[key.Text].Line}.");
            }
        }

        // A merge key, <<: *anchor, supplies the entries that the mapping does not give itself.
        if (entries.FindIndex(entry => entry.Key.Text == "<<") is >= 0 and int merge)
        {
            IEnumerable<MapEntry> inherited = entries[merge].Value.OneOrMany()
                .SelectMany(map => map.AsMap("'<<'").Entries);
            entries.RemoveAt(merge);
            entries.InsertRange(merge, [.. inherited.Where(entry => seen.TryAdd(entry.Key.Text, entry.Key.Place))]);
        }

        return new MapNode(entries, place);
    }

    private Place PlaceOf(Mark mark) => new(fileName, (int)mark.Line, (int)mark.Column);
}
