using System.Globalization;
using SimFarm.SimRunner.Formatting;
using SimFarm.SimRunner.Measures;
using SimFarm.SimRunner.Reports.Comparison;
using SimFarm.SimRunner.Reports.Plots;

namespace SimFarm.SimRunner.Reports.StudyReport;

/// <summary>One scale of shades for the rows of some heat maps: the further from the ideal, the darker.</summary>
internal sealed class Shading
{
    private readonly Findings findings;
    private readonly Measure measure;
    private readonly double least, most;
    private readonly bool isLogarithmic;

    public Shading(Findings findings, Measure measure, IEnumerable<SummaryRow> rows)
    {
        (this.findings, this.measure) = (findings, measure);
        double[] sizes = [.. rows.Select(Size)];
        (least, most) = (HasIdeal ? 0 : sizes.Min(), sizes.Max());
        isLogarithmic = !measure.IsShare && least > 0 && most > MeasureCharts.WidestLinear * least;
    }

    private bool HasIdeal => measure.IsBias || measure == Measure.Cp;

    public static string Caption(Measure measure) => measure == Measure.Cp
        ? "Darker is further from the nominal level. A star marks a coverage that is clearly too low."
        : measure.IsBias ? "Darker is further from 0."
        : "Darker is larger.";

    public Layer.Tiles Tiles(IEnumerable<(int Column, int Row, SummaryRow Result)> places)
    {
        string name = measure == Measure.Cp ? $"|CP {Wording.Minus} level|"
            : measure.IsBias ? $"|{measure.Heading}|"
            : isLogarithmic ? $"{measure.Heading}, log scale"
            : measure.Heading;
        return new(
            [.. places.Select(place => new Tile(place.Column, place.Row, Text(place.Result), Depth(place.Result)))],
            $"{name}: {Short(least)}",
            Short(most));
    }

    /// <summary>As many digits as a tile has room for.</summary>
    private static string Short(double value) => Math.Abs(value) switch
    {
        0 => "0",
        < 0.001 or >= 1e4 => Wording.Scientific(value, 2),
        < 0.01 => Wording.Fixed(value, 4),
        < 1 => Wording.Fixed(value, 3),
        < 1000 => Wording.Signed(value.ToString("G3", CultureInfo.InvariantCulture)),
        _ => Wording.Fixed(value, 0),
    };

    private string Text(SummaryRow row) => Short(measure.In(row).Value)
        + (measure == Measure.Cp && findings.Undercovers(row) ? "*" : "");

    private double Size(SummaryRow row) =>
        HasIdeal ? new Scoring(findings, measure).Distance(row) : measure.In(row).Value;

    private double Depth(SummaryRow row) => most == least ? 0
        : isLogarithmic ? (Math.Log(Size(row)) - Math.Log(least)) / (Math.Log(most) - Math.Log(least))
        : (Size(row) - least) / (most - least);
}
