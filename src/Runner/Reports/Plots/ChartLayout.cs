using OxyPlot;
using SimFarm.SimRunner.Reports.Drawing;

namespace SimFarm.SimRunner.Reports.Plots;

/// <summary>Places a chart's panels and its legend.</summary>
internal static class ChartLayout
{
    // In pixels. In a narrower panel the labels leave too little room for the data.
    private const double NarrowestPanel = 280;

    /// <summary>The panels in as many of the chart's columns as fit, over the legend.</summary>
    public static Picture Whole(Chart chart, double width)
    {
        int columns = Math.Max(1, Math.Min(Math.Min(chart.Columns, chart.Panels.Count), (int)(width / NarrowestPanel)));
        List<(PanelPicture Panel, OxyRect Area)> places = [];
        double top = 0, step = width / columns;
        foreach (PanelPicture[] row in chart.Panels.Select(one => new PanelPicture(one, step, chart.PanelHeight))
            .Chunk(columns))
        {
            double height = row.Max(panel => panel.Height);
            places.AddRange(row.Select((panel, column) => (panel, new OxyRect(column * step, top, step, height))));
            top += height;
        }

        if (places.Count > 1)
        {
            // A first drawing finds the room that each panel's labels need, so that the second can line the frames up.
            SvgCanvas.Render(new("", width, top, DrawPanels), "");
            double left = places.Max(place => place.Panel.LeftMargin);
            places.ForEach(place => place.Panel.LeftMargin = left);
        }

        List<(LegendEntry Entry, ScreenPoint Corner)> legend = [];
        foreach (List<LegendEntry> line in Lines(LegendEntry.Of(chart, width), width))
        {
            double left = (width - line.Sum(entry => entry.Width)) / 2;
            foreach (LegendEntry entry in line)
            {
                legend.Add((entry, new(left, top)));
                left += entry.Width;
            }

            top += line.Max(entry => entry.Height);
        }

        return new(chart.Title, width, top + 4, canvas =>
        {
            DrawPanels(canvas);
            legend.ForEach(place => place.Entry.Draw(canvas, place.Corner));
        });

        void DrawPanels(Canvas canvas) => places.ForEach(place => place.Panel.Draw(canvas, place.Area));
    }

    /// <summary>
    /// Each panel and each entry of the legend by itself, for a page to arrange as its screen allows.
    /// </summary>
    public static (List<Picture> Panels, List<Picture> Legend) Parts(Chart chart, double panelWidth) => (
        [
            .. from panel in chart.Panels
               let one = new PanelPicture(panel, panelWidth, chart.PanelHeight)
               select new Picture(
                   chart.Title, panelWidth, one.Height, canvas => one.Draw(canvas, new(0, 0, panelWidth, one.Height))),
        ],
        [
            .. LegendEntry.Of(chart, panelWidth).Select(
                entry => new Picture(entry.Name, entry.Width, entry.Height, canvas => entry.Draw(canvas, default))),
        ]);

    private static List<List<LegendEntry>> Lines(IEnumerable<LegendEntry> entries, double width)
    {
        List<List<LegendEntry>> lines = [];
        foreach (LegendEntry entry in entries)
        {
            if (lines.Count == 0 || lines[^1].Sum(one => one.Width) + entry.Width > width)
            {
                lines.Add([]);
            }

            lines[^1].Add(entry);
        }

        return lines;
    }
}
