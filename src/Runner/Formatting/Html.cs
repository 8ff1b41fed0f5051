using System.Collections;
using System.Xml.Linq;

namespace SimFarm.SimRunner.Formatting;

internal static class Html
{
    /// <summary>An element whose strings are text, never markup. It always gets an end tag, as HTML requires.</summary>
    public static XElement Element(string name, params object?[] content) => new(name, "", Printable(content));

    public static XAttribute Class(string name) => new("class", name);

    private static object? Printable(object? content) => content switch
    {
        string text => Wording.Printable(text),
        IEnumerable items => items.Cast<object?>().Select(Printable),
        _ => content,
    };
}
