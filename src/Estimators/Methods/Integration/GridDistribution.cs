using System.Runtime.CompilerServices;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Methods;

/// <summary>
/// The law of an estimand over a grid. Counting the nodes below a value would be a first-order rule, so each line of
/// nodes is cut where the estimand crosses the value, and its mass up to there is interpolated. The lines run along the
/// axis that the estimand varies on most.
/// </summary>
internal sealed class GridDistribution(GridMargin grid, Workspace workspace, Coordinate scale) : Distribution
{
    // The few thousand lines of a grid that lie below this share hold less than 1e-7 of the posterior together.
    private const double NegligibleLine = 1e-11;

    // A share of the range: enough to step off an end in spite of rounding, and too little to pass any other mass.
    private const double Hair = 1e-12;

    // Weights of nodes. A lighter node makes no atom that could move a limit, and the axis is chosen for the bulk
    // alone.
    private const double LightestAtom = 1e-6, LightestInBulk = 1e-3;

    // The innermost axis serves while a step along another moves the estimand by less than a standard deviation along
    // it, and it is about this many of those long.
    private const double InnerLength = 14;

    // The polynomial through a cut reaches this many nodes to each side.
    private const double CellsBesidePole = 3;

    private readonly LaneBuffer positions = workspace.Buffer("grid positions");
    private readonly LaneBuffer[] cumulative =
        [.. Enumerable.Range(0, grid.Dimension).Select(level => workspace.Buffer("grid mass", level))];
    private readonly Mask[] runsAlong = new Mask[grid.Dimension];
    private readonly LineCut cut = new();
    private Lanes centre, spread;

    protected override Coordinate Scale => scale;

    /// <param name="values">At the nodes.</param>
    public void Load(ReadOnlySpan<Lanes> values, in Lanes typical, in Mask wanted)
    {
        double farthest = scale.IsFree ? double.MaxValue : Farthest;
        centre = Lanes.Clamp(scale.Inverse(typical), -farthest, farthest);
        positions.Reserve(grid.Nodes);
        Span<Lanes> weights = grid.Weights, at = positions.Span[..values.Length];
        scale.Inverse(values, at);
        if (scale.IsFree && grid.MayDiverge)
        {
            StandInForInfinities(at, weights);
        }

        Lanes lowest = centre, highest = centre, deviation = 0, shift = 0;
        for (int node = 0; node < values.Length; node++)
        {
            Lanes position = at[node];
            position = Lanes.Select(
                position > -farthest, Lanes.Select(position < farthest, position, farthest), -farthest);
            at[node] = position;
            position = Lanes.Select(weights[node] > 0, position, centre);
            lowest = Lanes.Select(position < lowest, position, lowest);
            highest = Lanes.Select(position > highest, position, highest);
            shift = Lanes.Fma(weights[node], position - centre, shift);
            deviation = Lanes.Fma(weights[node], Lanes.Abs(position - centre), deviation);
        }

        (centre, spread) = (centre + (shift / grid.Total), Math.Sqrt(Math.PI / 2) * deviation / grid.Total);
        (Bulk, PoleMargin) = ((lowest, highest), grid.MayDiverge ? CellsBesidePole * InnerLength / grid.Size : 0);
        Range = scale.IsFree ? Bulk : (-Farthest, Farthest);
        ChooseAxes(wanted);
        Lanes hair = Hair * (Range.Upper - Range.Lower);
        Mask bottom = HasMassAt(Range.Lower, wanted & lowest <= Range.Lower);
        Mask top = HasMassAt(Range.Upper, wanted & highest >= Range.Upper);
        Lanes above = Lanes.Select(top, 1 - Probability(Range.Upper - hair, top, out _, out _), 0);
        Atoms = (Probability(Range.Lower + hair, bottom, out _, out _), above);
    }

    protected override Lanes Guess(in Lanes score) => centre + (spread * score);

