using System.Xml.Linq;
using SimFarm.Scenarios;
using SimFarm.SimRunner.Files;
using SimFarm.SimRunner.Reports.Drawing;
using SimFarm.SimRunner.Reports.Plots;

namespace SimFarm.SimRunner.Reports.Pages;

internal static class PageFiles
{
    /// <summary>Refuses a name that is no page's, since a slip could replace data or results.</summary>
    public static void CheckName(string path)
    {
        if (Path.GetExtension(path).ToLowerInvariant() is not (".html" or ".htm") || Directory.Exists(path))
        {
            throw new InputException($"{path}: a report needs the name of a file that ends in .html.");
        }
    }

    public static void Save(Page page, string path) => Write(path, PageHtml.Render(page));

    /// <summary>Each chart whole, as SVG for a screen.</summary>
    /// <returns>The files' paths.</returns>
    public static List<string> SavePlots(Page page, string folder)
    {
        var names = new FileNames();
        List<string> paths = [];
        foreach (Chart chart in page.Plots.Select(plot => plot.Chart))
        {
            double width = Math.Min(chart.Panels.Count, chart.Columns) > 1 ? 960 : 720;
            paths.Add(Path.Combine(folder, names.Take(chart.Title) + ".svg"));
            XElement svg = SvgCanvas.Render(ChartLayout.Whole(chart, width), "chart");
            Write(paths[^1], svg.ToString(SaveOptions.DisableFormatting) + "\n");
        }

        return paths;
    }

    private static void Write(string path, string text)
    {
        string full = Path.GetFullPath(path);
        SharedAccess.CreateTopFolder(Path.GetDirectoryName(full)!);
        AtomicFile.WriteText(full, text);
    }
}
