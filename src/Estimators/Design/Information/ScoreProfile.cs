using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Design;

/// <summary>
/// All that any plan's criterion needs to know of the family, at one θ per lane: its scores along the grid.
/// </summary>
internal sealed class ScoreProfile
{
    // The expected number of units that may fail where the formulas give no number.
    private const double MostUnitsLost = 1e-6;

    private readonly LaneBuffer rateScores, survivalScores;

    public ScoreProfile(Scores scores, HazardGrid grid, ReadOnlySpan<Lanes> theta)
    {
        (Grid, Size) = (grid, scores.Size);
        Theta = theta.ToArray();
        (rateScores, survivalScores, QuantileMoments) = (new(grid.Count * Size), new(grid.Count * Size), new(Size));
        Span<Lanes> quantileScores = stackalloc Lanes[Size];
        Lanes lost = 0;
        scores.Set(theta);
        for (int node = 0; node < grid.Count; node++)
        {
            Mask trusted = scores.MoveTo(grid.Hazards[node]);
            lost += Lanes.Select(trusted, 0, grid.Probability(node));
            for (int i = 0; i < Size; i++)
            {
                rateScores[(node * Size) + i] = Lanes.Select(trusted, scores.OfLogHazardRate(i), 0);
                survivalScores[(node * Size) + i] = Lanes.Select(trusted, scores.OfLogSurvival(i), 0);
                quantileScores[i] = Lanes.Select(trusted, scores.OfLogQuantile(i), 0);
                for (int j = 0; j <= i; j++)
                {
                    QuantileMoments[j, i] = QuantileMoments[i, j] +=
                        grid.Probability(node) * quantileScores[i] * quantileScores[j];
                }
            }
        }

        IsComputable = lost * grid.MostUnits < MostUnitsLost;
    }

    public HazardGrid Grid { get; }

    public Lanes[] Theta { get; }

    public int Size { get; }

    public Mask IsComputable { get; }

    /// <summary>∫ δδ′ dp, where δ is the gradient of ln x_p.</summary>
    public LaneMatrix QuantileMoments { get; }

    /// <summary>The gradient of ln h, node after node.</summary>
    public ReadOnlySpan<Lanes> RateScores => rateScores.Span;

    /// <summary>The gradient of ln S, node after node.</summary>
    public ReadOnlySpan<Lanes> SurvivalScores => survivalScores.Span;
}
