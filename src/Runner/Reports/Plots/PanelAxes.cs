using System.Globalization;
using OxyPlot;
using OxyPlot.Axes;
using SimFarm.SimRunner.Formatting;

namespace SimFarm.SimRunner.Reports.Plots;

internal static class PanelAxes
{
    public const int LongestCategory = 44;

    // In pixels: the mean width of a character in the labels' font.
    private const double LabelCharacterWidth = 6.2;

    // Relative to the values. A narrower range is only rounding, and a double could not tell its ticks apart.
    private const double NarrowestRange = 1e-12;

    // Relative to the margin. Ticks are sums of steps, so the one at 0 is off by a rounding error far below this.
    private const double TickNoise = 1e-9;

    public static Axis Build(Scale scale, Orientation orientation, IEnumerable<double> values, double panelWidth)
    {
        Axis axis = scale.Categories is { } categories
            ? Categorical(categories, orientation, panelWidth)
            : Numeric(scale,
                [.. values.Concat(scale.Includes)
                    .Where(value => double.IsFinite(value) && (value > 0 || !scale.Logarithmic))]);
        axis.Position = orientation == Orientation.Horizontal ? AxisPosition.Bottom : AxisPosition.Left;
        axis.Title = Literal(scale.Title);
        axis.FontSize = 11;
        axis.TitleFontSize = 12;
        axis.AxisTitleDistance = 8;
        axis.ClipTitle = false;
        axis.MajorTickSize = 4;
        axis.MinorTickSize = 0;
        axis.TicklineColor = Palette.Guide;
        axis.MajorGridlineColor = Palette.Grid;
        axis.IntervalLength = orientation == Orientation.Horizontal ? 64 : 34;
        return axis;
    }

    /// <summary>
    /// OxyPlot reads _{ and ^{ as the start of an index; a word joiner between them keeps a name as typed.
    /// </summary>
    public static string? Literal(string text) => text.Length == 0
        ? null
        : Wording.Printable(text).Replace("_{", "_\u2060{", StringComparison.Ordinal)
            .Replace("^{", "^\u2060{", StringComparison.Ordinal);

    private static LinearAxis Categorical(IReadOnlyList<string> categories, Orientation orientation, double panelWidth)
    {
        bool across = orientation == Orientation.Horizontal;
        bool crowded =
            categories.Max(label => label.Length + 1) * LabelCharacterWidth * categories.Count > panelWidth - 80;
        return new LinearAxis
        {
            Minimum = -0.6,
            Maximum = categories.Count - 0.4,
            MajorStep = 1,
            MinorStep = 1,
            StartPosition = across ? 0 : 1,
            EndPosition = across ? 1 : 0,
            Angle = across && crowded ? -45 : 0,
            LabelFormatter = position => Literal(Wording.Shortened(
                categories.ElementAtOrDefault((int)Math.Round(position)) ?? "", LongestCategory)) ?? "",
        };
    }

    private static Axis Numeric(Scale scale, List<double> values)
    {
        Func<double, double> forward = scale.Logarithmic ? Math.Log10 : value => value;
        Func<double, double> back = scale.Logarithmic ? double.Exp10 : value => value;
        double low = forward(scale.Minimum ?? values.DefaultIfEmpty(1).Min());
        double high = forward(values.DefaultIfEmpty(1).Max());
        double size = Math.Max(Math.Abs(low), Math.Abs(high));
        double margin = high - low > NarrowestRange * size ? 0.05 * (high - low) : size > 0 ? 0.1 * size : 1;

        Axis axis = scale.Logarithmic ? new DecadeAxis(scale.Ticks) : new PlainAxis(scale.Ticks);
        axis.Minimum = scale.Minimum ?? back(low - margin);
        axis.Maximum = back(high + margin);
        axis.MajorGridlineStyle = LineStyle.Solid;
        axis.LabelFormatter = value => !scale.Logarithmic && Math.Abs(value) < TickNoise * margin ? "0"
            : Math.Abs(value) >= 1e6 ? Wording.Signed(value.ToString("0.#####e0", CultureInfo.InvariantCulture))
            : Wording.Number(value);
        return axis;
    }

    private sealed class PlainAxis(IReadOnlyList<double>? ticks) : LinearAxis
    {
        public override void GetTickValues(
            out IList<double> majorLabelValues, out IList<double> majorTickValues, out IList<double> minorTickValues)
        {
            base.GetTickValues(out majorLabelValues, out _, out minorTickValues);
            majorLabelValues = majorTickValues = ticks?.ToList() ?? majorLabelValues;
        }
    }

    /// <summary>A logarithmic axis that also labels 2 and 5 when it spans few decades.</summary>
    private sealed class DecadeAxis(IReadOnlyList<double>? ticks) : LogarithmicAxis
    {
        public override void GetTickValues(
            out IList<double> majorLabelValues, out IList<double> majorTickValues, out IList<double> minorTickValues)
        {
            int first = (int)Math.Floor(Math.Log10(ActualMinimum));
            double decades = Math.Log10(ActualMaximum) - Math.Log10(ActualMinimum);
            double[] leads = decades switch
            {
                < 0.8 => [1, 1.5, 2, 3, 4, 5, 7],
                < 3 => [1, 2, 5],
                _ => [1],
            };
            int stride = 1 + (int)(decades / 8);
            majorLabelValues = majorTickValues = ticks?.ToList() ??
            [
                .. from step in Enumerable.Range(0, (int)decades / stride + 2)
                   from lead in leads
                   let tick = lead * double.Exp10(first + step * stride)
                   where tick >= ActualMinimum && tick <= ActualMaximum
                   select tick,
            ];
            minorTickValues = [];
        }
    }
}
