using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Samples;
using static SimFarm.Estimators.Formulas.Expr;

namespace SimFarm.Estimators.Objectives;

/// <summary>Σ ln f(x) + Σ k·ln F(b) + Σ k·ln(F(b) − F(a)) + Σ k·ln S(a), as expressions.</summary>
internal static class LikelihoodTerms
{
    private static readonly SampleShape[] Kinds =
        [SampleShape.Exact, SampleShape.Left, SampleShape.Right, SampleShape.Interval];

    public static Code Compile(Model model, SampleShape shape, Expansion expansion, bool multiplyLogs) =>
        model.Compiled.Get(
            $"likelihood {(int)shape} {expansion} {multiplyLogs}",
            () => Express(
                model,
                shape,
                expansion,
                table => new(table, multiplyLogs && !shape.HasFlag(SampleShape.Counted) && !model.IsDiscrete)),
            fusesSums: expansion != Expansion.Value);

    /// <summary>The value and its derivatives, in the order of <see cref="Partials"/>.</summary>
    /// <param name="overExactTimes">Sums the value's terms for the exact times, which are most of the work.</param>
    /// <param name="isPlain">
    /// Whether to use the quicker forms, which give no finite value where a term underflows.
    /// </param>
    public static List<Expr> Express(
        Model model,
        SampleShape shape,
        Expansion expansion,
        Func<TableId, SampleSums> overExactTimes,
        bool isPlain = false)
    {
        bool isInLogs = expansion == Expansion.SecondOrderInLogs;
        int order = expansion.Order();
        Partials partials = Partials.Of(model.Parameters.Count);
        Differentiator[] differentiators = expansion.Differentiators(model);
        List<Expr> totals = partials.UpTo(order, 0, (_, _) => 0);
        IEnumerable<TableId> tables = model.Laws.SelectMany((_, i) => Kinds.Select(kind => new TableId(i, kind)))
            .Where(table => model.Fills(table, shape));
        foreach (TableId table in tables)
        {
            SampleSums sums = table.Kind == SampleShape.Exact ? overExactTimes(table) : new(table, multiplyLogs: false);
            Law law = model.Laws[table.Law].OfRows(table);
            Expr term = Term(law, isPlain ? law.Plain : law.Safe, table);
            List<Expr> terms = isInLogs
                ? SecondOrder.Of(term, differentiators)
                : partials.UpTo(order, term, (value, i) => differentiators[i].Of(value));
            totals[0] += sums.Of(terms[0]);

            // A doubtful product shows as NaN in the value, so the derivatives may have none of their own.
            sums = sums.Continued();
            for (int i = 1; i < terms.Count; i++)
            {
                totals[i] += sums.Of(terms[i]);
            }
        }

        totals[0] = SupportEnd.Of(model)
            .Aggregate(totals[0], (value, end) => IfNegative(end.Room, double.NegativeInfinity, value));
        return totals;
    }

    private static Expr Term(Law law, LawLogs logs, TableId table)
    {
        var time = new SampleColumn(table, isUpper: false, law.Time.Bounds);
        return table.Kind switch
        {
            SampleShape.Exact => logs.LogDensity.Substitute(law.Time, time),
            SampleShape.Left => LogCdf(law, logs, time),
            SampleShape.Right => LogSurvival(law, logs, time),
            _ => LogProbability(law, logs, time, new SampleColumn(table, isUpper: true, law.Time.Bounds)),
        };
    }

    private static Expr LogCdf(Law law, LawLogs logs, Expr time) =>
        BeforeEnd(law, time, logs.LogCdf.Substitute(law.Time, time));

    private static Expr LogSurvival(Law law, LawLogs logs, Expr time) =>
        AfterStart(law, time, logs.LogSurvival.Substitute(law.Time, time));

    /// <summary>
    /// The tail that the family was given by keeps its digits at both ends, so the difference is taken in that one.
    /// </summary>
    private static Expr LogProbability(Law law, LawLogs logs, Expr from, Expr to)
    {
        if (law.IsGivenBySurvival)
        {
            Expr start = LogSurvival(law, logs, from);
            return start + BeforeEnd(law, to, Log1MExp(logs.LogSurvival.Substitute(law.Time, to) - start));
        }

        Expr end = LogCdf(law, logs, to);
        return end + AfterStart(law, from, Log1MExp(logs.LogCdf.Substitute(law.Time, from) - end));
    }

    // The end at which the given tail is 1 counts as inside, so that a maximum right on it has the slope of the way
    // there.
    private static Expr AfterStart(Law law, Expr time, Expr inside) =>
        law.Lower is Constant ? inside
        : law.IsGivenBySurvival ? IfNegative(time - law.Lower, 0, inside)
        : IfNegative(law.Lower - time, inside, 0);

    private static Expr BeforeEnd(Law law, Expr time, Expr inside) =>
        law.Upper is Constant ? inside
        : law.IsGivenBySurvival ? IfNegative(time - law.Upper, inside, 0)
        : IfNegative(law.Upper - time, 0, inside);
}
