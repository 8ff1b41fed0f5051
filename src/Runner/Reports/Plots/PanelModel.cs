using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Series;

namespace SimFarm.SimRunner.Reports.Plots;

/// <summary>Translates a panel's layers into OxyPlot's series and annotations.</summary>
internal static class PanelModel
{
    public static void AddLayers(PlotModel model, IEnumerable<Layer> layers)
    {
        foreach (Layer layer in layers)
        {
            if (layer is Layer.Rule or Layer.Strip)
            {
                model.Annotations.Add(Guide(layer));
            }
            else
            {
                model.Series.Add(Series(layer));
            }
        }
    }

    public static IEnumerable<Point> Extent(Layer layer) => layer switch
    {
        Layer.Line line => line.Points,
        Layer.Markers markers => markers.Points,
        Layer.Segments segments => segments.Strokes.SelectMany(stroke => new[] { stroke.From, stroke.To }),
        Layer.Area area => area.Lower.Concat(area.Upper),
        Layer.Rule rule => [Across(rule.Orientation, rule.At)],
        Layer.Strip strip => [Across(strip.Orientation, strip.From), Across(strip.Orientation, strip.To)],
        Layer.Tiles => [],
        _ => throw new ArgumentOutOfRangeException(nameof(layer)),
    };

    private static Point Across(Orientation orientation, double at) =>
        orientation == Orientation.Horizontal ? new Point(double.NaN, at) : new Point(at, double.NaN);

    private static Annotation Guide(Layer layer) => layer switch
    {
        Layer.Rule rule => new LineAnnotation
        {
            Type = rule.Orientation == Orientation.Horizontal
                ? LineAnnotationType.Horizontal
                : LineAnnotationType.Vertical,
            X = rule.At,
            Y = rule.At,
            Color = Palette.Colour(rule.Series),
            LineStyle = LineStyle.Dash,
            Layer = AnnotationLayer.BelowSeries,
        },
        Layer.Strip { Orientation: Orientation.Horizontal } strip => new RectangleAnnotation
        {
            MinimumY = strip.From,
            MaximumY = strip.To,
            Fill = Palette.Shade(strip.Series),
            Layer = AnnotationLayer.BelowSeries,
        },
        Layer.Strip strip => new RectangleAnnotation
        {
            MinimumX = strip.From,
            MaximumX = strip.To,
            Fill = Palette.Shade(strip.Series),
            Layer = AnnotationLayer.BelowSeries,
        },
        _ => throw new ArgumentOutOfRangeException(nameof(layer)),
    };

    private static LineSeries Series(Layer layer) => layer switch
    {
        Layer.Line line => new LineSeries
        {
            ItemsSource = Data(line.Steps ? Staircase(line.Points) : line.Points),
            Color = Palette.Colour(line.Series),
            StrokeThickness = line.Thickness,
            LineStyle = LineStyle.Solid,
            Dashes = Palette.Dashes(line),
            MinimumSegmentLength = 0.5,
        },
        Layer.Segments segments => new LineSeries
        {
            ItemsSource = Data(
                segments.Strokes.SelectMany(stroke => new[] { stroke.From, stroke.To, new(double.NaN, 0) })),
            Color = Palette.Colour(segments.Series),
            StrokeThickness = segments.Thickness,
            LineStyle = LineStyle.Solid,
        },
        Layer.Markers markers => new LineSeries
        {
            ItemsSource = Data(markers.Points),
            LineStyle = LineStyle.None,
            MarkerType = Palette.Marker(markers.Series),
            MarkerSize = markers.Size,
            MarkerFill = Palette.Colour(markers.Series),
            MarkerStroke = Palette.Colour(markers.Series),
        },
        Layer.Area area => Area(area),
        _ => throw new ArgumentOutOfRangeException(nameof(layer)),
    };

    private static AreaSeries Area(Layer.Area area)
    {
        var series = new AreaSeries { Fill = Palette.Shade(area.Series), StrokeThickness = 0 };
        series.Points.AddRange(Data(area.Lower).Where(point => point.IsDefined()));
        series.Points2.AddRange(Data(area.Upper).Where(point => point.IsDefined()));
        return series;
    }

    private static IEnumerable<Point> Staircase(IReadOnlyList<Point> points) =>
        points.Take(1)
            .Concat(points.Zip(points.Skip(1))
                .SelectMany(step => new[] { step.Second with { Y = step.First.Y }, step.Second }));

    private static List<DataPoint> Data(IEnumerable<Point> points) => [.. points.Select(
        point => double.IsFinite(point.X + point.Y) ? new DataPoint(point.X, point.Y) : DataPoint.Undefined)];
}
