using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Samples;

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

    /// <summary>Copies the first lane to all.</summary>
    public void Broadcast()
    {
        Value = Value[0];
        for (int i = 0; i < dimension; i++)
        {
            (Point[i], Gradient[i]) = (Point[i][0], Gradient[i][0]);
            for (int j = 0; j < dimension; j++)
            {
                Hessian[i, j] = Hessian[i, j][0];
            }
        }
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

/// <summary>A surface that can be given any data, so that a search may put samples into lanes as it likes.</summary>
internal interface IDataSurface : ISurface
{
    /// <summary>Whether a few weighted rows can stand in for many.</summary>
    bool IsSumOverRows { get; }

    /// <summary>The lanes of the loaded data in which a search is worth starting.</summary>
    Mask CanHaveMaximum { get; }

    void Load(Data data);
}
