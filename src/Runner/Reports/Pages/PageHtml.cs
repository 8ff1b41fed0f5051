using System.Xml.Linq;
using SimFarm.SimRunner.Formatting;
using SimFarm.SimRunner.Reports.Plots;
using SimFarm.SimRunner.Reports.Tables;

namespace SimFarm.SimRunner.Reports.Pages;

/// <summary>
/// Renders a page as one HTML file that needs nothing beside it. The markup is built as a tree,
/// so no name can become markup.
/// </summary>
internal sealed class PageHtml
{
    private int charts;

    private PageHtml()
    {
    }

    public static string Render(Page page)
    {
        var html = new PageHtml();
        var sections = page.Sections.Where(section => section.Items.Count > 0).Index().ToList();
        var links = sections.Select(entry =>
            Html.Element("a", new XAttribute("href", $"#section-{entry.Index}"), entry.Item.Heading));
        var body = Html.Element("main", sections.Select(entry => Html.Element(
            "section",
            new XAttribute("id", $"section-{entry.Index}"),
            Html.Element("h2", entry.Item.Heading),
            entry.Item.Items.Select(html.Element))));

        return $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy"
              content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
            {Markup(Html.Element("title", page.Title))}
            <style>
            {Asset("page.css")}</style>
            </head>
            <body>
            {Markup(Html.Element("header", Html.Element("h1", page.Title), Html.Element("p", page.Subtitle)))}
            {Markup(Html.Element("nav", links))}
            {Markup(body)}
            <script>
            {Asset("page.js")}</script>
            </body>
            </html>

            """;
    }

    private static string Markup(XElement element) => element.ToString(SaveOptions.DisableFormatting);

    private static string Asset(string name)
    {
        using var reader =
            new StreamReader(typeof(PageHtml).Assembly.GetManifestResourceStream(typeof(PageHtml), name)!);
        return reader.ReadToEnd();
    }

    private static XElement Button(string action, string label, params object[] more) =>
        Html.Element("button", Html.Class(action), more, label);

    private XElement Element(PageItem item) => item switch
    {
        PageItem.Paragraph paragraph => Html.Element("p", paragraph.Text),
        PageItem.Subheading heading => Html.Element("h3", heading.Text),
        PageItem.Bullets bullets => Html.Element("ul", bullets.Items.Select(item => Html.Element("li", item))),
        PageItem.Facts facts => Html.Element(
            "dl", facts.Items.Select(fact => new[] { Html.Element("dt", fact.Name), Html.Element("dd", fact.Value) })),
        PageItem.Quotation quotation =>
            Html.Element("blockquote", Html.Element("p", quotation.Text), Button("copy", "Copy")),
        PageItem.Listing listing => Html.Element(
            "details",
            Html.Element("summary", listing.Title),
            Html.Element(
                "pre", listing.Text.ReplaceLineEndings("\n").Split('\n')
                    .Select(line => new object[] { line, new XText("\n") }))),
        PageItem.Folded folded => Html.Element("details", Html.Element("summary", folded.Title), Element(folded.Item)),
        PageItem.Tabular tabular => HtmlTable.Element(tabular.Table),
        PageItem.Plot plot => PlotWithCaption(plot),
        PageItem.Choice { Options: [var only] } => Element(only.Item),
        PageItem.Choice choice => Menu(choice),
        _ => throw new ArgumentOutOfRangeException(nameof(item)),
    };

    private XElement PlotWithCaption(PageItem.Plot plot) => Html.Element(
        "figure",
        ChartSvg.Draw(plot.Chart, $"chart{++charts}"),
        Html.Element(
            "figcaption",
            Html.Element("span", Html.Element("b", $"{plot.Chart.Title}. "), plot.Caption),
            Button("save", "Save SVG", new XAttribute("data-name", Wording.FileName(plot.Chart.Title) + ".svg"))));

    private XElement Menu(PageItem.Choice choice) => Html.Element(
        "div",
        Html.Class("choice"),
        Html.Element(
            "label",
            "Show ",
            Html.Element("select", choice.Options.Select(option => Html.Element("option", option.Name)))),
        choice.Options.Select((option, index) =>
            Html.Element("div", index > 0 ? new XAttribute("hidden", "") : null, Element(option.Item))));
}
