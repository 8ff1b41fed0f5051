using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Priors;

/// <summary>
/// A weighted sum of outer products, kept as L·D·L′ by rotations without square roots. Its determinant keeps its digits
/// where two scores are nearly proportional, as they are when a family nears a simpler one.
/// </summary>
internal sealed class ScoreProducts(int size)
{
    // Below this share of its diagonal entry, a pivot is the square of the scores' rounding.
    private const double SmallestShare = 1e-22;

    private readonly Lanes[] pivots = new Lanes[size], diagonal = new Lanes[size], factors = new Lanes[size * size];

    public void Clear()
    {
        Array.Clear(pivots);
        Array.Clear(diagonal);
        Array.Clear(factors);
    }

    /// <summary>Overwrites the scores, which must be finite.</summary>
    public void Add(Span<Lanes> scores, Lanes weight)
    {
        for (int i = 0; i < size; i++)
        {
            diagonal[i] += weight * scores[i] * scores[i];
        }

        for (int i = 0; i < size; i++)
        {
            Lanes grown = pivots[i] + (weight * scores[i] * scores[i]);
            Lanes kept = Lanes.Select(grown > 0, pivots[i] / grown, 1);
            Lanes taken = Lanes.Select(grown > 0, weight * scores[i] / grown, 0);
            (pivots[i], weight) = (grown, weight * kept);
            for (int k = i + 1; k < size; k++)
            {
                ref Lanes factor = ref factors[(i * size) + k];
                (scores[k], factor) = (scores[k] - (scores[i] * factor), (kept * factor) + (taken * scores[k]));
            }
        }
    }

    /// <summary>NaN where it is lost in rounding.</summary>
    public Lanes LogDeterminant()
    {
        Lanes total = 0;
        for (int i = 0; i < size; i++)
        {
            total += Lanes.Select(pivots[i] > SmallestShare * diagonal[i], Elementary.Log(pivots[i]), double.NaN);
        }

        return total;
    }
}
