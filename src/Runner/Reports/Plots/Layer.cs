namespace SimFarm.SimRunner.Reports.Plots;

internal readonly record struct Point(double X, double Y);

/// <param name="Depth">From 0 for the lightest shade to 1 for the darkest.</param>
internal sealed record Tile(int Column, int Row, string Text, double Depth);

internal enum Orientation
{
    Horizontal,
    Vertical,
}

/// <summary>Something drawn in a panel. Points that are not finite are left out, and break a line.</summary>
internal abstract record Layer
{
    /// <summary>The legend has one entry for each distinct text.</summary>
    public string? Legend { get; init; }

    /// <summary>Picks the colour, marker and dashes, from 0; null is the grey of data and guides.</summary>
    public int? Series { get; init; }

    /// <summary>A curve through the points, or with <see cref="Steps"/> a right-continuous step function.</summary>
    public sealed record Line(IReadOnlyList<Point> Points) : Layer
    {
        public bool Steps { get; init; }

        /// <summary>In short dashes, whatever its series.</summary>
        public bool Dashed { get; init; }

        /// <summary>Without dashes, whatever its series.</summary>
        public bool Solid { get; init; }

        public double Thickness { get; init; } = 1.6;
    }

    public sealed record Markers(IReadOnlyList<Point> Points) : Layer
    {
        public double Size { get; init; } = 3;
    }

    /// <summary>Separate strokes: error bars, intervals, the bars of a box plot.</summary>
    public sealed record Segments(IReadOnlyList<(Point From, Point To)> Strokes) : Layer
    {
        public double Thickness { get; init; } = 1.2;
    }

    /// <summary>The shaded area between two curves.</summary>
    public sealed record Area(IReadOnlyList<Point> Lower, IReadOnlyList<Point> Upper) : Layer;

    /// <summary>A dashed line across the whole panel.</summary>
    public sealed record Rule(Orientation Orientation, double At) : Layer;

    /// <summary>A shaded strip across the whole panel.</summary>
    public sealed record Strip(Orientation Orientation, double From, double To) : Layer;

    /// <summary>A heat map over two axes of categories, with what its extreme shades stand for.</summary>
    public sealed record Tiles(IReadOnlyList<Tile> Items, string Lightest, string Darkest) : Layer;
}
