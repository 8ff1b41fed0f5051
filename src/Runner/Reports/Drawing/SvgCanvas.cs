using System.Globalization;
using System.Xml.Linq;
using OxyPlot;
using SimFarm.SimRunner.Formatting;

namespace SimFarm.SimRunner.Reports.Drawing;

/// <summary>SVG that stands alone as a file and can be set inline in a page. Its text stays text.</summary>
internal sealed class SvgCanvas : Canvas
{
    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    private readonly string id;
    private readonly XElement drawing =
        Element("g", [("fill", "none"), ("font-family", "Helvetica, Arial, sans-serif"), ("stroke-linejoin", "round")]);

    private readonly Dictionary<OxyRect, string> clipNames = [];
    private OxyRect? clip;
    private (OxyRect? Clip, XElement Element) group;

    private SvgCanvas(string id) => (this.id, group) = (id, (null, drawing));

    /// <param name="id">Starts every element id, so that the pictures of one page stay apart.</param>
    /// <param name="millimetres">The width on paper, if it has one.</param>
    public static XElement Render(Picture picture, string id, double? millimetres = null)
    {
        var canvas = new SvgCanvas(id);
        canvas.Box(new(0, 0, picture.Width, picture.Height), OxyColors.White);
        picture.Draw(canvas);
        string Length(double pixels) =>
            millimetres is { } width ? Text(pixels * width / picture.Width) + "mm" : Text(pixels);
        return Element(
            "svg",
            [
                ("width", Length(picture.Width)), ("height", Length(picture.Height)),
                ("viewBox", $"0 0 {Text(picture.Width)} {Text(picture.Height)}"), ("role", "img"),
            ],
            new XElement(Svg + "title", Wording.Printable(picture.Title)),
            canvas.drawing);
    }

    public override void Stroke(ScreenPoint[] points, OxyColor colour, double thickness, double[] dashes) => Add(
        "polyline",
        [
            ("points", Text(points)), .. Paint("stroke", colour), ("stroke-width", Text(thickness)),
            ("stroke-dasharray", dashes is [] ? null : string.Join(' ', dashes.Select(one => Text(one * thickness)))),
        ]);

    /// <summary>Only markers are ellipses, and those are round.</summary>
    public override void DrawEllipse(
        OxyRect rect, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode) => Add(
        "circle",
        [
            ("cx", Text(rect.Center.X)), ("cy", Text(rect.Center.Y)), ("r", Text((rect.Width + thickness) / 2)),
            .. Paint("fill", fill),
        ]);

    protected override void Fill(ScreenPoint[] corners, OxyColor colour) =>
        Add("polygon", [("points", Text(corners)), .. Paint("fill", colour)]);

    protected override void Write(Inscription text) => Add(
        "text",
        [
            ("transform", $"translate({Text([text.Anchor])}){(text.Angle == 0 ? "" : $"rotate({Text(text.Angle)})")}"),
            ("font-size", Text(text.Size)), .. Paint("fill", text.Colour),
            ("text-anchor", text.Lead switch { 0 => null, 1 => "end", _ => "middle" }),
        ],
        Wording.Printable(text.Text));

    protected override void SetClip(OxyRect clippingRectangle) => clip = clippingRectangle;

    protected override void ResetClip() => clip = null;

    // A tenth of a pixel is enough, and a big report has hundreds of thousands of coordinates.
    private static string Text(double number) => Math.Round(number, 1).ToString(CultureInfo.InvariantCulture);

    private static string Text(ScreenPoint[] points) =>
        string.Join(' ', points.Select(point => $"{Text(point.X)},{Text(point.Y)}"));

    private static (string, string?)[] Paint(string kind, OxyColor colour) =>
    [
        (kind, $"#{colour.R:x2}{colour.G:x2}{colour.B:x2}"),
        ($"{kind}-opacity", colour.A == 255 ? null : (colour.A / 255.0).ToString("F2", CultureInfo.InvariantCulture)),
    ];

    private static XElement Element(string name, (string Name, string? Value)[] attributes, params object?[] content) =>
        new(
            Svg + name,
            attributes.Where(one => one.Value is not null).Select(one => new XAttribute(one.Name, one.Value!)),
            content);

    /// <summary>Neighbours under the same clip share a group.</summary>
    private void Add(string name, (string, string?)[] attributes, string? text = null)
    {
        if (!Nullable.Equals(group.Clip, clip))
        {
            group = (clip, Element("g", [("clip-path", clip is { } box ? $"url(#{NameOf(box)})" : null)]));
            drawing.Add(group.Element);
        }

        group.Element.Add(Element(name, attributes, text));
    }

    private string NameOf(OxyRect box)
    {
        if (clipNames.TryAdd(box, $"{id}-{clipNames.Count}"))
        {
            drawing.Add(Element("clipPath", [("id", clipNames[box])], Element(
                "rect",
                [
                    ("x", Text(box.Left)), ("y", Text(box.Top)), ("width", Text(box.Width)),
                    ("height", Text(box.Height)),
                ])));
        }

        return clipNames[box];
    }
}
