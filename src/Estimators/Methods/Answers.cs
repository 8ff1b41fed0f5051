using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Outcomes;

namespace SimFarm.Estimators.Methods;

/// <summary>
/// Every output of an estimator for one batch. A value that is not finite never gets through as an estimate.
/// </summary>
internal sealed class Answers(int outputs)
{
    /// <summary>The estimate, or an interval's lower limit. NaN where the verdict is a failure.</summary>
    public Lanes[] Values { get; } = new Lanes[outputs];

    public Lanes[] Uppers { get; } = new Lanes[outputs];

    public Verdict[] Verdicts { get; } = new Verdict[outputs];

    /// <summary>The sum of each lane's <see cref="Outcomes.Cautions"/>.</summary>
    public Lanes[] Cautions { get; } = new Lanes[outputs];

    public static Lanes Caution(in Mask where, Cautions flag) => Lanes.Select(where, (double)flag, 0);

    /// <summary>The cautions that either has.</summary>
    public static Lanes Union(Lanes some, Lanes others) =>
        Lanes.Equal(others, 0).All ? some : Lanes.From(lane => (int)some[lane] | (int)others[lane]);

    public void Set(int output, in Lanes value, in Verdict verdict, in Lanes cautions = default) =>
        SetInterval(output, value, value, verdict, cautions);

    /// <param name="mayBeOpen">Whether an infinite limit on its own side is an answer.</param>
    public void SetInterval(
        int output,
        in Lanes lower,
        in Lanes upper,
        in Verdict verdict,
        in Lanes cautions = default,
        bool mayBeOpen = false)
    {
        Mask isValue = mayBeOpen
            ? lower < double.PositiveInfinity & upper > double.NegativeInfinity
            : Lanes.IsFinite(lower) & Lanes.IsFinite(upper);
        Verdicts[output] = verdict
            .Unless(!(lower <= upper), Status.NotConverged)
            .Unless(!isValue, Status.Divergent);
        Mask usable = Verdicts[output].IsUsable;
        Values[output] = Lanes.Select(usable, lower, double.NaN);
        Uppers[output] = Lanes.Select(usable, upper, double.NaN);
        Cautions[output] = Lanes.Select(usable, cautions, 0);
    }

    public void Fail(int output, in Verdict verdict) => Set(output, double.NaN, verdict);

    /// <summary>Fails the lanes where an output turns out not to exist, whatever the method found.</summary>
    public void Overrule(int output, in Verdict verdict) => SetInterval(
        output, Values[output], Uppers[output], verdict.And(Verdicts[output]), Cautions[output], mayBeOpen: true);

    /// <summary>Takes some lanes from answers to the same questions.</summary>
    public void Take(in Mask lanes, Answers other, int output)
    {
        Values[output] = Lanes.Select(lanes, other.Values[output], Values[output]);
        Uppers[output] = Lanes.Select(lanes, other.Uppers[output], Uppers[output]);
        Verdicts[output] = Verdict.Select(lanes, other.Verdicts[output], Verdicts[output]);
        Cautions[output] = Lanes.Select(lanes, other.Cautions[output], Cautions[output]);
    }
}
