using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.Censoring;

/// <summary>
/// The first records of an endless series. From one upper record to the next, −ln S grows by a unit exponential, and
/// from one lower record to the next −ln F does. So the series itself is never drawn.
/// </summary>
internal sealed class RecordPlan(string schemeName, IReadOnlyList<PlanSetting> settings, int count, bool isUpper)
    : Plan(schemeName, settings)
{
    public bool IsUpper => isUpper;

    public override int Units => count;

    public override int MostFailures => count;

    public override SampleShape Shape => SampleShape.Exact
        | (isUpper ? SampleShape.Right | SampleShape.UpperRecords : SampleShape.Left | SampleShape.LowerRecords);

    public override void Draw(ILifetimes law, RandomLanes random, SampleLanes into)
    {
        into.Reset(Shape);
        into.Exact.Resize(count);
        into.Exact.IsWeighted = false;
        into.Exact.Weight.Span[..count].Fill(1);
        Span<Lanes> records = into.Exact.Time.Span[..count];
        random.Exponentials(records);
        Lanes total = 0;
        foreach (ref Lanes record in records)
        {
            total += record;
            record = isUpper ? total : -Elementary.Log1MExp(-total);
        }

        law.TimesAt(records, records);
        SampleTable beaten = isUpper ? into.Right : into.Left;
        beaten.Resize(count - 1);
        records[..^1].CopyTo(beaten.Time.Span);
        beaten.Weight.Span[..beaten.Rows].Fill(-1);
    }
}
