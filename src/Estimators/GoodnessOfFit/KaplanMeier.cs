using SimFarm.Estimators.Censoring;

namespace SimFarm.Estimators.GoodnessOfFit;

/// <summary>
/// The product-limit estimate (Kaplan and Meier, 1958), for exact and right-censored times. A unit that enters late is
/// at risk only after its entry.
/// </summary>
internal static class KaplanMeier
{
    public static EmpiricalCurve Estimate(Sample sample)
    {
        var rises = new List<Rise>((int)Math.Min(sample.Failures, sample.Observations.Count) + 1);
        double atRisk = sample.Units - sample.Windows.Sum(window => (long)window.Count), survival = 1, variance = 0;
        int entered = 0;

        // The sample's order puts failures before the units censored at the same time, which were still at risk.
        foreach (var (time, upper, count) in sample.Observations)
        {
            for (; entered < sample.Windows.Count && sample.Windows[entered].Lower < time; entered++)
            {
                atRisk += sample.Windows[entered].Count;
            }

            if (time == upper && survival > 0)
            {
                var before = 1 - survival;
                survival *= (atRisk - count) / atRisk;
                variance += count / (atRisk * (atRisk - count));
                rises.Add(new Rise(time, time, before, 1 - survival)
                {
                    LogSurvivalVariance = survival > 0 ? variance : null,
                });
            }

            atRisk -= count;
        }

        if (survival > 0 && sample.Observations is [.., var last])
        {
            rises.Add(new Rise(last.Lower, double.PositiveInfinity, 1 - survival, 1));
        }

        return new EmpiricalCurve(sample.IsComplete ? "Empirical" : "Kaplan-Meier", rises);
    }
}
