using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Priors;

/// <summary>
/// Splits off the parameters of which a term is only a power, as Jeffreys' prior is of a scale or a location. Another
/// parameter may have to move along, as where two have the unit of time. The rest has fewer parameters, and so a far
/// smaller <see cref="TermTable"/>.
/// </summary>
internal sealed class PowerFactors(Model model)
{
    // Of the term's logarithm: a hundred times the error of its integrals.
    private const double Tolerance = 1e-7;

    // Every processor has this many lanes, so all find the same powers.
    private const int Probes = 8;

    // In a parameter's logarithm. The last two reach beyond any usual unit of time.
    private static readonly double[] Moves = [1, -3, 8, -30, 30];

    private readonly Bounds[] ranges = [.. model.Parameters.Select(parameter => parameter.Bounds)];
    private readonly Coordinate[] scales = [.. model.Parameters.Select(parameter => new Coordinate(parameter.Bounds))];

    /// <summary>The same term, but quicker. The powers are found when it is first opened.</summary>
    public PriorTerm Quicken(PriorTerm term)
    {
        var split = new Lazy<PriorTerm>(() => Split(term));
        return new(term.Key, term.Parameters, () => split.Value.Open())
        {
            OpenForBulk = () => split.Value.OpenForBulk(),
        };
    }

    private PriorTerm Split(PriorTerm term)
    {
        LogFactor direct = term.Open();
        int[] endless = [.. term.Parameters.Where(i => !scales[i].HasUpper)];
        IEnumerable<Way> pairs =
            from i in endless
            from j in endless
            where j < i && !scales[i].IsFree && !scales[j].IsFree
            from pace in (int[])[1, -1]
            select new Way(i, j, pace);
        foreach (Way way in endless.Select(i => new Way(i, i, 0)).Concat(pairs))
        {
            if (PowerAlong(way, direct) is double power)
            {
                PriorTerm rest = Split(new(
                    term.Key, [.. term.Parameters.Except([way.Parameter])], () => Anchored(term.Open(), way)));
                return new(term.Key, term.Parameters, () => Whole(rest.Open(), way, power))
                {
                    OpenForBulk = () => Whole(rest.OpenForBulk(), way, power),
                };
            }
        }

        return TermTable.Quicken(term, ranges, isAnalytic: true);
    }

    /// <summary>Null unless one multiple of a half holds for every move, at scattered ordinary θ.</summary>
    private double? PowerAlong(Way way, LogFactor term)
    {
        Lanes[] theta = [.. scales.Select(
            (scale, i) => scale.Value(Lanes.From(lane => 0.6 * Scattering.InCube((lane % Probes) + 1, i))))];
        (Lanes start, double? power) = (term(theta), null);
        foreach (double move in Moves)
        {
            Lanes[] moved = [.. theta];
            Move(moved, way.Parameter, move);
            Move(moved, way.Follower, way.Pace * move);
            Lanes rise = term(moved) - start;
            power ??= Math.Round(2 * rise[0] / move) / 2;
            if (!(Lanes.Abs(rise - (power.Value * move)) < Tolerance).All)
            {
                return null;
            }
        }

        return power;
    }

    private LogFactor Anchored(LogFactor term, Way way)
    {
        var anchored = new Lanes[scales.Length];
        return theta =>
        {
            theta[..anchored.Length].CopyTo(anchored);
            anchored[way.Parameter] = scales[way.Parameter].Value(0);
            return term(anchored);
        };
    }

    private LogFactor Whole(LogFactor rest, Way way, double power)
    {
        var moved = new Lanes[scales.Length];
        return theta =>
        {
            Lanes distance = scales[way.Parameter].Inverse(theta[way.Parameter]);
            theta[..moved.Length].CopyTo(moved);
            if (way.Pace != 0)
            {
                Move(moved, way.Follower, -way.Pace * distance);
            }

            return rest(moved) + (power == 0 ? 0 : power * distance);
        };
    }

    private void Move(Lanes[] theta, int parameter, in Lanes by) =>
        theta[parameter] = scales[parameter].Value(scales[parameter].Inverse(theta[parameter]) + by);

    /// <param name="Pace">The follower's move when the parameter's is 1. With 0 there is no follower.</param>
    private sealed record Way(int Parameter, int Follower, int Pace);
}
