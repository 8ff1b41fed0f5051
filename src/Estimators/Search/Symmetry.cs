using System.Runtime.CompilerServices;
using SimFarm.Estimators.Families;
using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Objectives;

namespace SimFarm.Estimators.Search;

/// <summary>How one parameter follows a change of the time axis. For all but a real one, its logarithm moves.</summary>
/// <param name="Scaling">Its move when ln x moves by 1: 1 for a scale, −1 for a rate.</param>
/// <param name="ScalingBy">The same in multiples of other parameters, as ln b moves by −g in b·x^g.</param>
/// <param name="Dimension">For a real parameter, the power of time that it is measured in.</param>
/// <param name="Shift">Its own move when x moves by 1.</param>
/// <param name="Widening">Its move when the spread of ln x grows by a factor e: −1 for a Weibull shape.</param>
/// <param name="Stretch">The power of that factor by which its distance from the data's centre grows.</param>
internal sealed record ParameterRole(
    double Scaling,
    (int Parameter, double Multiple)[] ScalingBy,
    double Dimension,
    double Shift,
    double Widening,
    double Stretch)
{
    /// <summary>Whether it says where on the time axis a law, or a part of one, lies.</summary>
    public bool IsPlace => Shift != 0 || Scaling != 0 || ScalingBy.Length > 0;
}

/// <summary>
/// Finds which changes of the time axis a model can follow with its parameters: a new unit, a new origin, a power. A
/// small change moves ln S by its slope in x, and the parameters must undo that at every θ and x. That is a linear
/// system, so it serves any formula.
/// </summary>
internal sealed class Symmetry
{
    // A true symmetry misses by rounding only, and a false one by far more.
    private const double LargestMiss = 1e-7;

    // Exponents are simple fractions, and this is a multiple of all small denominators.
    private const double Denominator = 27_720;

    private static readonly ConditionalWeakTable<Model, Symmetry> Known = [];

    private Symmetry(Model model, IEnumerable<Law> laws)
    {
        int[] movable = [.. Enumerable.Range(0, model.Parameters.Count)
            .Where(i => model.Parameters[i].Domain != Domain.Unit)];
        List<Probe> probes = Probes(model, laws, (2 * movable.Length * (movable.Length + 1)) + 12);
        (int Moved, int By)[] pairs = [.. movable.SelectMany(j => movable.Prepend(-1).Select(k => (j, k)))
            .Where(pair => pair.j != pair.k || !model.Parameters[pair.j].IsOnLogScale).OrderBy(pair => pair.k >= 0)];
        double[]? scaling =
            Solve(probes, p => p.Time, pairs, (p, c) => p.Slopes[c.Moved] * (c.By < 0 ? 1 : p.Theta[c.By]));
        double[]? shift = Solve(
            probes, _ => 1, movable, (p, j) => p.Slopes[j] / (model.Parameters[j].IsOnLogScale ? p.Theta[j] : 1));
        (int Moved, bool ByItself)[] ways = [.. movable.SelectMany(j => ((int, bool)[])[(j, false), (j, true)])];
        double[]? power = scaling is null || shift is not null ? null : Solve(
            probes,
            p => p.Time * Portable.Log(p.Time),
            ways,
            (p, c) => p.Slopes[c.Moved] * (!c.ByItself ? 1
                : model.Parameters[c.Moved].IsOnLogScale ? Portable.Log(p.Theta[c.Moved]) : p.Theta[c.Moved]));

        (FollowsUnit, FollowsOrigin) = (scaling is not null, shift is not null);
        Roles = [.. model.Parameters.Select((_, j) => new ParameterRole(
            Entry(scaling, pairs, (j, -1)),
            [.. movable.Where(k => k != j).Select(k => (k, Entry(scaling, pairs, (j, k)))).Where(by => by.Item2 != 0)],
            Entry(scaling, pairs, (j, j)),
            Entry(shift, movable, j),
            Entry(power, ways, (j, false)),
            Entry(power, ways, (j, true))))];
    }

    public bool FollowsUnit { get; }

    public bool FollowsOrigin { get; }

    public IReadOnlyList<ParameterRole> Roles { get; }

    public static Symmetry Of(Model model) => Known.GetValue(model, Find);

    /// <summary>
    /// A change of stress at a fixed time follows no parameter, so a symmetry of the whole test only shows that the
    /// probes all but missed a step, whose parameters then get arbitrary roles. Each step's own law gives true ones.
    /// </summary>
    private static Symmetry Find(Model model)
    {
        var whole = new Symmetry(model, model.Laws);
        return (whole.FollowsUnit || whole.FollowsOrigin) && model.Laws.Any(law => law.Changes.Count > 0)
            ? new(model, model.FamilyLaws)
            : whole;
    }

    private static double Entry<T>(double[]? solution, T[] unknowns, T unknown) =>
        solution is not null && Array.IndexOf(unknowns, unknown) is >= 0 and var index ? solution[index] : 0;

    private static double[]? Solve<T>(
        List<Probe> probes, Func<Probe, double> move, T[] unknowns, Func<Probe, T, double> effect)
    {
        double[] solution = LeastSquares.Solve(
            [.. unknowns.Select(unknown => probes.Select(probe => effect(probe, unknown)).ToArray())],
            [.. probes.Select(probe => -move(probe) * probe.TimeSlope)],
            out double miss);
        return probes.Count > unknowns.Length + 2 && miss < LargestMiss
            ? [.. solution.Select(value => Math.Round(value * Denominator) / Denominator)]
            : null;
    }

    /// <summary>At scattered ordinary values of θ, and times in the body of each law.</summary>
    private static List<Probe> Probes(Model model, IEnumerable<Law> laws, int count)
    {
        List<Probe> probes = [];
        int size = model.Parameters.Count;
        foreach (Law law in laws.Where(law => !law.LogSurvival.VariesByRow && !law.IsDiscrete))
        {
            Expr tail = law.LogGivenTail;
            var evaluator = new LawEvaluator(law);
            var kernel = new Kernel([
                tail.Derivative(law.Time),
                .. Expansion.SecondOrderInLogs.Differentiators(model).Select(by => by.Of(tail))]);
            for (int first = 0; first < count; first += Lanes.Count)
            {
                Lanes[] theta = [.. model.Parameters.Select((own, i) => Ordinary(own, Scattered(first, i)))];
                evaluator.Set(theta);
                Lanes time = evaluator.TimeAt(Elementary.Exp((1.5 * Scattered(first, size)) - 0.7));
                kernel.Set(theta);
                kernel.Set(Inputs.Time, time);
                kernel.Run();
                for (int lane = 0; lane < Math.Min(Lanes.Count, count - first); lane++)
                {
                    double[] slopes = [.. Enumerable.Range(0, size + 1).Select(i => kernel[i][lane])];
                    if (double.IsFinite(slopes.Sum() + time[lane]))
                    {
                        probes.Add(new([.. theta.Select(value => value[lane])], time[lane], slopes[0], slopes[1..]));
                    }
                }
            }
        }

        return probes;

        static Lanes Scattered(int first, int axis) => Lanes.From(lane => Scattering.InCube(first + lane + 1, axis));

        static Lanes Ordinary(Parameter parameter, in Lanes spread) => new Coordinate(parameter.Bounds).InsideOr(
            parameter.Domain switch
            {
                Domain.Real => 0.6 * spread,
                Domain.Unit => 0.5 + (0.3 * spread),
                _ => Elementary.Exp(0.6 * spread),
            },
            spread);
    }

    private sealed record Probe(double[] Theta, double Time, double TimeSlope, double[] Slopes);
}
