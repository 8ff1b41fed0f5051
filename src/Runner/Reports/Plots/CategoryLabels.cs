using SimFarm.SimRunner.Reports.Drawing;

namespace SimFarm.SimRunner.Reports.Plots;

/// <summary>The labels of an axis of categories, broken into lines or turned so that they keep apart.</summary>
internal sealed record CategoryLabels(string[] Texts, bool AreAcrossAxis)
{
    public const double Line = Lettering.LineHeight * PanelAxes.LabelSize;

    private const int MostLines = 3;

    // In pixels, for a label that is turned upright.
    private const double Tallest = 150;

    /// <summary>How far the labels reach out from the axis.</summary>
    public double Depth => Texts.Select(text => Lettering.Measure(text, PanelAxes.LabelSize))
        .Max(size => AreAcrossAxis ? size.Width : size.Height);

    /// <summary>The length that an upright axis needs.</summary>
    public double Length => Texts.Length * (4 + Texts.Max(text => Lettering.Measure(text, PanelAxes.LabelSize).Height));

    public static CategoryLabels Down(IReadOnlyList<string> names, double panelWidth) =>
        new(Wrapped(names, 0.36 * panelWidth, MostLines), true);

    public static CategoryLabels Along(IReadOnlyList<string> names, double axisLength)
    {
        double room = (axisLength / names.Count) - 3;
        bool FitsLevel(string name) =>
            name.Split(' ').All(word => Lettering.Width(word, PanelAxes.LabelSize) <= room)
            && Lettering.Wrap(name, PanelAxes.LabelSize, room, int.MaxValue).Split('\n').Length <= MostLines;
        return names.All(FitsLevel)
            ? new(Wrapped(names, room, MostLines), false)
            : new(Wrapped(names, room < 2 * Line ? 1.5 * Tallest : Tallest, Math.Max(1, (int)(room / Line))), true);
    }

    private static string[] Wrapped(IReadOnlyList<string> names, double width, int lines) =>
        [.. names.Select(name => Lettering.Wrap(PanelAxes.Literal(name), PanelAxes.LabelSize, width, lines))];
}
