using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Models;

namespace SimFarm.Estimators.Priors;

/// <summary>A proper prior of one parameter, carried onto the whole line, where it is a single bell.</summary>
internal sealed class PriorLine
{
    /// <summary>exp overflows not far beyond this.</summary>
    public const double Farthest = 600;

    private const int Halvings = 200;

    // The table of quantiles runs out to where the density has fallen by exp(−20).
    private const int QuantileCells = 4000;
    private const double QuantileDepth = 20;

    private readonly Kernel kernel;
    private readonly double peak;

    public PriorLine(BoundMarginal prior)
    {
        kernel = prior.OnWholeLine();
        IsFree = new Coordinate(prior.Support).IsFree;
        Unit = IsFree ? Math.Sqrt(prior.Variance ?? 1) : 1;

        double centre = IsFree ? prior.Mean ?? 0 : 0, low = centre - (Farthest * Unit),
            high = centre + (Farthest * Unit);
        for (int i = 0; i < Halvings; i++)
        {
            double left = low + ((high - low) / 3), right = high - ((high - low) / 3);
            (low, high) = At(left).LogDensity < At(right).LogDensity ? (left, high) : (low, right);
        }

        Mode = low;
        peak = At(Mode).LogDensity;
    }

    public double Mode { get; }

    /// <summary>Whether the line is the parameter itself, and not its logarithm or logit.</summary>
    public bool IsFree { get; }

    /// <summary>The distance over which a smooth function of the parameter can be expected to change.</summary>
    public double Unit { get; }

    /// <summary>The log density is 0 at the mode.</summary>
    public (double LogDensity, double Value) At(double position)
    {
        kernel.Set(0, position);
        kernel.Run();
        return (double.IsNaN(kernel[0][0]) ? double.NegativeInfinity : kernel[0][0] - peak, kernel[1][0]);
    }

    /// <summary>
    /// How far from the mode, towards −1 or +1, the log density has fallen by <paramref name="depth"/>.
    /// </summary>
    public double Distance(int side, double depth)
    {
        double near = 0, far = Farthest * Unit;
        for (int i = 0; i < Halvings; i++)
        {
            double middle = (near + far) / 2;
            (near, far) = At(Mode + (side * middle)).LogDensity > -depth ? (middle, far) : (near, middle);
        }

        return far;
    }

    public double[] Quantiles(IEnumerable<double> probabilities)
    {
        double start = Mode - Distance(-1, QuantileDepth),
            width = (Mode + Distance(1, QuantileDepth) - start) / QuantileCells;
        double[] below = new double[QuantileCells + 1];
        for (int cell = 0; cell < QuantileCells; cell++)
        {
            below[cell + 1] = below[cell] + Math.Exp(At(start + ((cell + 0.5) * width)).LogDensity);
        }

        return [.. probabilities.Select(p => p * below[^1]).Select(mass =>
        {
            int found = Array.BinarySearch(below, mass),
                cell = Math.Min(found < 0 ? ~found - 1 : found, QuantileCells - 1);
            return At(start + (width * (cell + ((mass - below[cell]) / (below[cell + 1] - below[cell]))))).Value;
        })];
    }
}
