using System.Runtime.CompilerServices;

namespace SimFarm.Estimators.Numerics;

/// <summary>
/// The principal axes of minus a Hessian and the curvature along each, by Jacobi's rotations. These keep the digits of
/// a small curvature beside a large one, which is what tells a shallow peak from a ridge.
/// </summary>
internal sealed class Spectrum(int size)
{
    // Of the geometric mean of its two diagonal entries. An entry this small moves a curvature by its square.
    private const double SmallShare = 1e-4;

    // Each sweep squares the entries that are left, so only a matrix with NaN or infinities gets this far.
    private const int MostSweeps = 12;

    private readonly LaneMatrix matrix = new(size), axes = new(size);

    /// <summary>In no particular order.</summary>
    public ref readonly Lanes Curvature(int axis) => ref matrix[axis, axis];

    /// <summary>One coordinate of an axis of length 1.</summary>
    public ref readonly Lanes Component(int axis, int coordinate) => ref axes[axis, coordinate];

    /// <param name="pinned">Coordinates that are left out. Each becomes an axis of its own, with curvature 1.</param>
    public void Decompose(LaneMatrix hessian, ReadOnlySpan<Mask> pinned, in Mask wanted)
    {
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j < size; j++)
            {
                axes[i, j] = i == j ? 1 : 0;
                matrix[i, j] = Lanes.Select(wanted & !(pinned[i] | pinned[j]), -hessian[i, j], axes[i, j]);
            }
        }

        bool turned = true;
        for (int sweep = 0; sweep < MostSweeps && turned; sweep++)
        {
            turned = false;
            for (int p = 0; p < size; p++)
            {
                for (int q = p + 1; q < size; q++)
                {
                    turned |= Rotate(p, q);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Turn(ref Lanes first, ref Lanes second, Lanes cos, Lanes sin)
    {
        Lanes a = first, b = second;
        first = (cos * a) - (sin * b);
        second = Lanes.Fma(sin, a, cos * b);
    }

    /// <summary>A lane that needs no rotation gets one by the angle 0, which changes none of its bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Rotate(int p, int q)
    {
        Lanes entry = matrix[p, q], gap = matrix[q, q] - matrix[p, p];
        Mask turns = entry * entry > SmallShare * SmallShare * Lanes.Abs(matrix[p, p] * matrix[q, q]);
        if (!turns.Any)
        {
            return false;
        }

        Lanes root = Lanes.Sqrt(Lanes.Fma(gap, gap, 4 * entry * entry));
        Lanes tan = Lanes.Select(turns, 2 * entry / (gap + Lanes.Select(gap < 0, -root, root)), 0);
        Lanes cos = 1 / Lanes.Sqrt(Lanes.Fma(tan, tan, 1)), sin = tan * cos;
        matrix[p, p] -= tan * entry;
        matrix[q, q] += tan * entry;
        matrix[p, q] = matrix[q, p] = Lanes.Select(turns, 0, entry);
        for (int k = 0; k < size; k++)
        {
            Turn(ref axes[p, k], ref axes[q, k], cos, sin);
            if (k != p && k != q)
            {
                Turn(ref matrix[p, k], ref matrix[q, k], cos, sin);
                (matrix[k, p], matrix[k, q]) = (matrix[p, k], matrix[q, k]);
            }
        }

        return true;
    }
}
