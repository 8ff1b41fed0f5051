using System.Numerics;
using System.Runtime.CompilerServices;
using static System.Numerics.Vector;
using static SimFarm.Estimators.Numerics.Strands;

namespace SimFarm.Estimators.Numerics;

/// <summary>
/// The principal axes of minus a Hessian and the curvature along each, by Jacobi's rotations. These keep the digits of
/// a small curvature beside a large one, which is what tells a shallow peak from a ridge.
/// </summary>
internal sealed class Spectrum(int size)
{
    // Each sweep squares the entries that are left, so only a matrix with NaN or infinities gets this far.
    private const int MostSweeps = 12;

    private readonly LaneMatrix matrix = new(size), axes = new(size);
    private Lanes cos, sin;
    private Mask turns;

    /// <summary>In no particular order.</summary>
    public ref readonly Lanes Curvature(int axis) => ref matrix[axis, axis];

    /// <summary>One coordinate of an axis of length 1.</summary>
    public ref readonly Lanes Component(int axis, int coordinate) => ref axes[axis, coordinate];

    /// <param name="pinned">Coordinates that are left out. Each becomes an axis of its own, with curvature 1.</param>
    /// <param name="smallShare">
    /// An entry is left if it is this share of the geometric mean of its two diagonal entries. It then moves a
    /// curvature by the square of that share.
    /// </param>
    public void Decompose(LaneMatrix hessian, ReadOnlySpan<Mask> pinned, in Mask wanted, double smallShare = 1e-4)
    {
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j < size; j++)
            {
                axes[i, j] = i == j ? 1 : 0;
            }

            for (int j = i; j < size; j++)
            {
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
                    turned |= Rotate(p, q, smallShare);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Turn(ref Lanes first, ref Lanes second, in Lanes cos, in Lanes sin)
    {
        Turn(ref At(ref first, 0), ref At(ref second, 0), cos.A, sin.A);
        Turn(ref At(ref first, 1), ref At(ref second, 1), cos.B, sin.B);
        Turn(ref At(ref first, 2), ref At(ref second, 2), cos.C, sin.C);
        Turn(ref At(ref first, 3), ref At(ref second, 3), cos.D, sin.D);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Turn(
        ref Vector<double> first, ref Vector<double> second, Vector<double> cos, Vector<double> sin)
    {
        Vector<double> a = first, b = second;
        first = (cos * a) - (sin * b);
        second = FusedMultiplyAdd(sin, a, cos * b);
    }

    /// <summary>A lane that needs no rotation gets one by the angle 0, which changes none of its bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Rotate(int p, int q, double smallShare)
    {
        ref Lanes first = ref matrix[p, p], second = ref matrix[q, q], between = ref matrix[p, q];
        turns = between * between > smallShare * smallShare * Lanes.Abs(first * second);
        if (!turns.Any)
        {
            return false;
        }

        for (int strand = 0; strand < Lanes.VectorCount; strand++)
        {
            Vector<long> turn = At(ref turns, strand);
            Vector<double> twice = 2 * At(ref between, strand), gap = At(ref second, strand) - At(ref first, strand);
            Vector<double> root = SquareRoot(FusedMultiplyAdd(gap, gap, twice * twice)), sum = Abs(gap) + root;
            Vector<double> norm = Create(1.0) / SquareRoot(2 * root * sum), sign = gap & Create(-0.0);
            Vector<double> sine = (twice * norm) ^ sign, shift = ((sine * sine * root) ^ sign) & AsVectorDouble(turn);
            At(ref cos, strand) = ConditionalSelect(turn, sum * norm, Create(1.0));
            At(ref sin, strand) = sine & AsVectorDouble(turn);
            At(ref first, strand) -= shift;
            At(ref second, strand) += shift;
            At(ref between, strand) &= AsVectorDouble(~turn);
        }

        for (int k = 0; k < size; k++)
        {
            Turn(ref axes[p, k], ref axes[q, k], cos, sin);
            if (k != p && k != q)
            {
                Turn(ref Upper(p, k), ref Upper(q, k), cos, sin);
            }
        }

        return true;
    }

    /// <summary>Only the upper triangle is kept up to date.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref Lanes Upper(int i, int j) => ref matrix[Math.Min(i, j), Math.Max(i, j)];
}
