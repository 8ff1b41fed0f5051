using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Objectives;
using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.Search;

/// <summary>
/// Ends of the support that depend on several parameters, which no coordinate can keep away from the data. A surface
/// gets a barrier, a multiple of the logarithm of the room left, so Newton's method can slide along such a wall. As
/// the multiple shrinks, a maximum on the wall is approached from inside.
/// </summary>
internal sealed class Walls : IDataSurface
{
    /// <summary>A barrier lowers the top by about its weight, which is too little here to change a ranking.</summary>
    public const double FirstWeight = 0.03;

    /// <summary>Leaves ℓ within 1e-7 of a maximum on the wall, and the room still well above rounding.</summary>
    public const int AllStages = 4;

    private const double Lightening = 100;

    // On a wall the room shrinks with the weight, by 4.6 in logarithms. At a peak inside it stays.
    private const double LeastShrinking = 2;

    private readonly SupportEnd[] ends;
    private readonly Kernel kernel;
    private readonly Partials partials;
    private readonly Lanes[] theta, slopes;
    private readonly bool hasKinks;

    private Walls(Model model, ISurface inner)
    {
        (Inner, ends, partials) = (inner, inner.Space.Walls, Partials.Of(model.Parameters.Count));
        (theta, slopes) = (new Lanes[Space.Dimension], new Lanes[Space.Dimension]);
        hasKinks = model.HasKinks;
        Expr total = Sum.Of(ends.Select(end => new Term(1, Expr.Of(Op.Log, end.Room))));
        kernel = new(partials.UpTo(2, total, (value, i) => value.Derivative(model.Variables[i])));
    }

    public ISurface Inner { get; set; }

    /// <summary>Of the barrier, in each lane.</summary>
    public Lanes Weight { get; set; } = FirstWeight;

    public ParameterSpace Space => Inner.Space;

    public bool IsSumOverRows => ((IDataSurface)Inner).IsSumOverRows;

    public Mask CanHaveMaximum => ((IDataSurface)Inner).CanHaveMaximum;

    /// <summary>Null if the model has none.</summary>
    public static Walls? Around(Model model, ISurface surface) =>
        surface.Space.Walls.Length > 0 ? new(model, surface) : null;

    public void Load(Data data) => ((IDataSurface)Inner).Load(data);

    public Lanes At(ReadOnlySpan<Lanes> point, in Mask wanted)
    {
        Lanes value = Inner.At(point, wanted) + Weighted(LogRoom(point));
        return Lanes.Select(Lanes.IsNaN(value), double.NegativeInfinity, value);
    }

    public void Expand(Jet jet, in Mask wanted)
    {
        Inner.Expand(jet, wanted);
        jet.Value += Weighted(LogRoom(jet.Point));
        for (int i = 0; i < theta.Length; i++)
        {
            Lanes slope = Weighted(kernel[Partials.Index(i)] * slopes[i]);
            jet.Gradient[i] += slope;
            jet.Hessian[i, i] += slope * Space.Coordinates[i].Bend(jet.Point[i]);
            for (int j = 0; j < theta.Length; j++)
            {
                jet.Hessian[i, j] += Weighted(kernel[partials.Index(i, j)] * slopes[i] * slopes[j]);
            }
        }
    }

    /// <summary>
    /// Climbs under lighter and lighter barriers, and returns the lanes that are nearing a wall. It leaves the last
    /// weight in those lanes, and none in the others.
    /// </summary>
    public Mask Approach(Climber climber, Frame frame, in Mask wanted, int stages)
    {
        Lanes before = 0, room = 0;
        Span<Lanes> point = stackalloc Lanes[theta.Length];
        for (int stage = 0; stage < stages; stage++)
        {
            Weight = stage == 0 ? FirstWeight : Weight / Lightening;
            climber.Climb(this, wanted);
            frame.ToSpace(climber.Top.Point, point);
            (before, room) = (room, LogRoom(point));
        }

        // A kink stops a climb as a wall does, and there the simplex tells the two apart.
        Mask isStopped = climber.Ended(Ending.Stalled) | (climber.Ended(Ending.Far) & climber.IsSpike);
        Mask isAtWall = wanted & (!(room > before - LeastShrinking) | (hasKinks ? Mask.None : isStopped));
        Weight = Lanes.Select(isAtWall, Weight, 0);
        return isAtWall;
    }

    private Lanes Weighted(in Lanes value) => Lanes.Select(Weight > 0, Weight * value, 0);

    private Lanes LogRoom(ReadOnlySpan<Lanes> point)
    {
        for (int i = 0; i < theta.Length; i++)
        {
            theta[i] = Space.Coordinates[i].Value(point[i], out slopes[i]);
        }

        kernel.Set(theta);
        foreach (SupportEnd end in ends)
        {
            kernel.Set(end.Limit.Index, end.LimitIn(Space.Extent));
        }

        kernel.Run();
        return kernel[0];
    }
}
