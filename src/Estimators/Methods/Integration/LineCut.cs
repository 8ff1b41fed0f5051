using System.Numerics;
using System.Runtime.CompilerServices;
using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Methods;

/// <summary>Evenly spaced nodes along one axis of a grid, every <see cref="Stride"/>-th row of three columns.</summary>
internal readonly ref struct GridLine(
    Span<Lanes> positions, Span<Lanes> weights, Span<Lanes> cumulative, int size, int stride)
{
    public Span<Lanes> Positions { get; } = positions;

    public Span<Lanes> Weights { get; } = weights;

    public Span<Lanes> Cumulative { get; } = cumulative;

    public int Size => size;

    public int Stride => stride;
}

/// <summary>
/// Finds how much of a line's mass lies where an estimand is below a value, by polynomials through the nearest nodes.
/// </summary>
internal sealed class LineCut
{
    private const int PositionKnots = 6, MassKnots = 8;

    private readonly LaneBuffer polynomials = new(PositionKnots + MassKnots);

    // Nodes counted from the start of the cell that holds the cut. The mass uses each twice,
    // for its value and its slope.
    private static ReadOnlySpan<double> PositionNodes => [0, 1, -1, 2, -2, 3];

    private static ReadOnlySpan<double> MassNodes => [0, 0, 1, 1, -1, -1, 2, 2];

    /// <summary>
    /// The integral up to each node: the trapezoid rule with the Euler–Maclaurin terms up to seventh differences.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Accumulate(Span<Lanes> weights, Span<Lanes> into, int size, int stride)
    {
        ReadOnlySpan<double> corrections = [-252769 / 3628800.0, 68119 / 3628800.0, -1469 / 403200.0, 2497 / 7257600.0];
        Lanes before = 0;
        for (int node = 0; node < size; node++)
        {
            Lanes mass = Lanes.Fma(0.5, weights[node * stride], before);
            for (int k = 1; k <= corrections.Length; k++)
            {
                Lanes ahead = weights[Math.Min(node + k, size - 1) * stride],
                    behind = weights[Math.Max(node - k, 0) * stride];
                mass = Lanes.Fma(corrections[k - 1], ahead - behind, mass);
            }

            before += weights[node * stride];
            into[node * stride] = node < size - 1 ? mass : before;
        }
    }

    /// <param name="density">The derivative of the result in the value.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Lanes MassBelow(in GridLine line, in Lanes value, Mask wanted, out Lanes density)
    {
        int last = (line.Size - 1) * line.Stride;
        Lanes mass = Lanes.Select(line.Positions[last] < value, line.Cumulative[last], 0), previous = -1;
        density = 0;
        while (wanted.Any)
        {
            Lanes cell = NextCrossing(line, value, previous, out Lanes crossings);
            wanted &= crossings > 0;
            if (wanted.Any)
            {
                Gather(line, cell, wanted);
                Lanes signed = Cut(value, out Lanes slope);
                (mass, density) = (mass + Lanes.Select(wanted, signed, 0), density + Lanes.Select(wanted, slope, 0));
            }

            wanted &= crossings > 1;
            previous = cell;
        }

        return mass;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Lanes NextCrossing(in GridLine line, Lanes value, in Lanes after, out Lanes crossings)
    {
        Lanes cell = 0, count = 0;
        Mask following = line.Positions[(line.Size - 1) * line.Stride] < value;
        for (int node = line.Size - 2; node >= 0; node--)
        {
            Mask below = line.Positions[node * line.Stride] < value, crosses = (below ^ following) & after < node;
            cell = Lanes.Select(crosses, node, cell);
            count += Lanes.Select(crosses, 1, 0);
            following = below;
        }

        crossings = count;
        return cell;
    }

    /// <summary>
    /// Turns values at the nodes into Newton's coefficients. The second entry of a doubled node is a slope.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void DivideDifferences(Span<Lanes> values, ReadOnlySpan<double> nodes)
    {
        for (int order = 1; order < nodes.Length; order++)
        {
            for (int i = nodes.Length - 1; i >= order; i--)
            {
                if (nodes[i] != nodes[i - order])
                {
                    int before = order == 1 && i > 1 && nodes[i - 1] == nodes[i - 2] ? i - 2 : i - 1;
                    values[i] = (values[i] - values[before]) * (1 / (nodes[i] - nodes[i - order]));
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Lanes Evaluate(
        ReadOnlySpan<Lanes> coefficients, ReadOnlySpan<double> nodes, in Lanes at, out Lanes slope)
    {
        Lanes value = coefficients[^1], derivative = 0;
        for (int i = nodes.Length - 2; i >= 0; i--)
        {
            derivative = Lanes.Fma(derivative, at - nodes[i], value);
            value = Lanes.Fma(value, at - nodes[i], coefficients[i]);
        }

        slope = derivative;
        return value;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Gather(in GridLine line, in Lanes cell, in Mask wanted)
    {
        // The lanes' cuts lie in a few neighbouring cells, so whole rows are quicker to copy than single numbers.
        Span<Lanes> into = polynomials.Span;
        for (Mask left = wanted; left.Any;)
        {
            int start = (int)cell[BitOperations.TrailingZeroCount(left.Bits)];
            Mask here = Lanes.Equal(cell, start);
            left &= !here;
            for (int k = 0; k < PositionKnots; k++)
            {
                int from = Math.Clamp(start + (int)PositionNodes[k], 0, line.Size - 1) * line.Stride;
                into[k] = Lanes.Select(here, line.Positions[from], into[k]);
                if (k < MassKnots / 2)
                {
                    int knot = PositionKnots + (2 * k);
                    into[knot] = Lanes.Select(here, line.Cumulative[from], into[knot]);
                    into[knot + 1] = Lanes.Select(here, line.Weights[from], into[knot + 1]);
                }
            }
        }
    }

    /// <summary>
    /// The mass up to the cut: positive where the estimand rises through the value, negative where it falls.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Lanes Cut(in Lanes value, out Lanes density)
    {
        Span<Lanes> position = polynomials.Span[..PositionKnots], mass = polynomials.Span[PositionKnots..];
        DivideDifferences(position, PositionNodes);
        DivideDifferences(mass, MassNodes);

        // Beside a kink or a jump a polynomial would swing, and the chord is the safer guess.
        Lanes chord = position[1], straight = (value - position[0]) / chord, at = straight, steepness = chord;
        Mask isSmooth = Lanes.Abs(position[3]) + (4 * Lanes.Abs(position[5])) < 0.5 * Lanes.Abs(chord);
        for (int step = 0; step < 3; step++)
        {
            at = Lanes.Clamp(at - ((Evaluate(position, PositionNodes, at, out steepness) - value) / steepness), 0, 1);
        }

        isSmooth &= steepness * chord > 0;
        Lanes below = Evaluate(mass, MassNodes, Lanes.Select(isSmooth, at, straight), out Lanes weight);
        density = weight / Lanes.Abs(Lanes.Select(isSmooth, steepness, chord));
        return Lanes.Select(chord > 0, below, -below);
    }
}
