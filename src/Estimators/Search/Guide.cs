using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Objectives;
using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.Search;

/// <summary>
/// A cheap objective whose peak lies near that of a costly one, on the same coordinates. A climb on it takes the long
/// first steps, and leaves only the last few to the other.
/// </summary>
internal sealed class Guide(IObjective objective, ParameterSpace space)
{
    private readonly Data spare = new(objective.Model.Laws.Count);
    private Climber? climber;

    public ISurface Surface { get; } = new ObjectiveSurface(objective, space);

    public void Load(Data samples) => objective.Load(objective.Restate(samples, spare));

    /// <summary>Moves a start, in standard coordinates, to the peak. Where there is none it stays.</summary>
    public void Lead(Frame frame, Span<Lanes> start, in Mask lanes)
    {
        climber ??= new(frame) { Patience = objective.IsEquation ? Patience.Solving : Patience.Guiding };
        start.CopyTo(climber.Top.Point);
        climber.Climb(Surface, lanes);
        for (int i = 0; i < start.Length; i++)
        {
            start[i] = Lanes.Select(climber.Ended(Ending.Peak), climber.Top.Point[i] + climber.Step[i], start[i]);
        }
    }
}
