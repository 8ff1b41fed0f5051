using System.Runtime.CompilerServices;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Posteriors;
using SimFarm.Estimators.Search;

namespace SimFarm.Estimators.Methods;

/// <summary>
/// Nodes and trapezoid weights over a posterior's region. Each axis is centred on its conditional mode given the axes
/// outside it, and scaled by its spread there, so the grid bends with the posterior. Its steps widen as sinh does,
/// which reaches long tails with few nodes.
/// </summary>
internal sealed class PosteriorGrid
{
    // The steps are nearly even within this many standard deviations of a centre.
    private const double EvenReach = 3;

    // An axis's range starts as that of a normal posterior, and grows by this much at a time.
    private const double ShortestReach = 4, ReachStep = 0.4, LongestReach = 66;

    private readonly Posterior posterior;
    private readonly int[] parameters;
    private readonly Axis[] axes;
    private readonly LaneBuffer weights;
    private readonly Lanes[] point;
    private readonly Mask[] held;
    private bool[] isCoarse = [];
    private Mask wanted;
    private CancellationToken cancel;

    public PosteriorGrid(Posterior posterior, Workspace workspace)
    {
        this.posterior = posterior;

        // The innermost parameter changes at every node, so it should be the one that leaves the sums over the sample
        // alone.
        parameters = [.. Enumerable.Range(0, posterior.Dimension)
            .OrderByDescending(posterior.Surface.Likelihood.CostOfChanging)];
        axes = [.. parameters.Select((_, level) => new Axis(posterior, workspace, level))];
        weights = workspace.Buffer("grid weights");
        (point, held) = (new Lanes[parameters.Length], new Mask[parameters.Length]);
    }

    public int Dimension => parameters.Length;

    /// <summary>
    /// Nodes along each axis. It is odd, so that every other node makes a coarse grid over the same range.
    /// </summary>
    public int Size { get; private set; }

    public int Nodes => Stride(-1);

    /// <summary>The last axis runs fastest. A weight is about 1 at the mode, and 0 outside the region.</summary>
    public Span<Lanes> Weights => weights.Span[..Nodes];

    public Lanes Total { get; private set; }

    /// <summary>
    /// How far the coarse grid is from this one, as a share. This grid's own error is about its square.
    /// </summary>
    public Lanes Roughness { get; private set; }

    public int ParameterOf(int level) => parameters[level];

    /// <summary>That level's parameter, at each node of the axes down to it.</summary>
    public ReadOnlySpan<Lanes> ThetaOf(int level) => axes[level].Theta.Span[..(Nodes / Stride(level))];

    public int Stride(int level) => level == Dimension - 1 ? 1 : Size * Stride(level + 1);

    /// <summary>
    /// Whether all the digits of an index are even, which puts a node or a line of nodes on the coarse grid.
    /// </summary>
    public bool IsCoarse(int index) => isCoarse[index];

    public void ThetaAt(int node, Span<Lanes> theta)
    {
        for (int level = Dimension - 1; level >= 0; level--, node /= Size)
        {
            theta[parameters[level]] = axes[level].Theta[node];
        }
    }

    public void Build(int size, in Mask lanes, CancellationToken cancellation)
    {
        (Size, wanted, cancel) = (size, lanes, cancellation);
        weights.Reserve(Nodes);
        if (isCoarse.Length != Nodes)
        {
            isCoarse = new bool[Nodes];
            for (int index = 0; index < isCoarse.Length; index++)
            {
                isCoarse[index] = index == 0 || (index % size % 2 == 0 && isCoarse[index / size]);
            }
        }

        for (int level = 0; level < Dimension; level++)
        {
            axes[level].Reset(lines: Nodes / Stride(level - 1), size);
        }

        // An axis's range must be known for all its lines before nodes are put on any, so each level takes a pass of
        // its own.
        for (int level = 0; level < Dimension; level++)
        {
            Survey(0, level, 0, posterior.Mode, wanted);
            axes[level].PlaceNodes();
        }

        Fill(0, 0, Elementary.Exp(0.5 * posterior.CurvatureAt(posterior.Mode, widest: 1).LogDeterminant()));
        Measure();
    }

