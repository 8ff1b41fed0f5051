using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Outcomes;
using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.Objectives;

/// <summary>
/// The logarithm of the product of spacings (Cheng and Amin, 1983). The densities of m failure times give way to the
/// m + 1 spacings around them, a tie keeps its density, and censored units keep their terms. That is the likelihood of
/// other data.
/// </summary>
internal sealed class Spacings(Model model) : Likelihood(model, AnyShape)
{
    private const SampleShape AnyShape =
        SampleShape.Exact | SampleShape.Counted | SampleShape.Left | SampleShape.Right | SampleShape.Interval;

    // A spacing this narrow, relative to the time, has more correct digits as a density than as a difference.
    private const double Tie = 1e-7;

    private readonly Data spaced = new([.. model.Laws.Select(_ => new SampleLanes { Shape = AnyShape })]);

    public override bool IsSumOverRows => false;

    public override Cause ObstacleIn(Data data)
    {
        bool isOrdered = true;
        foreach (SampleLanes rows in data.Laws)
        {
            isOrdered &= rows.AreOrderStatistics;
        }

        return Model.IsDiscrete ? Cause.NeedsContinuity : isOrdered ? Cause.None : Cause.NotOrderStatistics;
    }

    public override void Load(Data data)
    {
        for (int law = 0; law < data.Laws.Length; law++)
        {
            Space(data.Laws[law], spaced.Laws[law]);
        }

        base.Load(spaced);
    }

    public override Likelihood Another(SampleShape further = SampleShape.None) => new Spacings(Model);

    private static void Space(SampleLanes sample, SampleLanes spaced)
    {
        SampleTable exact = sample.Exact;
        Copy(sample.Left, spaced.Left, spare: 1);
        Copy(sample.Right, spaced.Right, spare: 1);
        Copy(sample.Interval, spaced.Interval, spare: exact.Rows);
        spaced.Exact.Resize(exact.Rows);

        Lanes first = 0, previous = 0;
        Mask hasPrevious = Mask.None;
        int ties = 0;
        for (int row = 0; row < exact.Rows; row++)
        {
            Lanes time = exact.Time[row];
            Mask isSeen = exact.Holds(row), isApart = isSeen & (!hasPrevious | time - previous > Tie * Lanes.Abs(time));
            Put(spaced.Interval, sample.Interval.Rows + row, previous, Lanes.Select(isApart & hasPrevious, 1, 0));
            spaced.Interval.Upper[sample.Interval.Rows + row] = time;
            Put(spaced.Exact, ties, time, exact.Weight[row] - Lanes.Select(isApart, 1, 0));
            ties += spaced.Exact.Holds(ties).Any ? 1 : 0;
            (first, previous) = (Lanes.Select(hasPrevious, first, time), Lanes.Select(isSeen, time, previous));
            hasPrevious |= isSeen;
        }

        spaced.Exact.Resize(ties);
        Put(spaced.Left, sample.Left.Rows, first, Lanes.Select(hasPrevious, 1, 0));
        Put(spaced.Right, sample.Right.Rows, previous, Lanes.Select(hasPrevious, 1, 0));
    }

    private static void Put(SampleTable table, int row, in Lanes time, in Lanes weight) =>
        (table.Time[row], table.Weight[row]) = (time, weight);

    private static void Copy(SampleTable from, SampleTable into, int spare)
    {
        into.Resize(from.Rows + spare);
        from.Time.Span[..from.Rows].CopyTo(into.Time.Span);
        from.Weight.Span[..from.Rows].CopyTo(into.Weight.Span);
        from.Upper.Span[..(from.Kind == SampleShape.Interval ? from.Rows : 0)].CopyTo(into.Upper.Span);
    }
}
