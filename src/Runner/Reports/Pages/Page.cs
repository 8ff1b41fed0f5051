using SimFarm.SimRunner.Reports.Plots;
using SimFarm.SimRunner.Reports.Tables;

namespace SimFarm.SimRunner.Reports.Pages;

/// <summary>A report as plain data. All text is literal: <see cref="PageHtml"/> escapes it.</summary>
internal sealed record Page(string Title, string Subtitle, IReadOnlyList<Section> Sections)
{
    /// <summary>In reading order, those in menus included.</summary>
    public IEnumerable<PageItem.Plot> Plots => Sections.SelectMany(section => section.Items).SelectMany(PlotsIn);

    private static IEnumerable<PageItem.Plot> PlotsIn(PageItem item) => item switch
    {
        PageItem.Plot plot => [plot],
        PageItem.Folded folded => PlotsIn(folded.Item),
        PageItem.Choice choice => choice.Options.SelectMany(option => PlotsIn(option.Item)),
        _ => [],
    };
}

/// <summary>A section without items is left out of the page.</summary>
internal sealed record Section(string Heading, IReadOnlyList<PageItem> Items);

internal abstract record PageItem
{
    public sealed record Paragraph(string Text) : PageItem;

    public sealed record Subheading(string Text) : PageItem;

    public sealed record Bullets(IReadOnlyList<string> Items) : PageItem;

    public sealed record Facts(IReadOnlyList<(string Name, string Value)> Items) : PageItem;

    /// <summary>Text meant to be pasted elsewhere, with a button that copies it.</summary>
    public sealed record Quotation(string Text) : PageItem;

    /// <summary>The text of a file, folded away under its title.</summary>
    public sealed record Listing(string Title, string Text) : PageItem;

    public sealed record Folded(string Title, PageItem Item) : PageItem;

    public sealed record Tabular(Table Table) : PageItem;

    /// <summary>Shows or hides the brackets in the tables of its section.</summary>
    public sealed record ErrorSwitch(bool IsOn) : PageItem;

    /// <summary>A chart under its title, with a button that saves it as SVG.</summary>
    public sealed record Plot(Chart Chart, string Caption) : PageItem;

    /// <summary>One of several items at a time, picked from a menu.</summary>
    public sealed record Choice(IReadOnlyList<(string Name, PageItem Item)> Options) : PageItem;
}
