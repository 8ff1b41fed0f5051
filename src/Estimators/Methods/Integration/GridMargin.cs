using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Targets;

namespace SimFarm.Estimators.Methods;

/// <summary>
/// A grid as an estimand sees it: only the outer axes, down to the last that it varies along. The axes inside those are
/// summed into two nodes, the share on the coarse grid and the rest, so that far fewer nodes give the same answer and
/// check.
/// </summary>
internal sealed class GridMargin
{
    private readonly PosteriorGrid grid;
    private readonly EstimandKernel kernel;
    private readonly LaneBuffer values, sums;
    private readonly Lanes[] theta;
    private readonly int shares;

    public GridMargin(PosteriorGrid grid, EstimandKernel kernel, Workspace workspace)
    {
        (this.grid, this.kernel, theta) = (grid, kernel, new Lanes[grid.Dimension]);
        (values, sums) = (workspace.Buffer("margin values"), workspace.Buffer("margin weights"));
        Dimension = 1
            + Enumerable.Range(0, grid.Dimension).Last(level => kernel.Target.DependsOn(grid.ParameterOf(level)));
        shares = Dimension < grid.Dimension ? 2 : 1;
    }

    public int Dimension { get; }

    public bool MayDiverge => kernel.Target.MayDiverge;

    public int Size => grid.Size;

    public int Nodes => Stride(-1);

    /// <summary>The last axis runs fastest, and the shares faster still. A weight is about 1 at the mode.</summary>
    public Span<Lanes> Weights => shares == 1 ? grid.Weights : sums.Span[..Nodes];

    /// <summary>What <see cref="Load"/> gave last.</summary>
    public ReadOnlySpan<Lanes> Values => IsAxis ? grid.ThetaOf(Dimension - 1) : values.Span[..Nodes];

    public Lanes Total { get; private set; }

    /// <summary>All lines along an axis, in proportion to the coarse ones.</summary>
    public int LinesPerCoarse => 1 << (grid.Dimension - 1);

    private bool IsAxis => shares == 1 && kernel.Target.Parameter is not null;

    public int Stride(int level) => level == Dimension - 1 ? shares : Size * Stride(level + 1);

    /// <summary>Of a node, or of a line of nodes.</summary>
    public bool IsCoarse(int index) => index % shares == 0 && grid.IsCoarse(index / shares);

    /// <summary>Call after the grid is built, and again after another margin was used.</summary>
    /// <returns>The estimand at each node.</returns>
    public ReadOnlySpan<Lanes> Load()
    {
        Total = shares == 1 ? grid.Total : SumInnerAxes();
        int last = Dimension - 1;
        ReadOnlySpan<Lanes> along = grid.ThetaOf(last);
        if (IsAxis)
        {
            return along;
        }

        values.Reserve(Nodes);
        Span<Lanes> atNodes = values.Span[..Nodes];
        for (int start = 0; start < along.Length; start += Size)
        {
            grid.ThetaAt(start * grid.Stride(last), theta);
            kernel.Along(theta, grid.ParameterOf(last), along.Slice(start, Size), atNodes.Slice(start, Size));
        }

        for (int node = atNodes.Length - 1; node > 0 && shares > 1; node--)
        {
            atNodes[node] = atNodes[node / shares];
        }

        return atNodes;
    }

    private Lanes SumInnerAxes()
    {
        sums.Reserve(Nodes);
        Span<Lanes> all = grid.Weights, summed = Weights;
        summed.Clear();
        Lanes highest = 0, highestSum = 0;
        for (int node = 0, inner = grid.Stride(Dimension - 1); node < summed.Length; node += shares)
        {
            Span<Lanes> block = all.Slice(node / shares * inner, inner);
            for (int i = 0; i < block.Length; i++)
            {
                summed[node + (grid.IsCoarse(i) ? 0 : 1)] += block[i];
                highest = Lanes.Select(block[i] > highest, block[i], highest);
            }

            highestSum = Lanes.Max(highestSum, Lanes.Max(summed[node], summed[node + 1]));
        }

        // The rim of the region is told by its weights, so they keep their scale.
        Lanes scale = highest / highestSum;
        foreach (ref Lanes sum in summed)
        {
            sum *= scale;
        }

        return scale * grid.Total;
    }
}