    private static Lanes Stretch(in Lanes t, out Lanes slope)
    {
        Lanes rising = Elementary.Exp(t / EvenReach), falling = 1 / rising;
        slope = 0.5 * (rising + falling);
        return 0.5 * EvenReach * (rising - falling);
    }

    private static Lanes Unstretch(in Lanes distance)
    {
        Lanes x = distance / EvenReach;
        return EvenReach * Elementary.Log(x + Lanes.Sqrt((x * x) + 1));
    }

    /// <summary>
    /// Walks the outer axes from their middles, following the conditional mode, and lays out the lines of one level.
    /// </summary>
    private void Survey(int level, int goal, int line, Jet top, in Mask found)
    {
        if (level == goal)
        {
            LayOut(level, line, top, found);
            return;
        }

        Axis axis = axes[level];
        foreach (int direction in (ReadOnlySpan<int>)[1, -1])
        {
            axis.Ridge.Begin(top, parameters[level], parameters.AsSpan(0, level));
            for (int node = (Size / 2) - (direction < 0 ? 1 : 0); node >= 0 && node < Size; node += direction)
            {
                cancel.ThrowIfCancellationRequested();
                axis.Ridge.Move(axis.Position(line, node), found);
                Mask stillFound = found & axis.Ridge.Top.IsFinite();
                axis.Ridge.Anchor(stillFound);
                Survey(level + 1, goal, (line * Size) + node, axis.Ridge.Top, stillFound);
            }
        }
    }

    private void LayOut(int level, int line, Jet top, in Mask found)
    {
        (Axis axis, int parameter) = (axes[level], parameters[level]);
        for (int other = 0; other < Dimension; other++)
        {
            held[parameters[other]] = other < level ? Mask.Every : Mask.None;
        }

        Lanes centre = axis.Centres[line] = Lanes.Select(found, top.Point[parameter], posterior.Mode.Point[parameter]);
        Lanes scale = axis.Scales[line] =
            Lanes.Select(found, Lanes.Sqrt(posterior.CurvatureAt(top, widest: 1, held).Variance(parameter)), 0);
        if (level == 0)
        {
            axis.Below = Unstretch((centre - posterior.Region.Lowest[parameter]) / scale);
            axis.Above = Unstretch((posterior.Region.Highest[parameter] - centre) / scale);
            return;
        }

        Mask matters = found & top.Value > posterior.Mode.Value - PosteriorRegion.EdgeDrop;
        axis.Below = Reach(level, top, -scale, axis.Below, matters);
        axis.Above = Reach(level, top, scale, axis.Above, matters);
    }

    /// <summary>
    /// Extends the range that the lines of an axis share until this line, too, ends outside the region.
    /// </summary>
    private Lanes Reach(int level, Jet top, in Lanes scale, Lanes reach, Mask inside)
    {
        (Ridge ridge, int parameter) = (axes[level].Ridge, parameters[level]);
        bool isInnermost = level == Dimension - 1;
        top.Point.CopyTo(point, 0);
        if (!isInnermost)
        {
            ridge.Begin(top, parameter, parameters.AsSpan(0, level));
        }

        while (inside.Any)
        {
            point[parameter] = top.Point[parameter] + (scale * Stretch(reach, out _));
            Lanes height = isInnermost ? posterior.Surface.At(point, inside) : ridge.Move(point[parameter], inside);
            inside &= height > posterior.Mode.Value - PosteriorRegion.EdgeDrop & reach < LongestReach;
            reach += Lanes.Select(inside, ReachStep, 0);
            if (!isInnermost)
            {
                ridge.Anchor(inside);
            }
        }

        return reach;
    }

