using System.Numerics;
using SimFarm.Estimators.Numerics;
using static System.Numerics.Vector;
using static SimFarm.Estimators.Numerics.Strands;
using static SimFarm.Estimators.Search.SearchRules;

namespace SimFarm.Estimators.Search;

/// <summary>How far a climb moves along each principal axis: Newton's step, cut to a radius.</summary>
internal sealed class AxisSteps(int size)
{
    private Lanes gain, longest, softMove;
    private Mask isCut;

    public Lanes[] Moves { get; } = new Lanes[size];

    /// <summary>What the quadratic expects of the moves, had none been stretched.</summary>
    public ref readonly Lanes Gain => ref gain;

    public ref readonly Lanes Longest => ref longest;

    /// <summary>Along the axis of least curvature.</summary>
    public ref readonly Lanes SoftMove => ref softMove;

    public ref readonly Mask IsCut => ref isCut;

    /// <param name="newton">
    /// Newton's step along each axis, with the size of the curvature in place of its value.
    /// </param>
    public void Choose(Spectrum spectrum, Lanes[] slopes, Lanes[] newton, ref StepLimits limits)
    {
        (gain, longest, isCut) = (0, 0, Mask.None);
        for (int axis = 0; axis < size; axis++)
        {
            Choose(spectrum.Curvature(axis), slopes[axis], newton[axis], ref limits, ref Moves[axis]);
        }
    }

    private void Choose(in Lanes curvatures, in Lanes slopes, in Lanes newtons, ref StepLimits limits, ref Lanes moves)
    {
        for (int strand = 0; strand < Lanes.VectorCount; strand++)
        {
            Vector<double> curvature = Get(curvatures, strand), slope = Abs(Get(slopes, strand));
            Vector<double> newton = Abs(Get(newtons, strand)), flat = Get(limits.Flat, strand);
            Vector<double> radius = Get(limits.Radius, strand), stretch = Get(limits.Stretch, strand);
            Vector<double> wish = ConditionalSelect(
                LessThan(curvature, -flat), Greater(ConvexStretch * newton, Create(LeastEscape)), newton);
            Vector<double> plain = Lesser(wish, radius);
            Vector<double> stretched =
                Lesser(stretch * wish, Greater(radius, Lesser(stretch * plain, Create((double)LargestRadius))));
            Vector<long> leads =
                GreaterThanOrEqual(slope * Lesser(newton, Create(1.0)), Get(limits.LargestPart, strand));
            Vector<long> isSoftest = LessThanOrEqual(curvature, Get(limits.Softest, strand));
            Vector<long> isNoise = LessThan(Abs(curvature), flat) & LessThan(slope, Create(1e3 * Rounding));
            Vector<long> stays = (At(ref limits.IsCorrection, strand) & isSoftest) | isNoise;
            Vector<double> move = ConditionalSelect(leads, stretched, plain) & AsVectorDouble(~stays);
            At(ref gain, strand) += plain * (slope - (0.5 * curvature * plain));
            At(ref isCut, strand) |= GreaterThan(wish, radius);
            At(ref longest, strand) = Greater(At(ref longest, strand), move);
            move = ConditionalSelect(LessThan(Get(slopes, strand), Vector<double>.Zero), -move, move);
            At(ref softMove, strand) = ConditionalSelect(isSoftest, move, At(ref softMove, strand));
            At(ref moves, strand) = move;
        }
    }
}

/// <summary>What a climb knows when it chooses its next step.</summary>
internal struct StepLimits
{
    public Lanes Radius;

    /// <summary>
    /// The factor on the move along the axis that promises the most, which is <see cref="LargestPart"/>.
    /// </summary>
    public Lanes Stretch;

    public Lanes LargestPart;

    /// <summary>The least curvature, and that below which a curvature is none.</summary>
    public Lanes Softest, Flat;

    /// <summary>Where the step only leads back onto a ridge.</summary>
    public Mask IsCorrection;
}
