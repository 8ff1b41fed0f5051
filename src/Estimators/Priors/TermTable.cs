using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Priors;

/// <summary>
/// A term of one or two parameters, interpolated on a lattice in their logarithms, logits or inverse sinh. A tile of
/// the lattice is filled when it is first needed, and threads share it. Outside the lattice, and wherever the term
/// bends too sharply, the term itself is used.
/// </summary>
internal sealed class TermTable
{
    // A tile has this many cells on each axis, and the further points that their stencils need.
    private const int Cells = 16, Points = 6, Side = Cells + Points;
    private const int Reach = 32;

    // Of a sixth difference, relative to the height. The interpolation errs by a two-hundredth of that.
    private const double Tolerance = 1e-7;

    // A tail is looked at in steps of this many units, and is a power if its second difference is below this.
    private const int TailStep = 2;
    private const double MostBend = 1e-3;

    private static readonly double[] SixthDifference = [1, -6, 15, -20, 15, -6, 1];
    private static readonly double[] LagrangeFactors =
        [-1 / 120.0, 1 / 24.0, -1 / 12.0, 1 / 12.0, -1 / 24.0, 1 / 120.0];

    private readonly PriorTerm term;
    private readonly Coordinate[] scales;
    private readonly int perUnit, tilesPerAxis;
    private readonly Tile?[] tiles;
    private readonly Lazy<PowerTail?>[] tails;

    private TermTable(PriorTerm term, IReadOnlyList<Bounds> ranges, bool isAnalytic)
    {
        (this.term, scales) = (term, [.. term.Parameters.Select(i => new Coordinate(ranges[i]))]);
        perUnit = 2 * Cells / scales.Length;
        tilesPerAxis = 2 * Reach * perUnit / Cells;
        tiles = new Tile[IsFlat ? tilesPerAxis : tilesPerAxis * tilesPerAxis];
        tails = IsFlat && isAnalytic ? [new(() => TailOn(-1)), new(() => TailOn(1))] : [];
    }

    /// <summary>Whether there is no second axis.</summary>
    private bool IsFlat => scales.Length == 1;

    /// <summary>The same term, but quicker if it can be tabulated.</summary>
    /// <param name="ranges">Of all the parameters.</param>
    /// <param name="isAnalytic">
    /// Whether the term is smooth everywhere, so that only rounding can make it rough. If it has one parameter and has
    /// become a power of it by then, it goes on as that power: whether a posterior has moments depends on its far tail.
    /// </param>
    public static PriorTerm Quicken(PriorTerm term, IReadOnlyList<Bounds> ranges, bool isAnalytic = false)
    {
        var table = new Lazy<TermTable>(() => new(term, ranges, isAnalytic));
        return term.Parameters.Count switch
        {
            0 when term.Open()(new Lanes[Model.MaxParameters]) is var height => new(term.Key, [], () => _ => height),
            1 => new(term.Key, term.Parameters, () => table.Value.Open()),
            2 => term with { OpenForBulk = () => table.Value.Open() },
            _ => term,
        };
    }

    /// <summary>Lagrange's weights for a position between the third and the fourth point.</summary>
    private static void Weigh(double position, Span<double> weights)
    {
        double x = position - Math.Floor(position) + 2, before = 1, after = 1;
        for (int i = 0; i < Points; i++)
        {
            weights[i] = LagrangeFactors[i] * before;
            before *= x - i;
        }

        for (int i = Points - 1; i >= 0; i--)
        {
            weights[i] *= after;
            after *= x - i;
        }
    }

    private LogFactor Open()
    {
        LogFactor direct = term.Open();
        return theta =>
        {
            Lanes across = PositionOf(0, theta), down = IsFlat ? 0 : PositionOf(1, theta), values = default;
            for (int lane = 0; lane < Lanes.Count; lane++)
            {
                Lanes.Doubles(ref values)[lane] = At(across[lane], down[lane], direct) is var height and not double.NaN
                    ? height
                    : InTail(across[lane]);
            }

            Mask lacks = Lanes.IsNaN(values) & Lanes.IsFinite(across + down);
            return lacks.Any ? Lanes.Select(lacks, direct(theta), values) : values;
        };
    }

