using MathNet.Numerics.Interpolation;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Priors;

namespace SimFarm.Estimators.Design;

/// <summary>
/// A proper prior as independent lines and a map from them to θ, so that any product rule averages over it. Of two
/// dependent parameters, the outer has its marginal. The inner has its conditional at the outer's mode, and is mapped
/// to the same quantile of its conditional at each other value (Rosenblatt, 1952).
/// </summary>
internal sealed class UntiedPrior
{
    public const int MostDependent = 2;

    // Of the table of a marginal, in sinh of its standard deviations. A cubic spline then errs by about 1e-6.
    private const double MarginalStep = 1.0 / 16;

    // Beyond this logarithm of a parameter, the determinant of its information is no longer a number.
    private const double Farthest = 150;

    // Until a density has fallen by exp(−Weighty), what lies beyond can show in an average.
    private const double Weighty = 20;

    private readonly Prior prior;
    private readonly PriorSurface? surface;
    private readonly int outer;
    private readonly LineTable? central;
    private readonly Dictionary<double, LineTable> conditionals = [];

    public UntiedPrior(Prior prior)
    {
        this.prior = prior;
        if (prior.IsIndependent)
        {
            Lines = [.. prior.Marginals.Select(marginal => new PriorLine(marginal))];
            return;
        }

        surface = new(prior);
        if (prior.Marginals.Count == 1)
        {
            Lines = [Line(0, position => surface.At([position], new Lanes[1])[0])];
            return;
        }

        outer = prior.Marginals is [{ IsRangeOnly: true }, { IsRangeOnly: false }] ? 1 : 0;
        PriorLine first = prior.HasOwnMarginal(outer) ? new(prior.Marginals[outer]) : Marginal();
        PriorLine second = Line(Inner, position => Joint(first.Mode, position)[0]);
        (Lines, central) = (outer == 0 ? [first, second] : [second, first], Conditional(first.Mode));
    }

    /// <summary>One for each free parameter.</summary>
    public IReadOnlyList<PriorLine> Lines { get; }

    /// <summary>The θ at the lines' modes.</summary>
    public double[] Centre => [.. Lines.Select(line => line.At(line.Mode).Value)];

    /// <summary>Why a rule on the lines would be inaccurate, or null.</summary>
    public string? Obstacle => (
        from line in Lines
        from side in (int[])[-1, 1]
        let distance = line.Distance(side, Weighty)
        select distance > Farthest * line.Unit ? "it spreads over too many orders of magnitude."
            : double.IsFinite(line.At(line.Mode + (side * distance)).LogDensity) ? null
            : "its density drops to 0 within the range of a parameter.").FirstOrDefault(cause => cause is not null);

    private int Inner => 1 - outer;

    /// <summary>It holds NaN where the conditional has run too far for any criterion.</summary>
    /// <param name="values">One from each line.</param>
    public double[] ThetaAt(double[] values)
    {
        if (central is null)
        {
            return values;
        }

        double given = surface!.Coordinates[outer].Inverse(values[outer])[0];
        LineTable own = conditionals.TryGetValue(given, out LineTable? known)
            ? known
            : conditionals[given] = Conditional(given);
        Coordinate inner = surface.Coordinates[Inner];
        double position = own.Matching(central, inner.Inverse(values[Inner])[0]);
        double[] theta = [.. values];
        theta[Inner] = inner.IsFree || Math.Abs(position) < Farthest ? inner.Value(position)[0] : double.NaN;
        return theta;
    }

    private Lanes Joint(double given, in Lanes inner) =>
        surface!.At(outer == 0 ? [given, inner] : [inner, given], stackalloc Lanes[MostDependent]);

    private (double Centre, double Unit) PlaceOf(int parameter) =>
        surface!.Coordinates[parameter].IsFree ? PriorMoments.Of(prior).Axes[parameter] : (0, 1);

    private PriorLine Line(int parameter, Func<double, double> logDensity) => new(
        prior.Marginals[parameter].Support,
        position => (logDensity(position), surface!.Coordinates[parameter].Value(position)[0]),
        () => PlaceOf(parameter));

    private LineTable Conditional(double given) =>
        new(position => Joint(given, position), PlaceOf(Inner).Centre, PlaceOf(Inner).Unit);

    /// <summary>From a table, since each value is an integral.</summary>
    private PriorLine Marginal()
    {
        (double centre, double unit) = PriorMoments.Of(prior).Axes[outer];
        double reach = PriorLine.Farthest / 2 * PlaceOf(outer).Unit;
        SortedList<double, double> table = [];
        foreach (int side in (int[])[-1, 1])
        {
            foreach (double distance in Enumerable.InfiniteSequence(0, 1)
                .Select(node => unit * Math.Sinh(node * MarginalStep)).TakeWhile(distance => distance < reach))
            {
                double position = centre + (side * distance), height = Conditional(position).LogMass;
                if (!double.IsFinite(height) || (table[position] = height) < table.Values.Max() - LineTable.Depth)
                {
                    break;
                }
            }
        }

        CubicSpline? spline = table.Count < 2
            ? null
            : CubicSpline.InterpolateNaturalSorted([.. table.Keys], [.. table.Values]);
        double lowest = table.Values.DefaultIfEmpty().Max() - Weighty;
        return Line(outer, LogDensity);

        // A tail goes straight on. A table that ends before any tail has met a drop to 0.
        double LogDensity(double position)
        {
            double within = spline is null ? double.NaN : Math.Clamp(position, table.Keys[0], table.Keys[^1]);
            return within == position ? spline!.Interpolate(position)
                : spline?.Interpolate(within) is double end && end < lowest
                    ? end + ((position - within) * spline.Differentiate(within))
                : double.NegativeInfinity;
        }
    }
}
