using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.Objectives;

/// <summary>Σ (x − Q(p))², where p is the mean of F(X) at that failure (Kao, 1958).</summary>
internal sealed class PercentileDistance(Model model) : Distance(model)
{
    private const int LogHazard = 0, Scale = 1, Root = 2;

    private readonly QuantileRoots?[] roots =
        [.. model.Laws.Select(law => law.TimeAtHazard is null ? new QuantileRoots(law) : null)];
    private readonly Data solved = new(model.Laws.Count);

    /// <summary>A quantile is smooth in θ, wherever the failures lie.</summary>
    public override bool HasRipples => false;

    public override bool MayIgnoreFailures => false;

    protected override Censorship Censorship => Censorship.Withdrawals;

    protected override int Scores => 2;

    private bool HasRoots => Array.Exists(roots, one => one is not null);

    public override IObjective ForWeightedRows() => new PercentileDistance(Model);

    /// <summary>The unit of time is the failures' mean deviation.</summary>
    protected override Lanes Score(Ranking ranking, SampleTable failures)
    {
        Span<Lanes> times = failures.Time.Span[..failures.Rows], scores = failures.Covariate(LogHazard).Span;
        Lanes count = 0, total = 0, deviation = 0;
        for (int row = 0; row < times.Length; row++)
        {
            ranking.Advance(row);
            scores[row] = -Elementary.Log1P(-ranking.Position);
            (count, total) = (count + failures.Weight[row], total + Lanes.Select(failures.Holds(row), times[row], 0));
        }

        Lanes mean = total / count;
        for (int row = 0; row < times.Length; row++)
        {
            deviation += Lanes.Select(failures.Holds(row), Lanes.Abs(times[row] - mean), 0);
        }

        Elementary.Log(scores[..times.Length], scores[..times.Length]);
        failures.Covariate(Scale).Span[..times.Length].Fill(1);
        return Lanes.Select(deviation > 0, deviation / count, Lanes.Select(count > 0, Lanes.Abs(mean), 0));
    }

    protected override Expr Term(Law law, Expr time, Func<int, Expr> score)
    {
        Expr quantile = law.SafeTimeAtHazard?.Substitute(law.Hazard, Expr.Exp(score(LogHazard)))
            ?? QuantileRoots.Quantile(law);
        return Expr.Pow((score(Scale) * time) - (score(Scale) * quantile), 2);
    }

    protected override List<Expr> Terms(Law law, Expr time, Func<int, Expr> score, Differentiator[] by) =>
        law.TimeAtHazard is null
            ? QuantileRoots.Expand(law, Term(law, time, score), score(LogHazard), score(Root), by)
            : base.Terms(law, time, score, by);

    protected override Data RowsOf(Data data)
    {
        for (int law = 0; law < roots.Length && HasRoots; law++)
        {
            (SampleTable from, SampleTable into) = (data.Laws[law].Exact, solved.Laws[law].Exact);
            (into.Covariates, into.IsWeighted) = (Root + 1, from.IsWeighted);
            into.Resize(from.Rows);
            from.Time.Span[..from.Rows].CopyTo(into.Time.Span);
            from.Weight.Span[..from.Rows].CopyTo(into.Weight.Span);
            for (int column = 0; column < Scores; column++)
            {
                from.Covariate(column).Span[..from.Rows].CopyTo(into.Covariate(column).Span);
            }
        }

        return HasRoots ? solved : data;
    }

    protected override bool MoveRows(ReadOnlySpan<Lanes> theta, in Mask wanted)
    {
        for (int law = 0; law < roots.Length; law++)
        {
            SampleTable rows = solved.Laws[law].Exact;
            roots[law]?.Find(theta, wanted, rows, rows.Covariate(LogHazard).Span, rows.Covariate(Root).Span);
        }

        return HasRoots;
    }
}