    private Lanes PositionOf(int axis, ReadOnlySpan<Lanes> theta)
    {
        Lanes u = scales[axis].Inverse(theta[term.Parameters[axis]]);
        if (scales[axis].IsFree)
        {
            u = Lanes.Select(u < 0, -1, 1) * Elementary.Log(Lanes.Abs(u) + Lanes.Sqrt((u * u) + 1));
        }

        return (u + Reach) * perUnit;
    }

    private Lanes ValueAt(int axis, in Lanes position)
    {
        Lanes u = (position / perUnit) - Reach;
        return scales[axis].IsFree ? 0.5 * (Elementary.Exp(u) - Elementary.Exp(-u)) : scales[axis].Value(u);
    }

    /// <summary>NaN where the table does not serve.</summary>
    private double At(double across, double down, LogFactor direct)
    {
        if (!(across >= 0 && down >= 0 && Math.Max(across, down) < tilesPerAxis * Cells))
        {
            return double.NaN;
        }

        ((int column, int i), (int row, int j)) = (Math.DivRem((int)across, Cells), Math.DivRem((int)down, Cells));

        // Two threads may fill the same tile, and get the same numbers.
        Tile tile = tiles[(row * tilesPerAxis) + column] ??= Fill(column, row, direct);
        if (!tile.IsSmooth[(j * Cells) + i])
        {
            return double.NaN;
        }

        Span<double> along = stackalloc double[Points], over = stackalloc double[Points];
        Weigh(across, along);
        Weigh(down, over);
        double value = 0;
        for (int line = 0; line < (IsFlat ? 1 : Points); line++)
        {
            double sum = 0;
            for (int point = 0; point < Points; point++)
            {
                sum += along[point] * tile.Heights[((j + line) * Side) + i + point];
            }

            value += IsFlat ? sum : over[line] * sum;
        }

        return value;
    }

    private double InTail(double position) =>
        tails.Length > 0 && double.IsFinite(position) && tails[position < Reach * perUnit ? 0 : 1].Value is { } tail
            && (position - tail.Start) / tail.Step is >= 0 and var steps
            ? tail.Height + (steps * tail.Rise)
            : double.NaN;

    private PowerTail? TailOn(int side)
    {
        (LogFactor direct, double centre, double step) = (term.Open(), Reach * perUnit, side * TailStep * perUnit);
        double[] heights = [.. Enumerable.InfiniteSequence(centre, step)
            .Select(position => At(position, 0, direct)).TakeWhile(double.IsFinite)];
        return heights is [.., var first, var second, var last] && Math.Abs(first - (2 * second) + last) < MostBend
            ? new(centre + ((heights.Length - 1) * step), step, last, last - second)
            : null;
    }

    private Tile Fill(int column, int row, LogFactor direct)
    {
        var theta = new Lanes[Model.MaxParameters];
        double[] heights = [.. Enumerable.Range(0, IsFlat ? Side : Side * Side).Chunk(Lanes.Count).SelectMany(nodes =>
        {
            theta[term.Parameters[0]] =
                ValueAt(0, Lanes.From(lane => (column * Cells) + ((nodes[0] + lane) % Side) - 2));
            if (!IsFlat)
            {
                theta[term.Parameters[1]] =
                    ValueAt(1, Lanes.From(lane => (row * Cells) + ((nodes[0] + lane) / Side) - 2));
            }

            Lanes values = direct(theta);
            return nodes.Select((_, lane) => values[lane]);
        })];
        return new(heights, [.. Enumerable.Range(0, IsFlat ? Cells : Cells * Cells)
            .Select(cell => (cell / Cells * Side) + (cell % Cells))
            .Select(
                first => IsFlat ? IsSmooth(first, 1) : IsSmooth(first + (2 * Side), 1) && IsSmooth(first + 2, Side))]);

        bool IsSmooth(int first, int stride) =>
            Math.Abs(SixthDifference.Select((factor, i) => factor * heights[first + (i * stride)]).Sum())
            < Tolerance * (1 + Math.Abs(heights[first + (2 * stride)]));
    }

    private sealed record Tile(double[] Heights, bool[] IsSmooth);

    /// <param name="Rise">Of the height, over one step of the position.</param>
    private sealed record PowerTail(double Start, double Step, double Height, double Rise);
}
