using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.Search;

/// <summary>One sample under exploration, with what its climbs have found.</summary>
/// <param name="Data">Holds it, in the form that is explored, in <paramref name="Lane"/>.</param>
internal sealed record Prospect(Data Data, Frame Frame, int Lane)
{
    // Two peaks this close are one, found twice. Exploring leaves a point about a tenth of this from its peak.
    private const double SamePlace = 0.02;

    /// <summary>Each once, the highest first.</summary>
    public List<Finding> Findings { get; } = [];

    public int Climbs { get; set; }

    /// <summary>Of its failures, kept for <see cref="Starts"/>.</summary>
    public double[]? Positions { get; set; }

    public void Add(Finding finding)
    {
        if (finding.Ending is Ending.NoStart or Ending.Dropped || Findings.Exists(known => AreOne(known, finding)))
        {
            return;
        }

        int place = Findings.FindIndex(known => known.Height < finding.Height);
        Findings.Insert(place < 0 ? Findings.Count : place, finding);
    }

    /// <summary>Peaks of one height are also one, as when two components of a mixture swap their names.</summary>
    private static bool AreOne(Finding a, Finding b)
    {
        double distance = 0;
        for (int i = 0; i < a.Point.Length; i++)
        {
            distance = Math.Max(distance, Math.Abs(a.Point[i] - b.Point[i]));
        }

        return a.Ending == b.Ending && a.MayBeMaximum == b.MayBeMaximum
            && (distance < SamePlace || Math.Abs(a.Height - b.Height) < 10 * SearchRules.SameHeight);
    }
}
