using System.Runtime.CompilerServices;
using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Methods;

/// <summary>One multivariate t of a mixture, which can be fitted to weighted points by a step of EM.</summary>
internal sealed class StudentComponent(int dimension)
{
    // Below this share of its diagonal entry a pivot is rounding noise.
    private const double SmallestPivot = 1e-14;

    private readonly double freedom = StudentVariates.Freedom(dimension);
    private readonly Lanes[] reciprocals = new Lanes[dimension], white = new Lanes[dimension];
    private readonly Lanes[] sums = new Lanes[dimension];
    private readonly LaneMatrix products = new(dimension);
    private Lanes closeness, massSquares, pull;

    public Lanes[] Centre { get; } = new Lanes[dimension];

    /// <summary>The scale matrix. Only its upper triangle is read. Call <see cref="Factor"/> after a change.</summary>
    public LaneMatrix Scale { get; } = new(dimension);

    /// <summary>An upper triangular R with R·R′ equal to the scale.</summary>
    public LaneMatrix Root { get; } = new(dimension);

    /// <summary>The logarithm of the root's determinant.</summary>
    public Lanes LogVolume { get; private set; }

    /// <summary>The weight of the points that were given to it.</summary>
    public Lanes Mass { get; private set; }

    public void Take(in Mask lanes, StudentComponent other)
    {
        Scale.Take(lanes, other.Scale);
        for (int i = 0; i < dimension; i++)
        {
            Centre[i] = Lanes.Select(lanes, other.Centre[i], Centre[i]);
        }

        Factor();
    }

    public void Factor()
    {
        LogVolume = 0;
        for (int j = dimension - 1; j >= 0; j--)
        {
            for (int i = j; i >= 0; i--)
            {
                Lanes entry = Scale[i, j];
                for (int k = j + 1; k < dimension; k++)
                {
                    entry -= Root[i, k] * Root[j, k];
                }

                Root[i, j] = i == j ? Lanes.Sqrt(Lanes.Max(entry, SmallestPivot * Scale[j, j])) : entry / Root[j, j];
            }

            reciprocals[j] = 1 / Root[j, j];
            LogVolume += Elementary.Log(Root[j, j]);
        }
    }

    /// <summary>The density as a share of that at the centre.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Lanes HeightAt(ReadOnlySpan<Lanes> point)
    {
        Lanes length = freedom;
        for (int i = dimension - 1; i >= 0; i--)
        {
            Lanes excess = Centre[i] - point[i];
            for (int j = i + 1; j < dimension; j++)
            {
                excess = Lanes.Fma(Root[i, j], white[j], excess);
            }

            Lanes z = white[i] = -excess * reciprocals[i];
            length = Lanes.Fma(z, z, length);
        }

        Lanes factor = closeness = freedom / length, height = factor;
        for (int power = 2; power < freedom + dimension; power += 2)
        {
            height *= factor;
        }

        return height;
    }

    public void BeginFit()
    {
        (Mass, massSquares, pull) = (0, 0, 0);
        for (int i = 0; i < dimension; i++)
        {
            sums[i] = 0;
            for (int j = i; j < dimension; j++)
            {
                products[i, j] = 0;
            }
        }
    }

    /// <summary>Adds the point whose height was found last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<Lanes> point, in Lanes weight)
    {
        Lanes damped = weight * closeness * ((freedom + dimension) / freedom);
        (Mass, massSquares, pull) = (Mass + weight, Lanes.Fma(weight, weight, massSquares), pull + damped);
        for (int i = 0; i < dimension; i++)
        {
            Lanes term = damped * (point[i] - Centre[i]);
            sums[i] += term;
            for (int j = i; j < dimension; j++)
            {
                products[i, j] = Lanes.Fma(term, point[j] - Centre[j], products[i, j]);
            }
        }
    }

    /// <summary>The old fit counts as a point for each of its numbers, so a few heavy points cannot ruin it.</summary>
    public void EndFit(Mask lanes)
    {
        Lanes points = Mass * Mass / massSquares, trust = points / (points + 2 + (0.5 * dimension * (dimension + 3)));
        lanes &= trust > 0 & pull > 0;
        for (int i = 0; i < dimension; i++)
        {
            Centre[i] = Lanes.Select(lanes, Centre[i] + (trust * sums[i] / pull), Centre[i]);
            for (int j = i; j < dimension; j++)
            {
                Lanes fitted = (products[i, j] - (trust * sums[i] * (sums[j] / pull))) / Mass;
                Scale[i, j] = Lanes.Select(lanes, Scale[i, j] + (trust * (fitted - Scale[i, j])), Scale[i, j]);
            }
        }

        Factor();
    }
}
