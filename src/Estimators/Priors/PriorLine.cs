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

    private readonly Func<double, (double LogDensity, double Value)> curve;

    public PriorLine(BoundMarginal prior)
        : this(prior.Support, Along(prior.OnWholeLine()), () => (prior.Mean ?? 0, Math.Sqrt(prior.Variance ?? 1)))
    {
    }

    /// <param name="curve">From a position, the log density up to a constant, and the parameter's value.</param>
    /// <param name="place">Roughly where the bell is, and how wide. It is asked only if the range has no end.</param>
    public PriorLine(
        Bounds range, Func<double, (double LogDensity, double Value)> curve, Func<(double Centre, double Unit)> place)
    {
        (Range, this.curve, IsFree) = (range, curve, new Coordinate(range).IsFree);
        (double centre, Unit) = IsFree ? place() : (0, 1);

        double low = centre - (Farthest * Unit), high = centre + (Farthest * Unit);
        for (int i = 0; i < Halvings; i++)
        {
            double left = low + ((high - low) / 3), right = high - ((high - low) / 3);
            (low, high) = At(left).LogDensity < At(right).LogDensity ? (left, high) : (low, right);
        }

        Mode = low;
        Peak = At(Mode).LogDensity;
    }

    public Bounds Range { get; }

    /// <summary>The log density at the mode, with the constant that it was given with.</summary>
    public double Peak { get; }

    public double Mode { get; }

    /// <summary>Whether the line is the parameter itself, and not its logarithm or logit.</summary>
    public bool IsFree { get; }

    /// <summary>The distance over which a smooth function of the parameter can be expected to change.</summary>
    public double Unit { get; }

    /// <summary>The log density is 0 at the mode.</summary>
    public (double LogDensity, double Value) At(double position)
    {
        (double logDensity, double value) = curve(position);
        return (double.IsNaN(logDensity) ? double.NegativeInfinity : logDensity - Peak, value);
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

    private static Func<double, (double LogDensity, double Value)> Along(Kernel kernel) => position =>
    {
        kernel.Set(0, position);
        kernel.Run();
        return (kernel[0][0], kernel[1][0]);
    };
}
