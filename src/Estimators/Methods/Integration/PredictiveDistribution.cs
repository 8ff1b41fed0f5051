using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Targets;

namespace SimFarm.Estimators.Methods;

/// <summary>The law of an unseen failure: its law given θ, averaged over a grid.</summary>
internal sealed class PredictiveDistribution(PosteriorGrid grid, PosteriorPrediction prediction, Lanes[] modeTheta)
    : Distribution
{
    // The nodes below this share hold less than 1e-8 of the posterior together.
    private const double NegligibleNode = 1e-10;

    private readonly Lanes[] theta = new Lanes[modeTheta.Length];
    private Lanes logNormaliser;

    protected override Coordinate Scale { get; } = new(prediction.Target.Bounds);

    public void Load()
    {
        UnseenFailure unseen = prediction.Unseen;
        logNormaliser = unseen.LogNormaliser;

        // Other values of θ reach further than the mode does, so its range of ±8 normal scores is widened generously.
        Lanes farthest = Scale.IsFree ? 1e3 * Lanes.Max(Lanes.Abs(Guess(-8)), Lanes.Abs(Guess(8))) : Farthest;
        Lanes from = Scale.Inverse(unseen.From), to = Scale.Inverse(unseen.To);
        Bulk = Range =
            (Lanes.Select(Lanes.IsFinite(from), from, -farthest), Lanes.Select(Lanes.IsFinite(to), to, farthest));
    }

    protected override Lanes Guess(in Lanes score)
    {
        prediction.Law.Set(modeTheta);
        return Scale.Inverse(prediction.Unseen.Quantile(prediction.Law, score));
    }

    protected override Lanes Probability(in Lanes position, in Mask wanted, out Lanes density, out Lanes coarse)
    {
        Lanes time = Scale.Value(position, out Lanes slope), total = 0, below = 0, coarseTotal = 0;
        (density, coarse) = (0, 0);
        Span<Lanes> weights = grid.Weights;
        for (int node = 0; node < weights.Length; node++)
        {
            Mask matters = wanted & weights[node] > NegligibleNode * grid.Total;
            if (!matters.Any)
            {
                continue;
            }

            grid.ThetaAt(node, theta);
            prediction.Law.Set(theta);
            Lanes weight = Lanes.Select(matters, weights[node], 0),
                mass = weight * Given(time, matters, out Lanes given);
            (total, below, density) = (total + weight, below + mass, density + (weight * given));
            if (grid.IsCoarse(node))
            {
                (coarseTotal, coarse) = (coarseTotal + weight, coarse + mass);
            }
        }

        (density, coarse) = (density * slope / total, coarse / coarseTotal);
        return below / total;
    }

    /// <summary>The distribution function and density at the law's present θ. Both are finite in every lane.</summary>
    private Lanes Given(in Lanes time, in Mask wanted, out Lanes density)
    {
        UnseenFailure unseen = prediction.Unseen;
        (Lanes start, Lanes logPassing) = unseen.HazardRange(prediction.Law);
        Lanes logDensity = prediction.Law.LogDensityAt(time, out Lanes hazard);
        Lanes inRange = -Elementary.ExpM1(logPassing), logLasting = start - hazard;
        Lanes share = -Elementary.ExpM1(logLasting) / inRange;
        Lanes rest = Elementary.Exp(logLasting) * -Elementary.ExpM1(logPassing - logLasting) / inRange;
        Mask isInside = wanted & share > 0 & rest > 0;
        Lanes outside = Lanes.Select(share > 0, 1, 0);
        (share, rest) = (Lanes.Select(isInside, share, 0.5), Lanes.Select(isInside, rest, 0.5));

        Lanes below = unseen.ShareBelow(share, rest, logNormaliser, out Lanes logShareDensity);
        density = Elementary.Exp(logShareDensity + logDensity + start) / inRange;
        density = Lanes.Select(isInside & Lanes.IsFinite(density), density, 0);
        return Lanes.Select(isInside, below, outside);
    }
}
