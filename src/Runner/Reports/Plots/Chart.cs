namespace SimFarm.SimRunner.Reports.Plots;

/// <summary>One value: a grid of panels over a shared legend. <see cref="ChartLayout"/> arranges it.</summary>
internal sealed record Chart(string Title, IReadOnlyList<Panel> Panels)
{
    /// <summary>Panels per row.</summary>
    public int Columns { get; init; } = 2;

    /// <summary>In pixels, axes included. Long titles and labels add to it.</summary>
    public double PanelHeight { get; init; } = 300;
}

internal sealed record Panel(string Title, Scale X, Scale Y, IReadOnlyList<Layer> Layers);

/// <summary>An axis. Its range follows the layers, unless it is given a minimum.</summary>
internal sealed record Scale(string Title)
{
    public bool Logarithmic { get; init; }

    public double? Minimum { get; init; }

    /// <summary>Values that the axis reaches even if no layer does, so that panels can share a range.</summary>
    public IReadOnlyList<double> Includes { get; init; } = [];

    /// <summary>Where the labels stand, in place of round numbers.</summary>
    public IReadOnlyList<double>? Ticks { get; init; }

    /// <summary>Labels for the positions 0, 1, 2 and so on, which run left to right or top to bottom.</summary>
    public IReadOnlyList<string>? Categories { get; init; }

    /// <summary>Logarithmic if the finite values are positive, and span more than the given factor.</summary>
    public static Scale For(string title, IEnumerable<double> values, double widestLinear)
    {
        double[] finite = [.. values.Where(double.IsFinite).DefaultIfEmpty()];
        return new(title) { Logarithmic = finite.Min() > 0 && finite.Max() > widestLinear * finite.Min() };
    }
}
