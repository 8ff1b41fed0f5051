using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Families;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Objectives;
using SimFarm.Estimators.Outcomes;
using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.Simulation;

/// <summary>
/// How one sample's log-likelihood falls from its maximum in one parameter or two, with the others at their best. It
/// walks outwards in small steps, so it follows the ridge that the maximum lies on.
/// </summary>
internal sealed class LikelihoodProfile
{
    private const int MostSteps = 80, MostHalvings = 12, MostIterations = 150, Columns = 28;

    // In √(2·drop), which is nearly linear along a walk, so that a contour can be interpolated from longer steps.
    private const double ProfilePace = 0.15, ContourPace = 0.4;

    // A profile that has not fallen within a factor of 10⁴, or this many standard errors, has a plateau.
    private const double FarthestInLogs = 9.2, FarthestInErrors = 50;

    // Far less than a pixel of any plot.
    private const double NegligibleGain = 1e-7;

    private static readonly Mask FirstLane = Lanes.From(lane => lane) < 1;

    private readonly IReadOnlyList<Parameter> parameters;
    private readonly Likelihood likelihood;
    private readonly double height, depth;
    private readonly double[] top, errors;
    private readonly List<Spot>?[] profiles;

    /// <param name="maximum">One that <see cref="AppliesTo"/> accepts.</param>
    /// <param name="depth">The largest drop that is of interest.</param>
    public LikelihoodProfile(Model model, SampleSet samples, Maximum maximum, double depth)
    {
        Data data = samples.Spread(model);
        data.Scheduler = Schedulers.InTurn;
        (parameters, likelihood) = (model.Parameters, new Likelihood(model, data.Shape));
        likelihood.Load(data);
        (height, this.depth, profiles) = (maximum.LogLikelihood, depth, new List<Spot>?[parameters.Count]);
        top = [.. maximum.Theta.Select((value, i) => Coordinate(i, value))];
        errors =
            [.. maximum.StandardErrors!.Select((se, i) => parameters[i].IsOnLogScale ? se / maximum.Theta[i] : se)];
    }

    /// <summary>Whether the maximum is interior.</summary>
    public static bool AppliesTo(Maximum maximum) => maximum is { Status: Status.Ok, StandardErrors: [_, ..] all }
        && all.All(error => double.IsFinite(error) && error > 0);

    /// <summary>By ascending value.</summary>
    public IEnumerable<(double Value, double Drop)> Of(int parameter) =>
        Ridge(parameter).Select(spot => (Value(parameter, spot.Point[parameter]), spot.Drop));

    /// <summary>
    /// The curve on which two parameters' profile has dropped so far. NaN breaks it where it is open.
    /// </summary>
    public IEnumerable<(double X, double Y)> Contour(int x, int y, double drop)
    {
        List<Spot> ridge = Ridge(x);
        int peak = ridge.FindIndex(spot => spot.Point == top);
        Spot? left = Crossing([.. Enumerable.Reverse(ridge[..(peak + 1)])], drop),
            right = Crossing(ridge[peak..], drop);
        var (from, to) = ((left ?? ridge[0]).Point[x], (right ?? ridge[^1]).Point[x]);

        // The columns crowd towards the ends, where the curve turns.
        List<Spot> starts = [.. Enumerable.Range(1, Columns - 1).Select(column =>
            Settle(OnRidge(ridge, x, double.Lerp(from, to, (1 - double.CosPi(column / (double)Columns)) / 2)), x, x))];
        List<Spot?> curve = [left, .. Side(1), right, .. Side(-1).Reverse(), left];
        return curve.Select(spot => spot is null || IsFar(y, spot)
            ? (double.NaN, double.NaN)
            : (Value(x, spot.Point[x]), Value(y, spot.Point[y])));

        IEnumerable<Spot?> Side(int sign) => starts.Select(
            start => start.Drop >= drop ? start : Crossing(Walk(start, y, x, sign, ContourPace, drop), drop));
    }

    private static double Rise(Spot spot, Spot start) => Math.Sqrt(2 * Math.Max(0, spot.Drop - start.Drop));

    private static double[] Between(Spot one, Spot other, double share) =>
        [.. one.Point.Zip(other.Point, (from, to) => from + (share * (to - from)))];

    private static double[] OnRidge(List<Spot> ridge, int x, double at) =>
        ridge.FindIndex(spot => spot.Point[x] >= at) is > 0 and var i
            ? Between(
                ridge[i - 1], ridge[i], (at - ridge[i - 1].Point[x]) / (ridge[i].Point[x] - ridge[i - 1].Point[x]))
            : ridge[0].Point;

    /// <summary>Null if the walk never drops so far.</summary>
    private static Spot? Crossing(List<Spot> walk, double drop)
    {
        if (walk.FindIndex(spot => spot.Drop >= drop) is not (> 0 and var i))
        {
            return null;
        }

        var (before, after) = (Rise(walk[i - 1], walk[0]), Rise(walk[i], walk[0]));
        return new(
            Between(walk[i - 1], walk[i], (Math.Sqrt(2 * (drop - walk[0].Drop)) - before) / (after - before)), drop);
    }

