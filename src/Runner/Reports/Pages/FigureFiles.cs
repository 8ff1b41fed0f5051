using System.Text;
using System.Xml.Linq;
using SimFarm.Scenarios;
using SimFarm.SimRunner.Files;
using SimFarm.SimRunner.Formatting;
using SimFarm.SimRunner.Reports.Drawing;
using SimFarm.SimRunner.Reports.Plots;

namespace SimFarm.SimRunner.Reports.Pages;

/// <summary>Saves the plots of a page for a manuscript.</summary>
/// <param name="Formats">Extensions, from <see cref="AllFormats"/>.</param>
/// <param name="Millimetres">The width of each figure.</param>
internal sealed record FigureFiles(string Folder, IReadOnlyList<string> Formats, double Millimetres)
{
    public const string Captions = "captions.txt";

    // This sets the labels at 7.7 points and the titles at 8.4, whatever the width.
    private const double PixelsPerMillimetre = 4.05;

    // Narrower figures have no room for two panels side by side.
    private const double NarrowestGrid = 140;

    // Three rows of two fill a page.
    private const int MostPanels = 6;

    public static IReadOnlyList<string> AllFormats { get; } = ["pdf", "png", "svg"];

    /// <returns>The files' paths, with that of the captions last. None if the page has no plot.</returns>
    public List<string> Save(Page page, int threads)
    {
        if (Formats.Contains("png") && !PngCanvas.IsAvailable)
        {
            throw new FailureException(
                "PNG figures need OpenSSL (libssl). Install it, or add --figure-formats pdf,svg.");
        }

        var names = new FileNames();
        var figures = page.Plots.SelectMany(Figures)
            .Select(figure => (Name: names.Take(figure.Chart.Title), Plot: figure)).ToList();
        if (figures.Count == 0)
        {
            return [];
        }

        SharedAccess.CreateTopFolder(Path.GetFullPath(Folder));
        List<string> paths =
            [.. figures.SelectOn(threads, figure => Save(figure.Plot.Chart, figure.Name)).SelectMany(saved => saved)];
        paths.Add(Path.Combine(Folder, Captions));
        AtomicFile.WriteText(Path.GetFullPath(paths[^1]), string.Join('\n', figures.Select(
            figure => $"{figure.Name}\n{Wording.Printable($"{figure.Plot.Chart.Title}. {figure.Plot.Caption}")}\n")));
        return paths;
    }

    /// <summary>What tells a panel from the others of its chart: its title, or else those of its axes too.</summary>
    private static string Subject(Panel panel, IReadOnlyList<Panel> all)
    {
        Func<Panel, string>[] axes = all.DistinctBy(one => one.Title).Count() == all.Count
            ? []
            : [one => one.Y.Title, one => one.X.Title];
        return Wording.Joined(", ", axes.Where(title => all.DistinctBy(title).Count() > 1).Select(title => title(panel))
            .Append(panel.Title));
    }

    private IEnumerable<PageItem.Plot> Figures(PageItem.Plot plot) =>
        from panels in plot.Chart.Panels.Chunk(Millimetres < NarrowestGrid ? 1 : MostPanels)
        let subject = panels.Length == 1 ? Subject(panels[0], plot.Chart.Panels) : ""
        let title = subject.Length > 0 ? $"{plot.Chart.Title}: {subject}" : plot.Chart.Title
        select plot with { Chart = plot.Chart with { Title = title, Panels = panels } };

    private List<string> Save(Chart chart, string name)
    {
        Picture picture = ChartLayout.Whole(chart, PixelsPerMillimetre * Millimetres);
        List<string> paths = [];
        foreach (string format in Formats)
        {
            paths.Add(Path.Combine(Folder, $"{name}.{format}"));
            AtomicFile.Write(Path.GetFullPath(paths[^1]), file => Write(picture, format, file));
        }

        return paths;
    }

    private void Write(Picture picture, string format, Stream file)
    {
        switch (format)
        {
            case "pdf":
                PdfCanvas.Write(picture, Millimetres, file);
                break;
            case "png":
                PngCanvas.Write(picture, Millimetres, file);
                break;
            default:
                XElement svg = SvgCanvas.Render(picture, "figure", Millimetres);
                file.Write(Encoding.UTF8.GetBytes(svg.ToString(SaveOptions.DisableFormatting) + "\n"));
                break;
        }
    }
}
