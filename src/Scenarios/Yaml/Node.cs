namespace SimFarm.Scenarios.Yaml;

/// <summary>A YAML value and where it was written. An alias shares the node of its anchor.</summary>
internal abstract class Node(Place place)
{
    public Place Place => place;

    /// <summary>The number of values in here, with aliases expanded.</summary>
    public abstract long Size { get; }

    public virtual bool IsEmpty => false;

    public InputException Error(string cause) => place.Error(cause);
}

internal sealed class ScalarNode(string text, Place place) : Node(place)
{
    /// <summary>With dashes and spaces made plain.</summary>
    public string Text { get; } = text;

    /// <summary>As typed, for names and paths.</summary>
    public string Verbatim { get; init; } = text;

    /// <summary>
    /// Whether the text stands unquoted on one line, so that an offset into it is an offset in columns.
    /// </summary>
    public bool IsBare { get; init; }

    public override long Size => 1;

    public override bool IsEmpty => Text.Length == 0 || (IsBare && Text is "~" or "null" or "Null" or "NULL");

    public ScalarNode Slice(int start, int end)
    {
        string part = Text[start..end].TrimStart();
        Place where = IsBare ? Place with { Column = Place.Column + end - part.Length } : Place;
        return new ScalarNode(part.TrimEnd(), where) { IsBare = IsBare };
    }
}

internal sealed class ListNode(IReadOnlyList<Node> items, Place place) : Node(place)
{
    public IReadOnlyList<Node> Items => items;

    public override long Size { get; } = 1 + items.Sum(item => item.Size);
}

internal readonly record struct MapEntry(ScalarNode Key, Node Value);

internal sealed class MapNode(IReadOnlyList<MapEntry> entries, Place place) : Node(place)
{
    public IReadOnlyList<MapEntry> Entries => entries;

    public override long Size { get; } = 1 + entries.Sum(entry => 1 + entry.Value.Size);
}
