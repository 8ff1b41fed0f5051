using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Outcomes;
using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.Objectives;

/// <summary>
/// Minus the squared gaps between a law's moments and the sample's, as many for each group as it has parameters. The
/// moments are compared as a location, a spread and shapes, which has the same root and is far better conditioned.
/// </summary>
internal sealed class MomentMatch(Model model, IMomentKind kind, MomentAccuracy accuracy = MomentAccuracy.Full)
    : IObjective
{
    private readonly Partials partials = Partials.Of(model.Parameters.Count);
    private readonly int[] counts = [.. model.Laws.Select(law => model.Variables.Count(law.LogSurvival.DependsOn))];
    private readonly Lanes[] statistics = new Lanes[Model.MaxParameters];
    private readonly Lanes[] totals = new Lanes[Partials.Of(model.Parameters.Count).Count(2)];
    private readonly MomentGaps?[] gaps = new MomentGaps[model.Laws.Count];

    public Model Model => model;

    public SampleExtent Extent { get; } = new();

    public bool IsSumOverRows => true;

    public bool IsEquation => true;

    public Mask HasNoRoot => gaps.Aggregate(Mask.None, (any, own) => any | (own?.LacksSpread ?? Mask.None));

    public bool LeavesRoomAt(SupportEnd end) => false;

    public Cause ObstacleIn(Data data) => model.IsDiscrete && !kind.AllowsTies ? Cause.NoDiscreteForm
        : Ranking.ObstacleIn(data, Censorship.None, model.IsDiscrete) is not Cause.None and var cause ? cause
        : counts.Sum() > model.Parameters.Count ? Cause.SharedParameters
        : Cause.None;

    /// <summary>Every failure gets its sample's statistics as scores, so that thinning keeps them.</summary>
    public Data Restate(Data data, Data spare)
    {
        for (int law = 0; law < counts.Length; law++)
        {
            Span<Lanes> own = statistics.AsSpan(0, Math.Max(counts[law], 2));
            SampleTable failures = Ranking.List(data.Laws[law], spare.Laws[law], own.Length, model.IsDiscrete);
            kind.OfSample(failures.Time.Span[..failures.Rows], failures.Weight.Span, own);
            own[0] -= MomentGaps.OriginOf(model.Laws[law]);

            // With one parameter the spread is only a unit.
            own[1] = counts[law] == 1 ? Lanes.Select(own[1] > 0, own[1], Lanes.Abs(own[0])) : own[1];
            for (int i = 0; i < own.Length; i++)
            {
                failures.Covariate(i).Span[..failures.Rows].Fill(own[i]);
            }
        }

        spare.Scheduler = data.Scheduler;
        return spare;
    }

    public void Load(Data data)
    {
        Extent.Measure(data);
        for (int law = 0; law < counts.Length; law++)
        {
            if (counts[law] > 0)
            {
                (gaps[law] ??= new(model, law, kind, counts[law], accuracy)).Load(data.Laws[law].Exact);
            }
        }
    }

    public Lanes At(ReadOnlySpan<Lanes> theta, in Mask wanted) => Evaluate(theta, wanted, order: 0);

    public Lanes Expand(ReadOnlySpan<Lanes> theta, in Mask wanted) => Evaluate(theta, wanted, order: 2);

    public Lanes Derivative(int i) => totals[Partials.Index(i)];

    public Lanes Derivative(int i, int j) => totals[partials.Index(i, j)];

    public IObjective? GuideFor(SampleShape shape) => new MomentMatch(model, kind, MomentAccuracy.NearRoot);

    public IObjective ForWeightedRows() => new MomentMatch(model, kind, MomentAccuracy.Rough);

    private Lanes Evaluate(ReadOnlySpan<Lanes> theta, in Mask wanted, int order)
    {
        Span<Lanes> outputs = totals.AsSpan(0, order == 0 ? 1 : totals.Length);
        outputs.Clear();
        foreach (MomentGaps? own in gaps)
        {
            own?.AddTo(outputs, theta, wanted);
        }

        return Lanes.Select(Lanes.IsNaN(outputs[0]), double.NegativeInfinity, outputs[0]);
    }
}
