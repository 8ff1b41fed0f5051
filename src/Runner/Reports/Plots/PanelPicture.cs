using OxyPlot;
using OxyPlot.Axes;
using SimFarm.SimRunner.Reports.Drawing;

namespace SimFarm.SimRunner.Reports.Plots;

/// <summary>A panel at a given width, and as high as its title and labels need.</summary>
internal sealed class PanelPicture
{
    /// <summary>In pixels. A phone shows it at nearly its full size.</summary>
    public const double UsualWidth = 400;

    private const double TitleSize = 12, AxesHeight = 75;
    private const int MostTitleLines = 3;

    private readonly PlotModel model;
    private readonly Layer.Tiles? tiles;

    /// <param name="height">At the usual width, with one line for each label.</param>
    public PanelPicture(Panel panel, double width, double height)
    {
        tiles = panel.Layers.OfType<Layer.Tiles>().FirstOrDefault();
        CategoryLabels? down = panel.Y.Categories is { } rows ? CategoryLabels.Down(rows, width) : null;
        double across = width - (down?.Depth ?? 30) - 50;
        CategoryLabels? along = panel.X.Categories is { } columns ? CategoryLabels.Along(columns, across) : null;
        height = down is null ? height * Math.Min(1, width / UsualWidth) : Math.Max(height, AxesHeight + down.Length);
        string title = Lettering.Wrap(PanelAxes.Literal(panel.Title), TitleSize, width - 20, MostTitleLines);
        double key = tiles is null ? 0 : HeatMap.KeyHeight;
        model = new PlotModel
        {
            Title = title.Length > 0 ? title : null,
            TitleFontSize = TitleSize,
            TitlePadding = 4,
            TitleFontWeight = FontWeights.Normal,
            TitleHorizontalAlignment = TitleHorizontalAlignment.CenteredWithinView,
            ClipTitle = false,
            TextColor = Palette.Ink,
            PlotAreaBorderColor = tiles is null ? Palette.Guide : OxyColors.Undefined,
            Padding = new OxyThickness(4, 8, 12, 4 + key),
        };
        List<Point> extent = [.. panel.Layers.SelectMany(PanelModel.Extent)];
        Axis[] axes =
        [
            PanelAxes.Build(panel.X, Orientation.Horizontal, extent.Select(point => point.X), along, across),
            PanelAxes.Build(panel.Y, Orientation.Vertical, extent.Select(point => point.Y), down, height - AxesHeight),
        ];
        Array.ForEach(axes, model.Axes.Add);
        PanelModel.AddLayers(model, panel.Layers.Where(layer => layer is not Layer.Tiles));
        Height = Math.Ceiling(
            height + key + (along?.Depth - CategoryLabels.Line ?? 0)
            + (title.Count(letter => letter == '\n') * Lettering.LineHeight * TitleSize));
    }

    public double Height { get; }

    /// <summary>Known once the panel has been drawn.</summary>
    public double LeftMargin
    {
        get => model.ActualPlotMargins.Left;
        set => model.PlotMargins = new OxyThickness(value, double.NaN, 0, double.NaN);
    }

    public void Draw(Canvas canvas, OxyRect area)
    {
        ((IPlotModel)model).Update(true);
        ((IPlotModel)model).Render(canvas, area);
        if (model.GetLastPlotException() is { } failure)
        {
            throw new InvalidOperationException("A plot could not be drawn.", failure);
        }

        if (tiles is not null)
        {
            HeatMap.Draw(canvas, tiles, model.Axes[0], model.Axes[1], area);
        }
    }
}
