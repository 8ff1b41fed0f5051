using System.Runtime.CompilerServices;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.Targets;

/// <summary>
/// A prediction's place in each lane's sample: failure <see cref="Rank"/> of <see cref="Count"/> units that are known
/// to fail in a range. Given θ it has a beta law on the scale of F truncated to that range. Under
/// <see cref="Records"/>, it is the record that comes <see cref="Rank"/> after the last one seen.
/// </summary>
internal readonly partial record struct UnseenFailure(Mask Exists, Lanes From, Lanes To, Lanes Rank, Lanes Count)
{
    /// <summary>The kind of record that it is, if any.</summary>
    public SampleShape Records { get; private init; }

    /// <summary>The constant of its law, for <see cref="ShareBelow"/>.</summary>
    public Lanes LogNormaliser => Records == SampleShape.None
        ? Special.LogBeta(Rank, Count - Rank + 1)
        : Special.LogGamma(Rank);

    /// <summary>
    /// Draws the failure from its law given the sample, which is the same as having let the experiment run on.
    /// </summary>
    public static Lanes Realise(Prediction prediction, Data data, LawEvaluator truth, RandomLanes random)
    {
        UnseenFailure unseen = Locate(prediction, data);
        Lanes time = unseen.Quantile(truth, Special.NormalQuantileOfLog(-random.Exponential()));
        return Lanes.Select(unseen.Exists, time, double.NaN);
    }

    /// <summary>
    /// The quantile at the probability that a standard normal variable lies below <paramref name="score"/>.
    /// </summary>
    public Lanes Quantile(LawEvaluator law, in Lanes score) => TimeAt(law, HazardRange(law), LogitAt(score));

    /// <summary>
    /// The cumulative hazard at the start of the range, and the log probability of surviving through it from there.
    /// </summary>
    public (Lanes Start, Lanes LogPassing) HazardRange(LawEvaluator law)
    {
        Lanes start = Lanes.IsFinite(From).Any
            ? Lanes.Select(Lanes.IsFinite(From), law.CumulativeHazardAt(From), 0)
            : 0;
        Lanes passing = Lanes.IsFinite(To).Any ? start - law.CumulativeHazardAt(To) : double.NegativeInfinity;
        return (start, Lanes.Select(Lanes.IsFinite(To), passing, double.NegativeInfinity));
    }

    /// <summary>The time below which the range holds the share with the given logit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Lanes TimeAt(LawEvaluator law, in (Lanes Start, Lanes LogPassing) range, in Lanes logit)
    {
        if (Records == SampleShape.LowerRecords)
        {
            // The range holds very little, so the form below would cancel.
            Lanes share = Elementary.Exp(-Elementary.Softplus(-logit));
            return Lanes.Min(law.TimeAt(-Elementary.Log1P(share * Elementary.ExpM1(range.LogPassing))), To);
        }

        // ln(1 − v·(1 − e^passing)) with v = 1/(1 + e^−logit), written so that neither tail cancels.
        Lanes hazard = range.Start + Elementary.Softplus(logit);
        if (!Lanes.Equal(range.LogPassing, double.NegativeInfinity).All)
        {
            hazard -= Elementary.Softplus(logit + range.LogPassing);
        }

        return Lanes.Clamp(law.TimeAt(hazard), From, To);
    }

    /// <summary>The chance that it lies within the first <paramref name="share"/> of its range.</summary>
    /// <param name="rest">1 − share, to its own precision.</param>
    /// <param name="logDensity">On the scale of the share.</param>
    public Lanes ShareBelow(in Lanes share, in Lanes rest, in Lanes logNormaliser, out Lanes logDensity)
    {
        if (Records != SampleShape.None)
        {
            return RecordLaw.ShareBelow(Records, Rank, share, rest, logNormaliser, out logDensity);
        }

        Lanes a = Rank, b = Count - a + 1;
        Special.BetaTails(a, b, logNormaliser, share, rest, out Lanes below, out _);
        logDensity = ((a - 1) * Elementary.Log(share)) + ((b - 1) * Elementary.Log(rest)) - logNormaliser;
        return below;
    }

    /// <summary>The logit of the share of its range at the quantile that has a normal score.</summary>
    public Lanes LogitAt(in Lanes score)
    {
        if (Records != SampleShape.None)
        {
            return RecordLaw.LogitAt(Records, Rank, score);
        }

        Lanes a = Rank, b = Count - Rank + 1, logBeta = Special.LogBeta(a, b), wanted = score;
        Lanes start = Elementary.Log(a / b) + (score * Lanes.Sqrt((1 / a) + (1 / b)));

        // Within these logits neither tail underflows. One more Newton step squares the tolerance of the score.
        const double FarthestLogit = 700, ScoreTolerance = 1e-7;
        return RootFinder.Solve(Gap, start, -FarthestLogit, FarthestLogit, ScoreTolerance, Mask.Every);

        Lanes Gap(in Lanes logit, in Mask searching, out Lanes slope)
        {
            Lanes logV = -Elementary.Softplus(-logit), logRest = -Elementary.Softplus(logit);
            Special.BetaTails(
                a, b, logBeta, Elementary.Exp(logV), Elementary.Exp(logRest), out Lanes below, out Lanes above);
            Lanes z = Lanes.Select(below < above, 1, -1)
                * Special.NormalQuantileOfLog(Elementary.Log(Lanes.Min(below, above)));
            slope = Math.Sqrt(2 * Math.PI) * Elementary.Exp((a * logV) + (b * logRest) - logBeta + (0.5 * z * z));
            return z - wanted;
        }
    }
}
