using System.Xml.Linq;
using SimFarm.Scenarios;
using SimFarm.SimRunner.Files;
using SimFarm.SimRunner.Formatting;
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

    /// <returns>The files' paths.</returns>
    public static List<string> SavePlots(Page page, string folder)
    {
        var charts = page.Sections.SelectMany(section => section.Items).SelectMany(Charts)
            .GroupBy(chart => Wording.FileName(chart.Title));
        List<string> paths = [];
        foreach (var namesakes in charts)
        {
            foreach (var (index, chart) in namesakes.Index())
            {
                paths.Add(Path.Combine(folder, $"{namesakes.Key}{(index > 0 ? $"_{index + 1}" : "")}.svg"));
                Write(paths[^1], ChartSvg.Draw(chart, "chart").ToString(SaveOptions.DisableFormatting) + "\n");
            }
        }

        return paths;
    }

    private static void Write(string path, string text)
    {
        string full = Path.GetFullPath(path);
        SharedAccess.CreateTopFolder(Path.GetDirectoryName(full)!);
        AtomicFile.WriteText(full, text);
    }

    private static IEnumerable<Chart> Charts(PageItem item) => item switch
    {
        PageItem.Plot plot => [plot.Chart],
        PageItem.Choice choice => choice.Options.SelectMany(option => Charts(option.Item)),
        _ => [],
    };
}
