using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Outcomes;
using SimFarm.Estimators.Targets;

namespace SimFarm.Estimators.Methods;

/// <summary>A target's exact posterior probability below a value, with its density there.</summary>
internal delegate Lanes ProbabilityBelow(in Lanes value, in Mask wanted, out Lanes density);

/// <summary>
/// The posterior mean of a typed loss, as a function of the estimate. Its minimum is where its slope, summed over
/// weighted values of the target, turns from negative to positive.
/// </summary>
internal sealed class Risk : IWeightedSums
{
    // Doubling a step of one standard deviation this often passes any value that matters.
    private const int MostDoublings = 40;

    // Of the slope, as a share of the sizes of its terms; and of the estimate, in standard deviations.
    private const double Tolerance = 1e-7, Resolution = 1e-9;

    // The search starts this many standard deviations off the typical value, which may be a node right on a corner.
    private const double Offset = 0.01;

    // A relative step to either side of a corner, and the least first step. Both are well above rounding.
    private const double Hair = 1e-12;

    private static readonly Variable Increment = new(2, Bounds.Real), Variance = new(3, Bounds.Real);

    private readonly Loss loss;
    private readonly Kernel kernel;
    private Lanes estimate, anchor, increment, variance, mass, below, distances, slopes, sizes, bends;

    /// <param name="isExpanded">Whether <see cref="MinimiseExpansion"/> will be called.</param>
    private Risk(Loss loss, bool isExpanded)
    {
        this.loss = loss;
        Expr value = loss.Formula!.Value;
        if (isExpanded)
        {
            Expr inTruth = value.Derivative(LossFormula.Truth);
            value += (Increment * inTruth) + (0.5 * Variance * inTruth.Derivative(LossFormula.Truth));
        }

        Expr slope = value.Derivative(LossFormula.Estimate);
        kernel = new(slope, slope.Derivative(LossFormula.Estimate));
    }

    /// <summary>The mean distance of the values from where the sums were begun.</summary>
    public Lanes Spread => distances / mass;

    /// <summary>Whether the sums were begun on the corner that a balanced loss has at the MLE.</summary>
    public Mask IsOnAnchor => loss is { Balance: > 0, Formula.HasKinks: true }
        ? Lanes.Abs(estimate - anchor) < Math.Sqrt(Resolution) * Spread
        : Mask.None;

    /// <summary>Null in the place of a loss that is not typed.</summary>
    public static Risk?[] ForEach(IEnumerable<Loss> losses, bool isExpanded = false) =>
        [.. losses.Select(loss => loss.Formula is null ? null : new Risk(loss, isExpanded))];

    /// <param name="mle">What a balanced loss leans on.</param>
    public void Begin(in Lanes at, in Lanes mle)
    {
        (estimate, anchor) = (at, mle);
        mass = below = distances = slopes = sizes = bends = 0;
        kernel.Set(LossFormula.Estimate.Index, at);
    }

    public void Add(ReadOnlySpan<Lanes> values, ReadOnlySpan<Lanes> weights)
    {
        for (int i = 0; i < values.Length; i++)
        {
            Lanes weight = weights.IsEmpty ? 1 : weights[i];
            Mask counts = weight > 0;
            Lanes term = Lanes.Select(counts, weight * SlopeAt(values[i]), 0);
            (mass, slopes, sizes) = (mass + weight, slopes + term, sizes + Lanes.Abs(term));
            bends += Lanes.Select(counts, weight * kernel[1], 0);
            below += Lanes.Select(values[i] < estimate, weight, 0);
            distances += Lanes.Select(counts, weight * Lanes.Abs(values[i] - estimate), 0);
        }
    }

    /// <summary>How far the minimum is from where the sums were begun, by one step of Newton's method.</summary>
    public Lanes Miss(in Mask wanted, ProbabilityBelow? exact = null) =>
        Lanes.Abs(Slope(wanted, exact, out Lanes bend) / bend);

