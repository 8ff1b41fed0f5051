using OxyPlot;
using OxyPlot.Axes;
using SimFarm.SimRunner.Reports.Drawing;

namespace SimFarm.SimRunner.Reports.Plots;

/// <summary>Draws tiles with their values, in shades that darken evenly, and a key to the shades.</summary>
internal static class HeatMap
{
    public const double KeyHeight = 20;

    private const double FontSize = 10, SwatchWidth = 12;
    private const int Swatches = 7;

    // From this depth on, white text has more contrast than dark text.
    private const double Dark = 0.55;

    public static void Draw(Canvas canvas, Layer.Tiles map, Axis x, Axis y, OxyRect area)
    {
        double width = Math.Abs(x.Scale), height = Math.Abs(y.Scale);
        foreach (Tile tile in map.Items)
        {
            double size = Math.Min(FontSize, (width - 2) / Lettering.Width(tile.Text, 1));
            ScreenPoint middle = x.Transform(tile.Column, tile.Row, y);
            canvas.Box(
                new(middle.X - (width / 2) + 0.5, middle.Y - (height / 2) + 0.5, width - 1, height - 1),
                Palette.Depth(tile.Depth));
            canvas.Label(
                middle, tile.Text, tile.Depth < Dark ? OxyColors.Black : OxyColors.White, size,
                HorizontalAlignment.Center);
        }

        double level = area.Bottom - (KeyHeight / 2) - 2;
        double right = area.Right - 12 - Lettering.Width(map.Darkest, FontSize),
            left = right - (Swatches * SwatchWidth);
        for (int i = 0; i < Swatches; i++)
        {
            canvas.Box(new(left + (i * SwatchWidth), level - 5, SwatchWidth, 10), Palette.Depth(i / (Swatches - 1.0)));
        }

        canvas.Label(new(left - 4, level), map.Lightest, Palette.Ink, FontSize, HorizontalAlignment.Right);
        canvas.Label(new(right + 4, level), map.Darkest, Palette.Ink, FontSize, HorizontalAlignment.Left);
    }
}