    private void Fill(int level, int line, in Lanes outerWidth)
    {
        cancel.ThrowIfCancellationRequested();
        (Axis axis, int parameter) = (axes[level], parameters[level]);
        Lanes lineWidth = outerWidth * axis.Scales[line];
        if (level == Dimension - 1)
        {
            Weigh(axis, line, lineWidth);
            return;
        }

        for (int node = 0; node < Size; node++)
        {
            int index = (line * Size) + node;
            point[parameter] = axis.Position(line, node);
            Fill(level + 1, index, lineWidth * axis.Widths[node]);
            axis.Theta[index] = posterior.Surface.Theta[parameter];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Weigh(Axis axis, int line, in Lanes lineWidth)
    {
        // The same row holds positions, then heights, then weights.
        Span<Lanes> row = weights.Span.Slice(line * Size, Size), widths = axis.Widths.Span;
        for (int node = 0; node < row.Length; node++)
        {
            row[node] = axis.Position(line, node);
        }

        posterior.Surface.Along(point, parameters[^1], row, axis.Theta.Span.Slice(line * Size, Size), wanted);
        Lanes top = posterior.Mode.Value;
        for (int node = 0; node < row.Length; node++)
        {
            Lanes drop = top - row[node];
            Mask isInside = wanted & drop < PosteriorRegion.OutsideDrop;
            row[node] = Lanes.Select(
                isInside, Exponentials.Exp(Lanes.Select(isInside, -drop, 0)) * lineWidth * widths[node], 0);
        }
    }

    /// <summary>
    /// Sums the weights with alternating signs, and again times the position, since either sum alone may vanish by
    /// chance.
    /// </summary>
    private void Measure()
    {
        Span<Lanes> all = Weights;
        Roughness = 0;
        for (int level = 0; level < Dimension; level++)
        {
            Lanes total = 0, alternating = 0, moment = 0;
            for (int node = 0, stride = Stride(level); node < Size; node++)
            {
                Lanes slice = 0;
                for (int start = node * stride; start < all.Length; start += Size * stride)
                {
                    foreach (ref readonly Lanes weight in all.Slice(start, stride))
                    {
                        slice += weight;
                    }
                }

                total += slice;
                alternating = slice - alternating;
                moment = (slice * axes[level].Abscissa(node)) - moment;
            }

            Total = total;
            Roughness = Lanes.Max(Roughness, (Lanes.Abs(alternating) + (0.25 * Lanes.Abs(moment))) / total);
        }
    }

    /// <summary>One level of the nesting: a line of nodes for every node of the levels outside it.</summary>
    private sealed class Axis(Posterior posterior, Workspace workspace, int level)
    {
        // Of the climb to a line's centre. Centres must move smoothly from line to line, or the rule loses its order.
        private const double CentreTolerance = 1e-10;

        private readonly LaneBuffer offsets = new(1);
        private int size;

        public Ridge Ridge { get; } = new(posterior.Surface, CentreTolerance);

        public LaneBuffer Centres { get; } = workspace.Buffer("grid centres", level);

        public LaneBuffer Scales { get; } = workspace.Buffer("grid scales", level);

        public LaneBuffer Theta { get; } = workspace.Buffer("grid theta", level);

        public LaneBuffer Widths { get; } = new(1);

        /// <summary>The range on either side of a centre, before stretching.</summary>
        public Lanes Below { get; set; }

        public Lanes Above { get; set; }

        public void Reset(int lines, int nodes)
        {
            (size, Below, Above) = (nodes, ShortestReach, ShortestReach);
            Centres.Reserve(lines);
            Scales.Reserve(lines);
            Theta.Reserve(lines * nodes);
            offsets.Reserve(nodes);
            Widths.Reserve(nodes);
        }

        public Lanes Abscissa(int node) => ((Below + Above) * (node / (size - 1.0))) - Below;

        public void PlaceNodes()
        {
            for (int node = 0; node < size; node++)
            {
                offsets[node] = Stretch(Abscissa(node), out Widths[node]);
            }
        }

        public Lanes Position(int line, int node) => Lanes.Fma(Scales[line], offsets[node], Centres[line]);
    }
}
