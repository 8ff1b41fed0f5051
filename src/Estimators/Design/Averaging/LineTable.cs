using MathNet.Numerics.Interpolation;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Priors;

namespace SimFarm.Estimators.Design;

/// <summary>The cdf of a bell on the line, from cells that widen like sinh. Logits keep both tails accurate.</summary>
internal sealed class LineTable
{
    /// <summary>The table ends where the density has fallen by exp(−Depth), well beyond a grid's window.</summary>
    public const double Depth = 30;

    // Straight lines between so many edges misplace a quantile by about 1e-5 of the bell's width.
    private const int Cells = 512;

    // Each rough look can narrow the range about sixty times.
    private const int Looks = 4, RoughCells = 128;

    private readonly LinearSpline logitAt, positionAt;

    /// <param name="centre">With <paramref name="unit"/>, where to start looking for the bell.</param>
    public LineTable(Func<Lanes, Lanes> logDensity, double centre, double unit)
    {
        double reach = PriorLine.Farthest * unit;
        var layout = new Layout(centre, unit, centre - reach, centre + reach);
        for (int look = 0; look < Looks; look++)
        {
            layout = layout.Around(layout.Heights(logDensity, RoughCells));
        }

        double[] heights = layout.Heights(logDensity, Cells), below = new double[Cells + 1], above = [.. below];
        double peak = heights.Max();
        double Mass(int cell) => Math.Exp(heights[cell] - peak) * layout.Slope((cell + 0.5) / Cells) / Cells;

        for (int cell = 0; cell < Cells; cell++)
        {
            below[cell + 1] = below[cell] + Mass(cell);
            above[Cells - cell - 1] = above[Cells - cell] + Mass(Cells - cell - 1);
        }

        LogMass = peak + Math.Log(below[^1]);
        double[] edges = [.. Enumerable.Range(1, Cells - 1).Select(edge => layout.At((double)edge / Cells))];
        double[] logits = [.. Enumerable.Range(1, Cells - 1).Select(edge => Math.Log(below[edge] / above[edge]))];
        logitAt = LinearSpline.InterpolateSorted(edges, logits);
        positionAt = LinearSpline.InterpolateSorted(logits, edges);
    }

    /// <summary>With the constant that the density was given with. NaN if it is 0 everywhere.</summary>
    public double LogMass { get; }

    /// <summary>The position that has the cdf which <paramref name="position"/> has in another table.</summary>
    public double Matching(LineTable other, double position) =>
        positionAt.Interpolate(other.logitAt.Interpolate(position));

    /// <summary>Maps shares from 0 to 1 onto a range, evenly within about a unit of the centre.</summary>
    private sealed record Layout(double Centre, double Unit, double Low, double High)
    {
        private readonly double start = Math.Asinh((Low - Centre) / Unit), end = Math.Asinh((High - Centre) / Unit);

        public double At(double share) => Centre + (Unit * Math.Sinh(double.Lerp(start, end, share)));

        public double Slope(double share) => Unit * (end - start) * Math.Cosh(double.Lerp(start, end, share));

        /// <summary>In the middle of each cell.</summary>
        public double[] Heights(Func<Lanes, Lanes> logDensity, int cells) =>
        [
            .. from first in Enumerable.Range(0, cells / Lanes.Count)
               let heights = logDensity(Lanes.From(lane => At(((first * Lanes.Count) + lane + 0.5) / cells)))
               from lane in Enumerable.Range(0, Lanes.Count)
               select double.IsNaN(heights[lane]) ? double.NegativeInfinity : heights[lane],
        ];

        /// <summary>One that fits the bell which these heights show.</summary>
        public Layout Around(double[] heights)
        {
            double peak = heights.Max();
            double Middle(int cell) => At(Math.Clamp((cell + 0.5) / heights.Length, 0, 1));
            double Start(double fall) => Middle(Array.FindIndex(heights, height => height >= peak - fall) - 1);
            double End(double fall) => Middle(Array.FindLastIndex(heights, height => height >= peak - fall) + 1);

            double mode = Middle(Array.IndexOf(heights, peak));
            return new(mode, Math.Min(mode - Start(0.5), End(0.5) - mode), Start(Depth), End(Depth));
        }
    }
}
