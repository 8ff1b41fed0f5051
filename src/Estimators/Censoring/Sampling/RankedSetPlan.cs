using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.Censoring;

/// <summary>
/// In each cycle, the i-th smallest unit of the i-th set is timed. The ranking is perfect, so i − 1 units of that set
/// are known to lie below the time, and the others above it.
/// </summary>
internal sealed class RankedSetPlan(string schemeName, IReadOnlyList<PlanSetting> settings, int size, int cycles)
    : Plan(schemeName, settings)
{
    public int Size => size;

    public override int Units => size * size * cycles;

    public override int MostFailures => size * cycles;

    public override SampleShape Shape =>
        SampleShape.Exact | SampleShape.Left | SampleShape.Right | SampleShape.RankedSets;

    public override void Draw(ILifetimes law, RandomLanes random, SampleLanes into)
    {
        int count = MostFailures;
        into.Reset(Shape);
        into.Exact.Resize(count);
        into.Exact.IsWeighted = false;
        into.Exact.Weight.Span[..count].Fill(1);
        into.Left.Resize(count);

        // The rows stand by rank. Every set that has not reached its rank waits for one more failure (Rényi, 1953).
        Span<Lanes> times = into.Exact.Time.Span[..count];
        times.Clear();
        for (int failed = 0; failed < size; failed++)
        {
            Span<Lanes> waiting = times[(failed * cycles)..], waits = into.Left.Time.Span[..waiting.Length];
            random.Exponentials(waits);
            for (int row = 0; row < waits.Length; row++)
            {
                waiting[row] = Lanes.Fma(waits[row], 1.0 / (size - failed), waiting[row]);
            }
        }

        law.TimesAt(times, times);
        into.Left.Resize(count - cycles);
        into.Right.Resize(count - cycles);
        times[cycles..].CopyTo(into.Left.Time.Span);
        times[..^cycles].CopyTo(into.Right.Time.Span);
        for (int rank = 1; rank < size; rank++)
        {
            into.Left.Weight.Span.Slice((rank - 1) * cycles, cycles).Fill(rank);
            into.Right.Weight.Span.Slice((rank - 1) * cycles, cycles).Fill(size - rank);
        }
    }
}
