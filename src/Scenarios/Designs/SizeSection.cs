using SimFarm.Estimators.Design;
using SimFarm.Scenarios.Sections;
using SimFarm.Scenarios.Text;
using SimFarm.Scenarios.Yaml;

namespace SimFarm.Scenarios.Designs;

/// <summary>`n` crossed with `observed`, which may be a formula of n.</summary>
internal static class SizeSection
{
    /// <summary>For progressive plans, and for averages over a prior, whose work grows much faster with n.</summary>
    public const int MostUnitsWhenCostly = 200;

    /// <summary>Over all rankings. Each is kept in memory.</summary>
    public const int MostPlans = 2_000_000;

    public static List<(int Units, int Observed)> Read(
        Fields design, RankableScheme scheme, List<Belief> beliefs, List<string> notes)
    {
        Node unitsNode = design.Require("n", "20");
        (int most, string reason) = scheme == RankableScheme.Progressive
            ? (MostUnitsWhenCostly, " for progressive plans")
            : beliefs[0].Theta is null ? (MostUnitsWhenCostly, " for an average over the prior")
            : (Limits.DesignUnits, " for a design");
        int[] units = [.. GridAxis.Read(unitsNode, "n", whole: true)
            .Select(value => Units(value, most, reason)).Distinct().Order()];

        Node? observedNode = design["observed"];
        IReadOnlyList<Quantity>? observed =
            observedNode is null ? null : GridAxis.Read(observedNode, "observed", whole: true);
        if (observed?.Count > Limits.DesignUnits)
        {
            throw observedNode!.Error($"there are more values of observed than the limit of {Limits.DesignUnits:N0}.");
        }

        var sizes = units.SelectMany(n => Failures(n, observed).Select(m => (Units: n, Observed: m)))
            .ToLookup(size => size.Observed >= 1 && size.Observed <= size.Units);
        string skipped = sizes[false].Select(size => $"{size.Observed} of {size.Units}").Listed();
        if (!sizes[true].Any())
        {
            throw observedNode!.Error($"observed must lie between 1 and n, but is {skipped}.");
        }

        if (skipped.Length > 0)
        {
            notes.Add(observedNode!.Place.Note($"observed must lie between 1 and n, so these are skipped: {skipped}."));
        }

        CheckPlans(
            [.. sizes[true].Select(size => scheme.Count(size.Units, size.Observed))], scheme, beliefs.Count, unitsNode);
        return [.. sizes[true]];
    }

    private static int Units(Quantity value, int most, string reason) => value.EvaluateWhole("n") switch
    {
        < 1 and var n => throw value.Node.Error($"n must be at least 1, but is {n}."),
        var n when n > most => throw value.Node.Error($"n is {n:N0}, which is past the limit of {most:N0}{reason}."),
        var n => n,
    };

    private static IEnumerable<int> Failures(int n, IReadOnlyList<Quantity>? observed)
    {
        var scope = new Dictionary<string, double> { ["n"] = n };
        return observed?.Select(value => value.EvaluateWhole("observed", scope)).Distinct().Order()
            ?? Enumerable.Range(1, n);
    }

    private static void CheckPlans(double[] counts, RankableScheme scheme, int rankings, Node node)
    {
        double kept = scheme == RankableScheme.Progressive
            ? Math.Min(counts.Sum(), Math.Max(PlanRanking.MostEnumerated, counts.Length * PlanRanking.KeptFromSearch))
            : counts.Sum();
        if (kept * rankings > MostPlans)
        {
            throw node.Error(
                $"this makes {kept * rankings:N0} plans to list, which is past the limit of {MostPlans:N0}. "
                    + "Give fewer values of n, or set 'observed'.");
        }
    }
}
