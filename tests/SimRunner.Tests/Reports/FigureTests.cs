using System.Text;
using System.Xml.Linq;
using OfficeIMO.Drawing;
using OxyPlot;
using SimFarm.SimRunner.Reports.Drawing;
using SimFarm.SimRunner.Reports.Pages;
using SimFarm.SimRunner.Reports.Plots;
using SimFarm.SimRunner.Tests.Support;

namespace SimFarm.SimRunner.Tests.Reports;

public class FigureTests
{
    // Through the executable, since a native build could lose the font or what the libraries reach by reflection.
    [Fact]
    public void Figures_AreSavedInEveryFormat_AtTheWidthAskedFor()
    {
        using var folder = new Workspace();
        folder.Succeed("describe", "chen", "lambda=1", "beta=0.5,2", "--figures", "f", "--figure-width", "2.5in");
        string[] names = ["density", "distribution-function", "hazard", "survival"];
        Assert.Equal(
            [
                "captions.txt",
                .. names.SelectMany(_ => FigureFiles.AllFormats, (name, end) => $"shapes-of-chen-{name}.{end}"),
            ],
            Directory.GetFiles(folder.PathOf("f")).Select(Path.GetFileName).Order(StringComparer.Ordinal));

        string stem = folder.PathOf("f/shapes-of-chen-hazard"), pdf = File.ReadAllText(stem + ".pdf", Encoding.Latin1);
        Assert.Matches(@"/MediaBox\s*\[0 0 180 ", pdf);
        Assert.Contains("/FontFile2", pdf);
        Assert.Equal(2.5 * 600, System.Buffers.Binary.BinaryPrimitives.ReadInt32BigEndian(
            File.ReadAllBytes(stem + ".png").AsSpan(16)));
        var svg = XElement.Load(stem + ".svg");
        Assert.Equal("63.5mm", (string)svg.Attribute("width"));
        Assert.Contains("β = 0.5", svg.Value);
    }

    [Fact]
    public void Font_HasGreekLettersAndSubscripts()
    {
        OfficeTrueTypeFont font = OfficeTrueTypeFont.TryLoad(Lettering.ReadFont());
        string Outline(char letter) => string.Join(
            ' ', font.GetTextContours($"{letter}", 0, 0, 100).SelectMany(all => all).Select(p => (p.X, p.Y)));

        // The last is not in the font, and gives the box that any other missing letter would.
        Assert.Distinct("αβγλθσω₀₁₂−∞≥中".Select(Outline));
    }

    [Fact]
    public void Series_AndShades_StayApartInGrey()
    {
        int[] series = [.. Enumerable.Range(0, Palette.Size)];
        Assert.Distinct(series.Select(one => Palette.Marker(one)));
        Assert.Distinct(series.Select(one => string.Join(' ', Palette.Dashes(new Layer.Line([]) { Series = one }))));
        double[] greys = [.. series.Select(step => Grey(Palette.Depth(step / 6.0)))];
        Assert.All(greys.Zip(greys.Skip(1)), pair => Assert.True(pair.First - pair.Second > 25));

        static double Grey(OxyColor colour) => (0.299 * colour.R) + (0.587 * colour.G) + (0.114 * colour.B);
    }

    [Fact]
    public void Page_KeepsToItsSize_AndSharesTheRoomAmongItsMenus()
    {
        PageItem Menu(string name) => new PageItem.Choice(
            [.. Enumerable.Range(0, 64).Select(i => ($"{name}{i}", (PageItem)new PageItem.Paragraph(new('α', 5000))))]);
        var page = new Page("", "", [new("", [Menu("a"), Menu("b")])]);
        string empty = PageHtml.Render(page, 0), html = PageHtml.Render(page, 85_000);
        Assert.InRange(Encoding.UTF8.GetByteCount(html) - Encoding.UTF8.GetByteCount(empty), 80_000, 85_000);
        Assert.Contains(
            "<option>b0</option><option>b16</option><option>b32</option><option>b48</option></select>", html);
        Assert.Contains("has 4 of its 64 choices", html);
    }
}
