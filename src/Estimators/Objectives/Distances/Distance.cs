using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Outcomes;
using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.Objectives;

/// <summary>
/// Minus a distance between the law and the ordered failures, added up over the groups. Each failure is a row with
/// scores that follow from its rank. A distance is scaled to be about as curved as a log-likelihood, since the search's
/// tolerances are in those units.
/// </summary>
internal abstract class Distance(Model model) : IObjective
{
    private readonly Partials partials = Partials.Of(model.Parameters.Count);
    private readonly Ranking ranking = new();
    private Kernel? value, jet;
    private Data? rows;

    public Model Model => model;

    public SampleExtent Extent { get; } = new();

    public bool IsSumOverRows => true;

    public virtual bool MayIgnoreFailures => true;

    public bool IsInformation => false;

    public virtual bool HasRipples => SupportEnd.Of(model).Any(end => !LeavesRoomAt(end));

    protected abstract Censorship Censorship { get; }

    protected virtual int Scores => 1;

    /// <summary>Names its terms among the model's compiled code.</summary>
    protected virtual string Key => GetType().Name;

    public virtual bool LeavesRoomAt(SupportEnd end) => false;

    public Cause ObstacleIn(Data data) =>
        model.IsDiscrete ? Cause.NeedsContinuity : Ranking.ObstacleIn(data, Censorship);

    public Data Restate(Data data, Data spare)
    {
        Lanes size = 0;
        for (int law = 0; law < data.Laws.Length; law++)
        {
            SampleTable failures = Ranking.List(data.Laws[law], spare.Laws[law], Scores);
            ranking.Begin(data.Laws[law], failures);
            size += Score(ranking, failures);
        }

        Lanes factor = 1 / size;
        foreach (SampleLanes sample in Scores > 1 ? spare.Laws : [])
        {
            foreach (ref Lanes scale in sample.Exact.Covariate(1).Span[..sample.Exact.Rows])
            {
                scale *= factor;
            }
        }

        spare.Scheduler = data.Scheduler;
        return spare;
    }

    public void Load(Data data)
    {
        Extent.Measure(data);
        rows = RowsOf(data);
        value?.Join(rows);
        jet?.Join(rows);
    }

    public Lanes At(ReadOnlySpan<Lanes> theta, in Mask wanted) =>
        Run(value ??= Compile(Expansion.Value), theta, wanted);

    public Lanes Expand(ReadOnlySpan<Lanes> theta, in Mask wanted) =>
        Run(jet ??= Compile(Expansion.SecondOrderInLogs), theta, wanted);

    public Lanes Derivative(int i) => jet![Partials.Index(i)];

    public Lanes Derivative(int i, int j) => jet![partials.Index(i, j)];

    /// <summary>Both estimate the same θ, and a likelihood needs no cdf at the failures.</summary>
    public IObjective? GuideFor(SampleShape shape) =>
        model.HasMovingSupport ? null : new Likelihood(model, shape);

    public abstract IObjective ForWeightedRows();

    /// <summary>F at a time that may lie outside a moving support.</summary>
    protected static Expr Cdf(Law law, Expr time) =>
        law.IsGivenBySurvival ? 1 - Expr.Exp(LogSurvival(law, time)) : Expr.Exp(LogCdf(law, time));

    protected static Expr LogCdf(Law law, Expr time) =>
        Anywhere(law, law.Safe.LogCdf, time, double.NegativeInfinity, 0);

    protected static Expr LogSurvival(Law law, Expr time) =>
        Anywhere(law, law.Safe.LogSurvival, time, 0, double.NegativeInfinity);

    /// <summary>Scores each failure by (2i − 1)/2n, the middle of its step in the empirical cdf.</summary>
    protected static Lanes ScoreByMidsteps(Ranking ranking, SampleTable failures)
    {
        Span<Lanes> midsteps = failures.Covariate(0).Span;
        Lanes step = 1 / ranking.Units;
        for (int row = 0; row < failures.Rows; row++)
        {
            midsteps[row] = (ranking.RankOf(row) - 0.5) * step;
        }

        return 1;
    }

    /// <summary>
    /// Fills in a group's scores. The second, if there is one, is then divided by the sum of what all groups return.
    /// </summary>
    protected abstract Lanes Score(Ranking ranking, SampleTable failures);

    /// <summary>What one failure adds to the distance.</summary>
    protected abstract Expr Term(Law law, Expr time, Func<int, Expr> score);

    /// <summary>
    /// The term, and as many of its derivatives as are wanted, in the order of <see cref="Partials"/>.
    /// </summary>
    /// <param name="by">One for each parameter, or none for the term alone.</param>
    protected virtual List<Expr> Terms(Law law, Expr time, Func<int, Expr> score, Differentiator[] by) =>
        SecondOrder.Of(Term(law, time, score), by);

    /// <summary>The rows that the terms are summed over.</summary>
    protected virtual Data RowsOf(Data data) => data;

    /// <summary>Brings those of their columns up to date that depend on θ. False if none does.</summary>
    protected virtual bool MoveRows(ReadOnlySpan<Lanes> theta, in Mask wanted) => false;

    private static Expr Anywhere(Law law, Expr inside, Expr time, Expr below, Expr above)
    {
        Expr value = inside.Substitute(law.Time, time);
        value = law.Upper is Constant ? value : Expr.IfNegative(time - law.Upper, value, above);
        return law.Lower is Constant ? value : Expr.IfNegative(law.Lower - time, value, below);
    }

    private Lanes Run(Kernel kernel, ReadOnlySpan<Lanes> theta, in Mask wanted)
    {
        if (MoveRows(theta, wanted))
        {
            kernel.Join(rows!);
        }

        kernel.Set(theta);
        kernel.Run();
        return Lanes.Select(kernel[0] < double.PositiveInfinity, kernel[0], double.NegativeInfinity);
    }

    private Kernel Compile(Expansion expansion)
    {
        var kernel = new Kernel(
            model.Compiled.Get($"{Key} {expansion}", () => Express(expansion), fusesSums: true));
        kernel.Join(rows!);
        return kernel;
    }

    private List<Expr> Express(Expansion expansion)
    {
        Differentiator[] differentiators = expansion == Expansion.Value ? [] : expansion.Differentiators(model);
        List<Expr> totals = partials.UpTo(expansion.Order(), 0, (_, _) => 0);
        foreach ((int index, Law law) in model.Laws.Index())
        {
            var table = new TableId(index, SampleShape.Exact);
            List<Expr> terms = Terms(
                law,
                new SampleColumn(table, isUpper: false, law.Time.Bounds),
                i => SampleColumn.OfCovariate(table, i),
                differentiators);
            var sums = new SampleSums(table, multiplyLogs: false);
            for (int i = 0; i < terms.Count; i++)
            {
                totals[i] -= sums.Of(terms[i]);
            }
        }

        return totals;
    }
}
