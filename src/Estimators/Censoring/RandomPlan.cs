using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.Censoring;

/// <summary>
/// Gives every unit a censoring time of its own. Those times are independent of the lifetimes, so they can be dealt to
/// lifetimes that are drawn in order (Rényi, 1953), and the failures ascend without sorting.
/// </summary>
internal sealed class RandomPlan(string schemeName, IReadOnlyList<PlanSetting> settings, int units, CensoringLaw censor)
    : Plan(schemeName, settings)
{
    public CensoringLaw Law => censor;

    public override int Units => units;

    public override int MostFailures => units;

    public override SampleShape Shape => SampleShape.Exact | SampleShape.Right;

    public override bool EndsWithoutFailures => true;

    public override bool AllowsTies => true;

    public RandomPlan WithUnits(int count) => new(SchemeName, Settings, count, censor);

    public override void Draw(ILifetimes law, RandomLanes random, SampleLanes into)
    {
        into.Shape = Shape;
        if (law.IsDiscrete)
        {
            DiscreteTest.Draw(units, censor, law, random, into);
            return;
        }

        into.Left.Resize(0);
        into.Interval.Resize(0);
        into.Exact.Resize(units);
        into.Right.Resize(units);
        Span<Lanes> lives = into.Exact.Time.Span[..units], limits = into.Right.Time.Span[..units];

        random.Exponentials(lives);
        Lanes hazard = 0;
        for (int i = 0; i < units; i++)
        {
            lives[i] = hazard = Lanes.Fma(lives[i], 1.0 / (units - i), hazard);
        }

        law.TimesAt(lives, lives);
        censor.Draw(random, limits);
        Censor(into, units);
    }

    /// <summary>
    /// Takes the exact rows for lifetimes and the last right-censored rows for their limits, and keeps the earlier of
    /// each pair.
    /// </summary>
    public static void Censor(SampleLanes sample, int units)
    {
        int first = sample.Right.Rows - units;
        Lanes failures = Separate(
            Lanes.Doubles(sample.Exact.Time.Span[..units]), Lanes.Doubles(sample.Right.Time.Span.Slice(first, units)));
        Weigh(sample.Exact, 0, failures);
        Weigh(sample.Right, first, units - failures);
    }

    /// <summary>
    /// Moves each lane's failures and censoring times to the top of their tables, which nearly halves the rows that
    /// every later likelihood runs over. Returns the number of failures.
    /// </summary>
    private static Lanes Separate(Span<double> lives, Span<double> limits)
    {
        Lanes counts = default;
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            int failed = lane, censored = lane;
            for (int unit = lane; unit < lives.Length; unit += Lanes.Count)
            {
                // Both are written and one is kept, since a branch on the outcome could not be predicted.
                (double life, double limit) = (lives[unit], limits[unit]);
                (lives[failed], limits[censored]) = (life, limit);
                int advance = (life <= limit ? 1 : 0) * Lanes.Count;
                failed += advance;
                censored += Lanes.Count - advance;
            }

            Lanes.Doubles(ref counts)[lane] = failed / Lanes.Count;
        }

        return counts;
    }

    private static void Weigh(SampleTable table, int first, in Lanes count)
    {
        Span<Lanes> weights = table.Weight.Span[first..];
        int rows = 0;
        for (; (count > rows).Any; rows++)
        {
            weights[rows] = Lanes.Select(count > rows, 1, 0);
        }

        table.Resize(first + rows);
        table.IsWeighted = true;
    }
}