    /// <param name="feed">Adds all the values, as often as it is called.</param>
    /// <param name="exact">Mends a grid's sum where the loss has a corner at the truth.</param>
    /// <returns>The minimum that lies downhill from the typical value. NaN if there is none.</returns>
    public Lanes Minimise(
        Action<IWeightedSums> feed,
        Lanes typical,
        Bounds bounds,
        Lanes mle,
        Mask wanted,
        ProbabilityBelow? exact = null)
    {
        var scale = new Coordinate(bounds);
        Lanes origin = scale.InverseInside(typical);
        Begin(scale.Value(origin, out Lanes stretch), mle);
        feed(this);
        Lanes unit = (Spread + Lanes.Sqrt(variance)) / stretch;
        unit = Lanes.Max(scale.IsFree ? unit : Lanes.Min(unit, 1), Hair * Lanes.Abs(origin));

        // Positions count from 1, since the root finder's resolution is relative.
        Lanes near = 1, far = 1, side = Lanes.Select(Gap(near, wanted, out _) > 0, -1, 1), reach = 1;
        Mask open = wanted;
        for (int i = 0; i < MostDoublings && open.Any; i++)
        {
            Lanes next = far + (side * reach), gap = Gap(next, open, out _);

            // Beyond the formula's domain, a shorter step may still find the turn.
            Mask moves = open & !Lanes.IsNaN(gap);
            (near, far) = (Lanes.Select(moves, far, near), Lanes.Select(moves, next, far));
            reach *= Lanes.Select(moves, 2, 0.25);
            open &= !(gap * side > 0);
        }

        Mask found = wanted & !open;
        Lanes root = RootFinder.Solve(
            Gap, 0.5 * (near + far), Lanes.Min(near, far), Lanes.Max(near, far), Tolerance, found, Resolution);
        return Lanes.Select(found, ValueAt(root, out _), double.NaN);

        Lanes ValueAt(in Lanes position, out Lanes slope) =>
            scale.Value(origin + (unit * (position - (1 - Offset))), out slope);

        Lanes Gap(in Lanes position, in Mask searching, out Lanes slope)
        {
            Begin(ValueAt(position, out Lanes own), mle);
            feed(this);
            Lanes value = Slope(searching, exact, out Lanes bend);
            Lanes size = (sizes / mass) + Lanes.Abs(value) + Lanes.Abs(bend * own * unit) + double.Epsilon;
            slope = bend * own * unit / size;
            return value / size;
        }
    }

    /// <summary>
    /// The same where E[h(g)] is taken as h + h′·increment + h″·variance/2, at one value of the target.
    /// </summary>
    public Lanes MinimiseExpansion(
        (Lanes Value, Lanes Increment, Lanes Variance) target, Bounds bounds, in Lanes mle, ref Verdict verdict)
    {
        (increment, variance) = (target.Increment, target.Variance);
        Expand(increment, variance);
        Lanes least = Minimise(sums => sums.Add([target.Value], []), target.Value, bounds, mle, verdict.IsUsable);
        verdict = verdict.Unless(Lanes.IsNaN(least), Status.OutOfRange);
        return least;
    }

    private Lanes Slope(in Mask wanted, ProbabilityBelow? exact, out Lanes bend)
    {
        Lanes slope = slopes / mass;
        bend = bends / mass;
        if (exact is not null && loss.Formula!.HasKinks)
        {
            // The nodes' own distribution function is a staircase, so the exact one takes its place.
            Lanes hair = Hair * Lanes.Abs(estimate), jump = SlopeAt(estimate - hair) - SlopeAt(estimate + hair);
            slope += jump * (exact(estimate, wanted, out Lanes density) - (below / mass));
            bend += jump * density;
        }

        if (loss.Balance > 0)
        {
            Expand(0, 0);
            slope += loss.Balance * (SlopeAt(anchor) - slope);
            bend += loss.Balance * (kernel[1] - bend);
            Expand(increment, variance);
        }

        return slope;
    }

    private void Expand(in Lanes by, in Lanes spread)
    {
        kernel.Set(Increment.Index, by);
        kernel.Set(Variance.Index, spread);
    }

    private Lanes SlopeAt(in Lanes truth)
    {
        kernel.Set(LossFormula.Truth.Index, truth);
        kernel.Run();
        return kernel[0];
    }
}
