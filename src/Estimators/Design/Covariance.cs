using System.Runtime.CompilerServices;
using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Design;

/// <summary>
/// The large-sample covariance of the estimates under a plan, for one θ per lane. Reused from plan to plan.
/// </summary>
/// <param name="priorPrecision">Null if the prior adds nothing.</param>
internal sealed class Covariance(int size, double[,]? priorPrecision)
{
    // A pivot this far below its diagonal entry is rounding error.
    private const double LeastPivot = 1e-12;

    private readonly Lanes[] floors = new Lanes[size];

    /// <summary>The information before <see cref="Invert"/>, and the covariance after it.</summary>
    public LaneMatrix Matrix { get; } = new(size);

    public Lanes Determinant { get; private set; }

    /// <summary>
    /// Adds the prior's precision and inverts, by Gauss and Jordan. Returns the lanes that are singular.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Mask Invert()
    {
        LaneMatrix a = Matrix;
        for (int k = 0; k < a.Size; k++)
        {
            for (int j = 0; j < a.Size && priorPrecision is not null; j++)
            {
                a[k, j] += priorPrecision[k, j];
            }

            floors[k] = LeastPivot * a[k, k];
        }

        Mask singular = Mask.None;
        Lanes determinant = 1;
        for (int k = 0; k < a.Size; k++)
        {
            Mask sound = a[k, k] > floors[k];
            Lanes inverse = 1 / Lanes.Select(sound, a[k, k], floors[k]);
            singular |= !sound;
            determinant *= inverse;
            a[k, k] = 1;
            for (int j = 0; j < a.Size; j++)
            {
                a[k, j] *= inverse;
            }

            for (int i = 0; i < a.Size; i++)
            {
                if (i != k)
                {
                    Eliminate(i, k);
                }
            }
        }

        Determinant = determinant;
        return singular;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Eliminate(int row, int pivot)
    {
        Lanes factor = -Matrix[row, pivot];
        Matrix[row, pivot] = 0;
        for (int j = 0; j < Matrix.Size; j++)
        {
            Matrix[row, j] = Lanes.Fma(factor, Matrix[pivot, j], Matrix[row, j]);
        }
    }
}
