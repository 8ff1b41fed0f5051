using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Tests.Censoring;

/// <summary>S = exp(−(x/scale)²), written without the formula compiler.</summary>
internal sealed class WeibullLaw(Lanes scale) : ILifetimes
{
    public void TimesAt(ReadOnlySpan<Lanes> cumulativeHazards, Span<Lanes> times)
    {
        for (int i = 0; i < times.Length; i++)
        {
            times[i] = scale * Lanes.Sqrt(cumulativeHazards[i]);
        }
    }

    public void CumulativeHazardsAt(ReadOnlySpan<Lanes> times, Span<Lanes> into)
    {
        for (int i = 0; i < times.Length; i++)
        {
            into[i] = times[i] * times[i] / (scale * scale);
        }
    }
}
