using System.Globalization;
using OxyPlot;
using OxyPlot.Axes;
using SimFarm.SimRunner.Formatting;
using SimFarm.SimRunner.Reports.Drawing;

namespace SimFarm.SimRunner.Reports.Plots;

internal static class PanelAxes
{
    public const double LabelSize = 11;

    private const double TitleSize = 12;

    // Relative to the values. A narrower range is only rounding, and a double could not tell its ticks apart.
    private const double NarrowestRange = 1e-12;

    // Relative to the margin. Ticks are sums of steps, so the one at 0 is off by a rounding error far below this.
    private const double TickNoise = 1e-9;

    /// <param name="labels">Of the scale's categories, if it has any.</param>
    /// <param name="length">About how many pixels the axis will have.</param>
    public static Axis Build(
        Scale scale, Orientation orientation, IEnumerable<double> values, CategoryLabels? labels, double length)
    {
        double spacing = orientation == Orientation.Horizontal ? 60 : 34;
        Axis axis = labels is not null ? Categorical(labels, orientation) : Numeric(
            scale,
            [.. values.Concat(scale.Includes).Where(one => double.IsFinite(one) && (one > 0 || !scale.Logarithmic))],
            Math.Max(3, (int)(1.5 * length / spacing)));
        axis.Position = orientation == Orientation.Horizontal ? AxisPosition.Bottom : AxisPosition.Left;
        axis.Title = scale.Title.Length > 0 ? Lettering.Wrap(Literal(scale.Title), TitleSize, length + 30, 2) : null;
        axis.FontSize = LabelSize;
        axis.TitleFontSize = TitleSize;
        axis.AxisTitleDistance = 6;
        axis.ClipTitle = false;
        axis.MajorTickSize = 4;
        axis.MinorTickSize = 0;
        axis.TicklineColor = Palette.Guide;
        axis.MajorGridlineColor = Palette.Grid;
        axis.IntervalLength = spacing;
        return axis;
    }

    /// <summary>
    /// OxyPlot reads _{ and ^{ as the start of an index; a word joiner between them keeps a name as typed.
    /// </summary>
    public static string Literal(string text) => Wording.Printable(text)
        .Replace("_{", "_" + Lettering.Joiner + "{", StringComparison.Ordinal)
        .Replace("^{", "^" + Lettering.Joiner + "{", StringComparison.Ordinal);

    private static LinearAxis Categorical(CategoryLabels labels, Orientation orientation)
    {
        bool across = orientation == Orientation.Horizontal;
        return new LinearAxis
        {
            Minimum = -0.5,
            Maximum = labels.Texts.Length - 0.5,
            MajorStep = 1,
            MinorStep = 1,
            StartPosition = across ? 0 : 1,
            EndPosition = across ? 1 : 0,
            Angle = across && labels.AreAcrossAxis ? -90 : 0,
            LabelFormatter = position => labels.Texts.ElementAtOrDefault((int)Math.Round(position)) ?? "",
        };
    }

    private static Axis Numeric(Scale scale, List<double> values, int mostTicks)
    {
        Func<double, double> forward = scale.Logarithmic ? Math.Log10 : value => value;
        Func<double, double> back = scale.Logarithmic ? double.Exp10 : value => value;
        double low = forward(scale.Minimum ?? values.DefaultIfEmpty(1).Min());
        double high = forward(values.DefaultIfEmpty(1).Max());
        double size = Math.Max(Math.Abs(low), Math.Abs(high));
        double margin = high - low > NarrowestRange * size ? 0.05 * (high - low) : size > 0 ? 0.1 * size : 1;

        Axis axis = scale.Logarithmic ? new DecadeAxis(scale.Ticks, mostTicks) : new PlainAxis(scale.Ticks);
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
    private sealed class DecadeAxis(IReadOnlyList<double>? ticks, int most) : LogarithmicAxis
    {
        public override void GetTickValues(
            out IList<double> majorLabelValues, out IList<double> majorTickValues, out IList<double> minorTickValues)
        {
            int first = (int)Math.Floor(Math.Log10(ActualMinimum));
            double decades = Math.Log10(ActualMaximum) - Math.Log10(ActualMinimum);
            double[] leads = (most / decades) switch
            {
                >= 9 => [1, 1.5, 2, 3, 4, 5, 7],
                >= 3 => [1, 2, 5],
                _ => [1],
            };
            int stride = 1 + (int)(decades / most);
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
