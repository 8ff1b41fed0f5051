using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Families;
using SimFarm.Estimators.Formulas;
using static SimFarm.Estimators.Formulas.Expr;

namespace SimFarm.Estimators.Models;

/// <summary>Σ ln f(x) + Σ k·ln F(b) + Σ k·ln(F(b) − F(a)) + Σ k·ln S(a), as expressions.</summary>
internal static class LikelihoodTerms
{
    /// <summary>The support must start by this time.</summary>
    public static readonly Variable Earliest = new(Family.FirstSpareInput, Bounds.Real);

    /// <summary>The support must last until this time.</summary>
    public static readonly Variable Latest = new(Family.FirstSpareInput + 1, Bounds.Real);

    private static readonly SampleShape[] Tables = [SampleShape.Exact, SampleShape.Left, SampleShape.Right, SampleShape.Interval];

    public static Code Compile(Family family, SampleShape shape, int order, bool multiplyLogs) =>
        family.Compiled.Get($"likelihood {(int)shape} {order} {multiplyLogs}", () => Express(
            family, shape, order, new(SampleShape.Exact, multiplyLogs && !shape.HasFlag(SampleShape.Counted))));

    /// <summary>The value and its derivatives, in the order of <see cref="Partials"/>.</summary>
    /// <param name="overExactTimes">Sums the value's terms for the exact times, which are most of the work.</param>
    public static List<Expr> Express(Family family, SampleShape shape, int order, SampleSums overExactTimes)
    {
        Partials partials = Partials.Of(family.Parameters.Count);
        Differentiator[] differentiators = [.. family.Variables.Select(variable => new Differentiator(variable))];
        List<Expr> totals = partials.UpTo(order, 0, (_, _) => 0);
        foreach (SampleShape table in Tables.Where(table => shape.HasFlag(table)))
        {
            SampleSums sums = table == SampleShape.Exact ? overExactTimes : new(table, multiplyLogs: false);
            List<Expr> terms = partials.UpTo(order, Term(family, table), (term, i) => differentiators[i].Of(term));
            totals[0] += sums.Of(terms[0]);

            // A doubtful product shows as NaN in the value, so the derivatives may have none of their own.
            sums = sums.Continued();
            for (int i = 1; i < terms.Count; i++)
            {
                totals[i] += sums.Of(terms[i]);
            }
        }

        Expr never = double.NegativeInfinity;
        totals[0] = family.Lower is Constant ? totals[0] : IfNegative(Earliest - family.Lower, never, totals[0]);
        totals[0] = family.Upper is Constant ? totals[0] : IfNegative(family.Upper - Latest, never, totals[0]);
        return totals;
    }

    private static Expr Term(Family family, SampleShape table)
    {
        var time = new Column(table, isUpper: false, family.Time.Bounds);
        return table switch
        {
            SampleShape.Exact => family.LogDensity.Substitute(family.Time, time),
            SampleShape.Left => LogCdf(family, time),
            SampleShape.Right => LogSurvival(family, time),
            _ => LogProbability(family, time, new Column(table, isUpper: true, family.Time.Bounds)),
        };
    }

    private static Expr LogCdf(Family family, Expr time) => BeforeEnd(family, time, family.LogCdf.Substitute(family.Time, time));

    private static Expr LogSurvival(Family family, Expr time) =>
        AfterStart(family, time, family.LogSurvival.Substitute(family.Time, time));

    /// <summary>
    /// The tail that the family was given by keeps its digits at both ends, so the difference is taken in that one.
    /// </summary>
    private static Expr LogProbability(Family family, Expr from, Expr to)
    {
        if (family.IsGivenBySurvival)
        {
            Expr start = LogSurvival(family, from);
            return start + BeforeEnd(family, to, Log1MExp(family.LogSurvival.Substitute(family.Time, to) - start));
        }

        Expr end = LogCdf(family, to);
        return end + AfterStart(family, from, Log1MExp(family.LogCdf.Substitute(family.Time, from) - end));
    }

    // The end at which the given tail is 1 counts as inside, so that a maximum right on it has the slope of the way there.
    private static Expr AfterStart(Family family, Expr time, Expr inside) =>
        family.Lower is Constant ? inside
        : family.IsGivenBySurvival ? IfNegative(time - family.Lower, 0, inside)
        : IfNegative(family.Lower - time, inside, 0);

    private static Expr BeforeEnd(Family family, Expr time, Expr inside) =>
        family.Upper is Constant ? inside
        : family.IsGivenBySurvival ? IfNegative(time - family.Upper, inside, 0)
        : IfNegative(family.Upper - time, 0, inside);
}
