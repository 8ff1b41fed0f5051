namespace SimFarm.Estimators.Numerics;

/// <summary>
/// Minus a Hessian, factored as L·D·L′. Negative pivots are made positive, so that a Newton step always leads uphill. A
/// pinned coordinate is left out: it gets no step and no variance.
/// </summary>
internal sealed class Curvature(int size)
{
    // Below this share of its diagonal entry a pivot is rounding noise.
    private const double SmallestShare = 1e-13;

    // Added to each diagonal entry, so that even an entry of 0 gives a pivot that can be divided by.
    private const double SmallestPivot = 1e-300;

    private readonly LaneMatrix lower = new(size);
    private readonly Lanes[] pivots = new Lanes[size], reciprocals = new Lanes[size], column = new Lanes[size];

    /// <summary>The least ratio of a pivot to its diagonal entry: above 0 at a maximum, near 0 on a ridge.</summary>
    public Lanes LeastShare { get; private set; }

    public void Factor(LaneMatrix hessian, ReadOnlySpan<Mask> pinned = default)
    {
        Lanes least = 1;
        for (int j = 0; j < size; j++)
        {
            Mask skip = pinned.IsEmpty ? Mask.None : pinned[j];
            Lanes pivot = -hessian[j, j], diagonal = Lanes.Abs(pivot) + SmallestPivot;
            for (int k = 0; k < j; k++)
            {
                pivot -= lower[j, k] * lower[j, k] * pivots[k];
            }

            least = Lanes.Min(least, Lanes.Select(skip, 1, pivot / diagonal));
            pivots[j] = Lanes.Select(skip, 1, Lanes.Max(Lanes.Abs(pivot), SmallestShare * diagonal));
            reciprocals[j] = Lanes.Select(skip, 0, 1 / pivots[j]);
            for (int k = 0; k < j; k++)
            {
                lower[j, k] = Lanes.Select(skip, 0, lower[j, k]);
            }

            for (int i = j + 1; i < size; i++)
            {
                Lanes entry = -hessian[i, j];
                for (int k = 0; k < j; k++)
                {
                    entry -= lower[i, k] * lower[j, k] * pivots[k];
                }

                lower[i, j] = Lanes.Select(skip, 0, entry * reciprocals[j]);
            }
        }

        LeastShare = least;
    }

    public Lanes LogDeterminant()
    {
        Lanes total = 0;
        foreach (ref readonly Lanes pivot in pivots.AsSpan())
        {
            total += Elementary.Log(pivot);
        }

        return total;
    }

    /// <summary>Replaces a vector by the inverse times that vector.</summary>
    public void Solve(Span<Lanes> vector)
    {
        for (int i = 0; i < size; i++)
        {
            vector[i] = Lanes.Select(reciprocals[i] > 0, vector[i], 0);
            for (int k = 0; k < i; k++)
            {
                vector[i] -= lower[i, k] * vector[k];
            }
        }

        for (int i = 0; i < size; i++)
        {
            vector[i] *= reciprocals[i];
        }

        BackSubstitute(vector);
    }

    public void Invert(LaneMatrix into)
    {
        for (int j = 0; j < size; j++)
        {
            Array.Clear(column);
            column[j] = 1;
            Solve(column);
            for (int i = 0; i < size; i++)
            {
                into[i, j] = column[i];
            }
        }
    }

    /// <summary>One diagonal entry of the inverse.</summary>
    public Lanes Variance(int i)
    {
        Array.Clear(column);
        column[i] = 1;
        Solve(column);
        return column[i];
    }

    /// <summary>
    /// An upper triangular R with R·R′ equal to the inverse, which gives standard normals that covariance.
    /// </summary>
    public void RootOfInverse(LaneMatrix into)
    {
        for (int j = 0; j < size; j++)
        {
            Array.Clear(column);
            column[j] = Lanes.Sqrt(reciprocals[j]);
            BackSubstitute(column);
            for (int i = 0; i < size; i++)
            {
                into[i, j] = column[i];
            }
        }
    }

    private void BackSubstitute(Span<Lanes> vector)
    {
        for (int i = size - 2; i >= 0; i--)
        {
            for (int k = i + 1; k < size; k++)
            {
                vector[i] -= lower[k, i] * vector[k];
            }
        }
    }
}
