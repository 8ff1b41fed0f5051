using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Objectives;

/// <summary>
/// The logarithm of an integral with its derivatives in θ, by the tanh-sinh rule (Takahasi and Mori, 1974), which
/// allows a pole at either end. Each lane halves its step until its own sum has settled.
/// </summary>
/// <param name="count">How many outputs there are, in the order of <paramref name="partials"/>.</param>
internal sealed class RangeIntegral(Partials partials, int dimension, int count)
{
    /// <summary>Runs over the whole line, and is mapped onto the range.</summary>
    public static readonly Variable Position = new(Inputs.Hazard, Bounds.Real);

    // The outermost nodes lie e^-634 of the range from its ends, which a double still holds.
    private const double Reach = 6, FirstStep = 0.5;

    // A peak has to be narrower than a thousandth of the range to need the last step.
    private const int FewestHalvings = 2, MostHalvings = 11;

    // A halving about squares the error, so the sum that differs by this from the last is good to about 1e-12.
    private const double Settled = 1e-8;

    // In logarithms. Beyond a node this far below the largest, the rest adds nothing to a sum.
    private const double Negligible = 40;

    private readonly Lanes[] total = new Lanes[count], piece = new Lanes[count], results = new Lanes[count];
    private readonly Lanes[] heights = new Lanes[(int)(2 * Reach / FirstStep) + 1];

    // The sums are held in units of e to these powers.
    private Lanes logTotalUnit, logPieceUnit;

    /// <summary>The integrand's logarithm, then each derivative of the integrand divided by the integrand.</summary>
    public static List<Expr> Express(Expr logIntegrand, IReadOnlyList<Differentiator> differentiators, int order) =>
    [
        logIntegrand,
        .. Partials.Of(differentiators.Count)
            .UpTo(order, 1, (ratio, i) => differentiators[i].Of(ratio) + (ratio * differentiators[i].Of(logIntegrand)))
            .Skip(1),
    ];

    public void Clear()
    {
        Array.Clear(total);
        logTotalUnit = double.MinValue;
    }

    /// <summary>Adds the integral over one smooth piece of the range.</summary>
    /// <param name="integrand">Has the outputs of <see cref="Express"/>, and all its other inputs.</param>
    public void Add(Kernel integrand, Mask open)
    {
        Array.Clear(piece);
        logPieceUnit = double.MinValue;
        for (int node = 0; node < heights.Length; node++)
        {
            heights[node] = AddNode(integrand, (node * FirstStep) - Reach, open);
        }

        (Lanes from, Lanes to) = (Reach, -Reach);
        for (int node = 0; node < heights.Length; node++)
        {
            Mask counts = heights[node] > logPieceUnit - Negligible | Lanes.Equal(heights[node], logPieceUnit);
            from = Lanes.Select(counts, Lanes.Min(from, ((node - 1) * FirstStep) - Reach), from);
            to = Lanes.Select(counts, ((node + 1) * FirstStep) - Reach, to);
        }

        Lanes ownStep = FirstStep;
        double step = FirstStep;
        for (int halving = 1; halving <= MostHalvings && open.Any; halving++)
        {
            (Lanes before, Lanes logUnitBefore) = (piece[0], logPieceUnit);
            step /= 2;
            for (double at = step - Reach; at < Reach; at += 2 * step)
            {
                if ((open & at > from & at < to) is { Any: true } inside)
                {
                    AddNode(integrand, at, inside);
                }
            }

            Lanes change = piece[0] - (2 * before * Elementary.Exp(logUnitBefore - logPieceUnit));
            ownStep = Lanes.Select(open, step, ownStep);
            open &= halving < FewestHalvings ? Mask.Every : Lanes.Abs(change) > Settled * piece[0];
        }

        Lanes share = ownStep * Rescale(total, ref logTotalUnit, logPieceUnit);
        for (int output = 0; output < count; output++)
        {
            total[output] += share * piece[output];
        }
    }

    /// <summary>The derivatives of a logarithm follow from the sums as cumulants do from moments.</summary>
    public ReadOnlySpan<Lanes> Finish()
    {
        results[0] = logTotalUnit + Elementary.Log(total[0]);
        for (int i = 0; i < dimension && count > 1; i++)
        {
            results[Partials.Index(i)] = First(i);
            for (int j = i; j < dimension; j++)
            {
                results[partials.Index(i, j)] = Second(i, j);
                for (int k = j; k < dimension && partials.Index(i, j, k) < count; k++)
                {
                    results[partials.Index(i, j, k)] = (total[partials.Index(i, j, k)] / total[0])
                        - (Second(i, j) * First(k)) - (Second(i, k) * First(j)) - (Second(j, k) * First(i))
                        - (First(i) * First(j) * First(k));
                }
            }
        }

        return results;

        Lanes First(int i) => total[Partials.Index(i)] / total[0];

        Lanes Second(int i, int j) => (total[partials.Index(i, j)] / total[0]) - (First(i) * First(j));
    }

    /// <summary>Gives the sums a unit that also suits a new term, and returns that term in it.</summary>
    private static Lanes Rescale(Lanes[] sums, ref Lanes logUnit, in Lanes logTerm)
    {
        if ((logTerm > logUnit).Any)
        {
            Lanes larger = Lanes.Max(logUnit, logTerm), factor = Elementary.Exp(logUnit - larger);
            foreach (ref Lanes sum in sums.AsSpan())
            {
                sum *= factor;
            }

            logUnit = larger;
        }

        return Elementary.Exp(logTerm - logUnit);
    }

    /// <returns>The logarithm of the node's term.</returns>
    private Lanes AddNode(Kernel integrand, double at, in Mask wanted)
    {
        Lanes growth = Elementary.Exp(at);
        integrand.Set(Position.Index, 0.5 * Math.PI * (growth - (1 / growth)));
        integrand.Run();

        // A node that was rounded onto an end of the support has no value, and next to no weight.
        Lanes height = integrand[0] + Elementary.Log(0.5 * Math.PI * (growth + (1 / growth)));
        height = Lanes.Select(wanted & Lanes.IsFinite(height), height, double.NegativeInfinity);
        Lanes weight = Rescale(piece, ref logPieceUnit, height);
        piece[0] += weight;
        for (int output = 1; output < count; output++)
        {
            piece[output] += Lanes.Select(Lanes.IsFinite(integrand[output]), weight * integrand[output], 0);
        }

        return height;
    }
}
