using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.Targets;

/// <summary>
/// Places the nodes of a <see cref="Comparison"/>'s integral at one θ per lane. Its panels end at quantiles of both
/// laws, so each is smooth on every panel, however narrow it is beside the other.
/// </summary>
internal sealed class ComparisonRule
{
    // Normal scores. The last leaves out 3e-14, and with these steps the rule's error stays below about 1e-9.
    private static readonly double[] Scores = [-7.5, -5.6, -4, -2.6, -1.3, 0, 1.3, 2.6, 4, 5.6, 7.5];

    // Where one support ends inside the other, the integrand falls only like exp(−distance) towards that end.
    private static readonly double[] TailDistances = [2, 5, 9, 14, 21, 30];

    // Nodes must stay where exp has a value.
    private const double Farthest = 700;

    private readonly LawEvaluator stress, strength;
    private readonly Lanes[] stressHazards, strengthHazards, breaks;
    private readonly double[] changes;
    private readonly Coordinate range;
    private readonly bool endsDiffer;

    public ComparisonRule(Comparison comparison)
    {
        (Law a, Law b) = (comparison.Stress, comparison.Strength);
        (stress, strength, range) = (new(a), new(b), comparison.RangeCoordinate());
        stressHazards = HazardsOf(1, 1);
        strengthHazards = HazardsOf(comparison.Strengths - comparison.Needed + 1, comparison.Strengths);
        changes = [.. a.Changes.Union(b.Changes)];
        endsDiffer = !a.Lower.Equals(b.Lower) || !a.Upper.Equals(b.Upper);
        breaks = new Lanes[(2 * Scores.Length) + changes.Length + (endsDiffer ? (2 * TailDistances.Length) + 1 : 0)];
    }

    public void Place(ReadOnlySpan<Lanes> theta, SampleTable into)
    {
        stress.Set(theta);
        strength.Set(theta);
        (range.Lower, range.Upper) = (Lanes.Max(stress.Lower, strength.Lower), Lanes.Min(stress.Upper, strength.Upper));
        Span<Lanes> known = breaks.AsSpan(0, (2 * Scores.Length) + changes.Length);
        Quantiles(stress, stressHazards, known[..Scores.Length]);
        Quantiles(strength, strengthHazards, known.Slice(Scores.Length, Scores.Length));
        for (int i = 0; i < changes.Length; i++)
        {
            known[(2 * Scores.Length) + i] = changes[i];
        }

        // A break outside the common range joins the nearest one inside.
        Lanes lowest = double.PositiveInfinity, highest = double.NegativeInfinity, total = 0;
        foreach (ref Lanes point in known)
        {
            total += point;
            point = Lanes.Select(point > range.Lower & point < range.Upper, range.Inverse(point), double.NaN);
            point = range.IsFree ? point : Lanes.Clamp(point, -Farthest, Farthest);
            (lowest, highest) =
                (Lanes.Select(point < lowest, point, lowest), Lanes.Select(point > highest, point, highest));
        }

        (lowest, highest) = (Lanes.Select(lowest <= highest, lowest, 0), Lanes.Select(lowest <= highest, highest, 0));
        foreach (ref Lanes point in known)
        {
            point = Lanes.Select(Lanes.IsNaN(point), lowest, point);
        }

        if (endsDiffer)
        {
            AddTails(breaks.AsSpan(known.Length), lowest, highest);
        }

        into.Resize((breaks.Length - 1) * PanelRule.Points);
        PanelRule.Place(breaks, into.Time.Span, into.Weight.Span);
        Mask isEmpty = range.Lower >= range.Upper, isUndefined = Lanes.IsNaN(total);
        for (int row = 0; row < into.Rows && (isEmpty | isUndefined).Any; row++)
        {
            into.Weight[row] = Lanes.Select(isUndefined, double.NaN, Lanes.Select(isEmpty, 0, into.Weight[row]));
        }
    }

    /// <summary>The cumulative hazards at the scores' quantiles of an order statistic.</summary>
    private static Lanes[] HazardsOf(int rank, int count)
    {
        var order = new UnseenFailure(Mask.Every, double.NegativeInfinity, double.PositiveInfinity, rank, count);
        return [.. Scores.Select(score => Elementary.Softplus(order.LogitAt(score)))];
    }

    /// <summary>Among the units that fail at all.</summary>
    private static void Quantiles(LawEvaluator law, Lanes[] hazards, Span<Lanes> into)
    {
        Lanes total = law.TotalHazard;
        Mask isCured = Lanes.IsFinite(total);
        for (int i = 0; i < hazards.Length; i++)
        {
            // So near the total, a cumulative hazard has no digits left to tell the time by.
            Lanes share = isCured.Any ? Lanes.Min(-Elementary.ExpM1(-hazards[i]), 1 - 1e-11) : 0;
            into[i] = isCured.Any
                ? Lanes.Select(isCured, -Elementary.Log1P(share * Elementary.ExpM1(-total)), hazards[i])
                : hazards[i];
        }

        law.TimesAt(into, into);
    }

    private void AddTails(Span<Lanes> into, Lanes lowest, Lanes highest)
    {
        // Between two finite ends the map itself bends around 0.
        into[^1] = range is { HasLower: true, HasUpper: true } ? 0 : lowest;
        (lowest, highest) = (Lanes.Min(lowest, into[^1]), Lanes.Max(highest, into[^1]));
        for (int i = 0; i < TailDistances.Length; i++)
        {
            into[2 * i] = lowest - (range.HasLower ? TailDistances[i] : 0);
            into[(2 * i) + 1] = highest + (range.HasUpper ? TailDistances[i] : 0);
        }
    }
}
