using System.Text;
using System.Xml.Linq;
using SimFarm.SimRunner.Formatting;
using SimFarm.SimRunner.Reports.Drawing;
using SimFarm.SimRunner.Reports.Plots;
using SimFarm.SimRunner.Reports.Tables;

namespace SimFarm.SimRunner.Reports.Pages;

/// <summary>
/// Renders a page as one HTML file that needs nothing beside it. The markup is built as a tree,
/// so no name can become markup.
/// </summary>
internal sealed class PageHtml
{
    // A browser opens a page of 10 MB at once, and it can be mailed. The rest is for the frame and the menus' notes.
    private const int MostBytes = 9_700_000;

    private readonly Dictionary<PageItem.Plot, string> fileNames = new(ReferenceEqualityComparer.Instance);
    private readonly List<PageMenu> menus = [];
    private long room;
    private int pictures;

    private PageHtml(Page page, int bytes)
    {
        room = bytes;
        var names = new FileNames();
        foreach (PageItem.Plot plot in page.Plots)
        {
            fileNames[plot] = names.Take(plot.Chart.Title) + ".svg";
        }
    }

    /// <param name="bytes">The room for the items. Where it runs out, the menus get fewer options.</param>
    public static string Render(Page page, int bytes = MostBytes)
    {
        var html = new PageHtml(page, bytes);
        var sections = page.Sections.Where(section => section.Items.Count > 0).Index().ToList();
        var links = sections.Select(entry =>
            Html.Element("a", new XAttribute("href", $"#section-{entry.Index}"), entry.Item.Heading));
        var body = Html.Element("main", sections.Select(entry => Html.Element(
            "section",
            new XAttribute("id", $"section-{entry.Index}"),
            Html.Element("h2", entry.Item.Heading),
            entry.Item.Items.Select(
                item => html.Place(item) ?? Html.Element("p", "This item is too large for the page.")))));
        html.FillMenus();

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

    /// <summary>Null if there is no room for it.</summary>
    private XElement? Place(PageItem item)
    {
        switch (item)
        {
            case PageItem.Choice { Options: [var only] }:
                return Place(only.Item);
            case PageItem.Choice choice:
                var menu = new PageMenu(choice);
                menus.Add(menu);
                menu.Grow(PlaceOption);
                return menu.Element;
            case PageItem.Folded folded:
                return Place(folded.Item) is { } inside
                    ? Html.Element("details", Html.Element("summary", folded.Title), inside)
                    : null;
            default:
                return Charge(Element(item));
        }
    }

    private XElement? PlaceOption(XElement label, PageItem item) => Charge(label) is null ? null : Place(item);

    private XElement? Charge(XElement element)
    {
        int bytes = Encoding.UTF8.GetByteCount(Markup(element)) + PageMenu.BytesAroundOption;
        if (bytes > room)
        {
            return null;
        }

        room -= bytes;
        return element;
    }

    /// <summary>In turns, so that the menus share the room.</summary>
    private void FillMenus()
    {
        while (menus.FindAll(menu => menu.CanGrow) is [_, ..] growing)
        {
            growing.ForEach(menu => menu.Grow(PlaceOption));
        }

        menus.ForEach(menu => menu.Finish());
    }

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
        PageItem.Tabular tabular => HtmlTable.Element(tabular.Table),
        PageItem.Plot plot => PlotWithCaption(plot),
        PageItem.ErrorSwitch errors => Html.Element(
            "label",
            Html.Class("errors"),
            new XElement(
                "input", new XAttribute("type", "checkbox"), errors.IsOn ? new XAttribute("checked", "") : null),
            " Show Monte Carlo standard errors in brackets"),
        _ => throw new ArgumentOutOfRangeException(nameof(item)),
    };

    private XElement PlotWithCaption(PageItem.Plot plot)
    {
        var (panels, legend) = ChartLayout.Parts(plot.Chart, PanelPicture.UsualWidth);
        return Html.Element(
            "figure",
            new XAttribute("style", $"--columns: {Math.Clamp(panels.Count, 1, plot.Chart.Columns)}"),
            Html.Element("div", Html.Class("panels"), panels.ConvertAll(Svg)),
            Html.Element("div", Html.Class("legend"), legend.ConvertAll(Svg)),
            Html.Element(
                "figcaption",
                Html.Element("span", Html.Element("b", $"{plot.Chart.Title}. "), plot.Caption),
                Button("save", "Save SVG", new XAttribute("data-name", fileNames[plot]))));
    }

    private XElement Svg(Picture picture) => SvgCanvas.Render(picture, $"p{++pictures}");
}
