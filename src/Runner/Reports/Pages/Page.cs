using SimFarm.SimRunner.Reports.Plots;
using SimFarm.SimRunner.Reports.Tables;

namespace SimFarm.SimRunner.Reports.Pages;

/// <summary>A report as plain data. All text is literal: <see cref="PageHtml"/> escapes it.</summary>
internal sealed record Page(string Title, string Subtitle, IReadOnlyList<Section> Sections);

/// <summary>A section without blocks is left out of the page.</summary>
internal sealed record Section(string Heading, IReadOnlyList<Block> Blocks);

internal abstract record Block
{
    public sealed record Paragraph(string Text) : Block;

    public sealed record Subheading(string Text) : Block;

    public sealed record Bullets(IReadOnlyList<string> Items) : Block;

    public sealed record Facts(IReadOnlyList<(string Name, string Value)> Items) : Block;

    /// <summary>Text meant to be pasted elsewhere, with a button that copies it.</summary>
    public sealed record Quotation(string Text) : Block;

    /// <summary>The text of a file, folded away under its title.</summary>
    public sealed record Listing(string Title, string Text) : Block;

    public sealed record Folded(string Title, Block Block) : Block;

    public sealed record Tabular(Table Table) : Block;

    /// <summary>A chart under its title, with a button that saves it as SVG.</summary>
    public sealed record Plot(Chart Chart, string Caption) : Block;

    /// <summary>One of several blocks at a time, picked from a menu.</summary>
    public sealed record Choice(IReadOnlyList<(string Name, Block Block)> Options) : Block;
}
