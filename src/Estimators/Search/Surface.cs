using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Search;

/// <summary>A function's value and first two derivatives at a point.</summary>
internal sealed class Jet(int dimension)
{
    public Lanes[] Point { get; } = new Lanes[dimension];

    public Lanes Value { get; set; }

    public Lanes[] Gradient { get; } = new Lanes[dimension];

    public LaneMatrix Hessian { get; } = new(dimension);

    public Mask IsFinite()
    {
        Lanes probe = Value;
        for (int i = 0; i < dimension; i++)
        {
            probe += Gradient[i];
            for (int j = 0; j <= i; j++)
            {
                probe += Hessian[i, j];
            }
        }

        return Lanes.IsFinite(probe);
    }

    public void Take(in Mask lanes, Jet other)
    {
        Value = Lanes.Select(lanes, other.Value, Value);
        Hessian.Take(lanes, other.Hessian);
        for (int i = 0; i < dimension; i++)
        {
            Point[i] = Lanes.Select(lanes, other.Point[i], Point[i]);
            Gradient[i] = Lanes.Select(lanes, other.Gradient[i], Gradient[i]);
        }
    }
}

/// <summary>
/// A function on the coordinates of a parameter space, to be maximised or integrated. Only wanted lanes need be right.
/// </summary>
internal interface ISurface
{
    ParameterSpace Space { get; }

    Lanes At(ReadOnlySpan<Lanes> point, in Mask wanted);

    /// <summary>Fills in the jet at its point.</summary>
    void Expand(Jet jet, in Mask wanted);
}