    /// <summary>Newton's step, shortened and turned uphill by the damping. Null if that is too weak.</summary>
    private static double[]? Step(double[][] curvature, double[] slope, double damping)
    {
        double[][] rows = [.. curvature.Select((row, i) => (double[])[.. row, slope[i]])];
        for (int i = 0; i < rows.Length; i++)
        {
            if (!((rows[i][i] += damping * Math.Abs(curvature[i][i])) > 0))
            {
                return null;
            }

            foreach (double[] row in rows.Where(row => row != rows[i]))
            {
                double factor = row[i] / rows[i][i];
                for (int j = i; j < row.Length; j++)
                {
                    row[j] -= factor * rows[i][j];
                }
            }
        }

        return [.. rows.Select((row, i) => row[^1] / row[i])];
    }

    private List<Spot> Ridge(int x) => profiles[x] ??=
    [
        .. Walk(new(top, 0), x, x, -1, ProfilePace, depth).Skip(1).Reverse(),
        .. Walk(new(top, 0), x, x, 1, ProfilePace, depth),
    ];

    private List<Spot> Walk(Spot start, int moving, int held, int sign, double pace, double until)
    {
        List<Spot> walk = [start];
        double step = sign * pace * Math.Min(errors[moving], Farthest(moving) / 8);
        for (int halvings = 0; walk.Count < MostSteps && halvings < MostHalvings && walk[^1].Drop < until;)
        {
            Spot last = walk[^1];
            double next = Inside(moving, last.Point[moving] + step);
            if (next == last.Point[moving] || IsFar(moving, last))
            {
                break;
            }

            double[] guess = walk is [.., var earlier, _]
                ? Between(earlier, last, (next - earlier.Point[moving]) / (last.Point[moving] - earlier.Point[moving]))
                : [.. last.Point];
            guess[moving] = next;
            Spot spot = Settle(guess, moving, held);
            double gained = Math.Abs(Rise(spot, start) - Rise(last, start));
            if (gained < 2 * pace)
            {
                walk.Add(spot);
                (step, halvings) = (step * Math.Min(2, pace / gained), 0);
            }
            else
            {
                (step, halvings) = (step / (double.IsFinite(gained) ? Math.Min(gained / pace, 10) : 2), halvings + 1);
            }
        }

        return walk;
    }

    /// <summary>Climbs in all parameters but two, which may be the same one.</summary>
    private Spot Settle(double[] point, int one, int other)
    {
        point = [.. point.Select((at, i) => Inside(i, at))];
        double value = likelihood.At(Theta(point), FirstLane)[0];
        int[] others = [.. Enumerable.Range(0, point.Length).Except([one, other])];
        for (int iteration = 0; iteration < MostIterations && others.Length > 0 && double.IsFinite(value); iteration++)
        {
            likelihood.Expand(Theta(point), FirstLane);
            int[] free = Array.FindAll(others, i => Inside(i, point[i] + likelihood.Derivative(i)[0]) != point[i]);
            double[] slope = Array.ConvertAll(free, i => likelihood.Derivative(i)[0]);
            double[][] curvature = Array.ConvertAll(
                free, i => Array.ConvertAll(free, j => -likelihood.Derivative(Math.Max(i, j), Math.Min(i, j))[0]));
            double before = value;
            for (double damping = 0; damping < 1e4 && value == before; damping = Math.Max(1e-6, 10 * damping))
            {
                if (Step(curvature, slope, damping) is not { } step)
                {
                    continue;
                }

                if (step.Zip(slope, (length, gain) => length * gain).Sum() < NegligibleGain)
                {
                    break;
                }

                double[] trial = [.. point.Select(
                    (at, i) => Array.IndexOf(free, i) is >= 0 and var k ? Inside(i, at + step[k]) : at)];
                double reached = likelihood.At(Theta(trial), FirstLane)[0];
                (point, value) = reached > value ? (trial, reached) : (point, value);
            }

            if (value - before < NegligibleGain)
            {
                break;
            }
        }

        return new(point, double.IsFinite(value) ? height - value : double.PositiveInfinity);
    }

    private double Farthest(int i) =>
        Math.Min(FarthestInErrors * errors[i], parameters[i].IsOnLogScale ? FarthestInLogs : double.MaxValue);

    private bool IsFar(int i, Spot spot) => Math.Abs(spot.Point[i] - top[i]) > Farthest(i);

    private Lanes[] Theta(double[] point) => [.. point.Select((at, i) => (Lanes)Value(i, at))];

    private double Coordinate(int i, double value) => parameters[i].IsOnLogScale ? Math.Log(value) : value;

    private double Value(int i, double at) => parameters[i].IsOnLogScale ? Math.Exp(at) : at;

    private double Inside(int i, double at) => Math.Clamp(
        at, Coordinate(i, parameters[i].Bounds.Lower), Coordinate(i, parameters[i].Bounds.Upper));

    /// <param name="Point">In the logarithm of each parameter that has one.</param>
    private sealed record Spot(double[] Point, double Drop);
}
