using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Priors;

/// <summary>
/// A term that holds one parameter, interpolated in that parameter's logarithm or logit. Outside the table, and
/// wherever it bends too sharply, the term itself is used.
/// </summary>
internal sealed class TermTable
{
    private const int Reach = 32, PerUnit = 32, Count = (2 * Reach * PerUnit) + 1, Points = 6;

    // Of a sixth difference, relative to the height. The interpolation errs by a two-hundredth of that.
    private const double Tolerance = 1e-8;

    private static readonly double[] SixthDifference = [1, -6, 15, -20, 15, -6, 1];

    private readonly double[] heights;

    /// <summary>For each first of six points.</summary>
    private readonly bool[] isSmooth;

    private TermTable(PriorTerm term, Bounds range)
    {
        (LogFactor direct, var scale, var theta) = (term.Open(), new Coordinate(range), new Lanes[Model.MaxParameters]);
        heights = [.. Enumerable.Range(0, Count).Chunk(Lanes.Count).SelectMany(nodes =>
        {
            theta[term.Parameters[0]] = scale.Value(Lanes.From(lane => ((nodes[0] + lane) / (double)PerUnit) - Reach));
            Lanes values = direct(theta);
            return nodes.Select((_, lane) => values[lane]);
        })];
        isSmooth = [.. Enumerable.Range(0, Count - Points).Select(first =>
            Math.Abs(SixthDifference.Select((factor, i) => factor * heights[first + i]).Sum())
            < Tolerance * (1 + Math.Abs(heights[first])))];
    }

    /// <summary>A parameter that may take any value has no unit to lay a table out in.</summary>
    public static bool Serves(IReadOnlyList<int> parameters, IReadOnlyList<Bounds> ranges) =>
        parameters is [int only] && ranges[only] != Bounds.Real;

    /// <summary>The same term, but quicker if it can be tabulated.</summary>
    /// <param name="ranges">Of all the parameters.</param>
    public static PriorTerm Quicken(PriorTerm term, IReadOnlyList<Bounds> ranges)
    {
        if (!Serves(term.Parameters, ranges))
        {
            return term;
        }

        int only = term.Parameters[0];
        var table = new Lazy<TermTable>(() => new(term, ranges[only]));
        return term with { Open = () => table.Value.Open(term.Open(), only, new(ranges[only])) };
    }

    private LogFactor Open(LogFactor direct, int parameter, Coordinate scale) => theta =>
    {
        Lanes position = (scale.Inverse(theta[parameter]) + Reach) * PerUnit, values = default;
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            Lanes.Doubles(ref values)[lane] = At(position[lane]);
        }

        Mask lacks = Lanes.IsNaN(values) & Lanes.IsFinite(position);
        return lacks.Any ? Lanes.Select(lacks, direct(theta), values) : values;
    };

    /// <summary>By Newton's forward differences. NaN where the table does not serve.</summary>
    private double At(double position)
    {
        double first = Math.Floor(position) - 2;
        if (!(first >= 0 && first < isSmooth.Length && isSmooth[(int)first]))
        {
            return double.NaN;
        }

        Span<double> differences = stackalloc double[Points];
        heights.AsSpan((int)first, Points).CopyTo(differences);
        double value = differences[0], factor = 1;
        for (int order = 1; order < Points; order++)
        {
            for (int i = 0; i < Points - order; i++)
            {
                differences[i] = differences[i + 1] - differences[i];
            }

            factor *= (position - first - order + 1) / order;
            value += factor * differences[0];
        }

        return value;
    }
}