    protected override Lanes Probability(in Lanes position, in Mask wanted, out Lanes density, out Lanes coarse)
    {
        (Lanes below, density, coarse) = ((Lanes)0, 0, 0);
        for (int level = 0; level < grid.Dimension; level++)
        {
            Mask lanes = wanted & runsAlong[level];
            for (int line = 0, stride = grid.Stride(level); line < grid.Nodes / grid.Size && lanes.Any; line++)
            {
                int start = Start(line, stride);
                Mask matters = lanes
                    & cumulative[level][start + ((grid.Size - 1) * stride)] > NegligibleLine * grid.Total;
                if (matters.Any)
                {
                    var nodes = new GridLine(
                        positions.Span[start..],
                        grid.Weights[start..],
                        cumulative[level].Span[start..],
                        grid.Size,
                        stride);
                    Lanes mass = Lanes.Select(matters, cut.MassBelow(nodes, position, matters, out Lanes slope), 0);
                    (below, density) = (below + mass, density + Lanes.Select(matters, slope, 0));
                    coarse += grid.IsCoarse(line) ? mass : 0;
                }
            }
        }

        (density, coarse) = (density / grid.Total, coarse * grid.LinesPerCoarse / grid.Total);
        return below / grid.Total;
    }

    /// <summary>A logarithmic scale has a place for an infinite value, and the whole line has none.</summary>
    private void StandInForInfinities(Span<Lanes> at, ReadOnlySpan<Lanes> weights)
    {
        Lanes lowest = double.PositiveInfinity, highest = double.NegativeInfinity;
        for (int node = 0; node < at.Length; node++)
        {
            Mask counts = weights[node] > 0 & Lanes.IsFinite(at[node]);
            lowest = Lanes.Select(counts & at[node] < lowest, at[node], lowest);
            highest = Lanes.Select(counts & at[node] > highest, at[node], highest);
        }

        Finite = (Lanes.Select(lowest <= highest, lowest, 0), Lanes.Select(lowest <= highest, highest, 0));
        Lanes gap = 1 + Finite.Upper - Finite.Lower;
        centre = Lanes.Clamp(centre, Finite.Lower, Finite.Upper);
        foreach (ref Lanes position in at)
        {
            position = Lanes.Clamp(position, Finite.Lower - gap, Finite.Upper + gap);
        }
    }

    private Mask HasMassAt(in Lanes position, in Mask possible)
    {
        Span<Lanes> weights = possible.Any ? grid.Weights : [], at = positions.Span;
        Mask found = Mask.None;
        for (int node = 0; node < weights.Length; node++)
        {
            found |= Lanes.Equal(at[node], position) & weights[node] > LightestAtom;
        }

        return found & possible;
    }

    private int Start(int line, int stride) => (line / stride * stride * grid.Size) + (line % stride);

    private void ChooseAxes(in Mask wanted)
    {
        Lanes steepest = -1, chosen = grid.Dimension - 1;
        for (int level = grid.Dimension - 1; level >= 0 && grid.Dimension > 1; level--)
        {
            Lanes steepness =
                Steepness(grid.Stride(level)) * (level == grid.Dimension - 1 ? grid.Size / InnerLength : 1);
            chosen = Lanes.Select(steepness > steepest, level, chosen);
            steepest = Lanes.Select(steepness > steepest, steepness, steepest);
        }

        for (int level = 0; level < grid.Dimension; level++)
        {
            runsAlong[level] = wanted & Lanes.Equal(chosen, level);
            if (runsAlong[level].Any)
            {
                cumulative[level].Reserve(grid.Nodes);
                for (int line = 0, stride = grid.Stride(level); line < grid.Nodes / grid.Size; line++)
                {
                    int start = Start(line, stride);
                    LineCut.Accumulate(grid.Weights[start..], cumulative[level].Span[start..], grid.Size, stride);
                }
            }
        }
    }

    /// <summary>
    /// The mean change from node to node. The ends of lines have no weight, so it does not matter that they wrap.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Lanes Steepness(int stride)
    {
        Span<Lanes> weights = grid.Weights, at = positions.Span;
        Lanes total = 0;
        for (int node = stride; node < weights.Length; node++)
        {
            Mask counts = weights[node] > LightestInBulk & weights[node - stride] > LightestInBulk;
            total += Lanes.Select(counts, weights[node] * Lanes.Abs(at[node] - at[node - stride]), 0);
        }

        return total;
    }
}
