using System.Runtime.CompilerServices;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.Targets;

/// <summary>
/// A prediction's place in each lane's sample: failure <see cref="Rank"/> of <see cref="Count"/> units that are known
/// to fail in a range. Given θ it has a beta law on the scale of F truncated to that range.
/// </summary>
internal readonly record struct UnseenFailure(Mask Exists, Lanes From, Lanes To, Lanes Rank, Lanes Count)
{
    private static UnseenFailure Nowhere => new(Mask.None, double.NegativeInfinity, double.PositiveInfinity, 1, 1);

    public static UnseenFailure Locate(Prediction prediction, Data data) => prediction.Kind switch
    {
        Unseen.Future =>
            new(Mask.Every, double.NegativeInfinity, double.PositiveInfinity, prediction.Rank, prediction.Units),
        Unseen.Survivor => Survivor(data.Laws[prediction.Group.FirstLaw].Right),
        _ => data.Laws[prediction.Group.Laws] is [{ AreOrderStatistics: true }, ..] rows
            ? Censored(prediction.Rank, rows)
            : Nowhere,
    };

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
        // ln(1 − v·(1 − e^passing)) with v = 1/(1 + e^−logit), written so that neither tail cancels.
        Lanes hazard = range.Start + Elementary.Softplus(logit);
        if (!Lanes.Equal(range.LogPassing, double.NegativeInfinity).All)
        {
            hazard -= Elementary.Softplus(logit + range.LogPassing);
        }

        return Lanes.Clamp(law.TimeAt(hazard), From, To);
    }

    /// <summary>The logit of the beta quantile at a normal score.</summary>
    public Lanes LogitAt(in Lanes score)
    {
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

    private static UnseenFailure Survivor(SampleTable right)
    {
        Lanes stop = double.NegativeInfinity;
        for (int row = 0; row < right.Rows; row++)
        {
            stop = Lanes.Select(right.Weight[row] > 0, Lanes.Max(stop, right.Time[row]), stop);
        }

        return new(Lanes.IsFinite(stop), stop, double.PositiveInfinity, 1, 1);
    }

    /// <summary>
    /// A rank has a place only if no other range overlaps its own, since only then is the order of the units known.
    /// </summary>
    /// <param name="rows">Of one group: those of no known cause, then the failures by each cause.</param>
    private static UnseenFailure Censored(int rank, ReadOnlySpan<SampleLanes> rows)
    {
        UnseenFailure found = Nowhere;
        SampleTable[] tables =
            [rows[0].Left, rows[0].Interval, rows[0].Right, .. rows.ToArray().Select(law => law.Exact)];
        foreach (SampleTable table in tables[..^rows.Length])
        {
            for (int row = 0; row < table.Rows; row++)
            {
                (Lanes from, Lanes to) = Range(table, row);
                Lanes before = 0, overlapping = 0, count = table.Weight[row];
                foreach (SampleTable other in tables)
                {
                    for (int otherRow = 0; otherRow < other.Rows && (count > 0).Any; otherRow++)
                    {
                        (Lanes start, Lanes end) = Range(other, otherRow);
                        before += Lanes.Select(end <= from, other.Weight[otherRow], 0);
                        overlapping += Lanes.Select(end > from & start < to, other.Weight[otherRow], 0);
                    }
                }

                Mask here = before < rank & rank <= before + count & Lanes.Equal(overlapping, count);
                found = new(
                    found.Exists | here,
                    Lanes.Select(here, from, found.From),
                    Lanes.Select(here, to, found.To),
                    Lanes.Select(here, rank - before, found.Rank),
                    Lanes.Select(here, count, found.Count));
            }
        }

        return found;
    }

    private static (Lanes From, Lanes To) Range(SampleTable table, int row) => table.Kind switch
    {
        SampleShape.Exact => (table.Time[row], table.Time[row]),
        SampleShape.Left => (double.NegativeInfinity, table.Time[row]),
        SampleShape.Right => (table.Time[row], double.PositiveInfinity),
        _ => (table.Time[row], table.Upper[row]),
    };
}
