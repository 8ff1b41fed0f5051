using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Samples;
using static SimFarm.Estimators.Formulas.Expr;

namespace SimFarm.Estimators.Objectives;

/// <summary>
/// Expectations by one double-exponential rule in the cumulative hazard (Takahasi and Mori, 1974): the law's own if its
/// quantile is closed, else that of a Weibull law like the sample. It has a fifth of the nodes of an adaptive rule,
/// which need no placing, and it says when it is not to be trusted.
/// </summary>
internal sealed class HazardRule
{
    // The hazards run from 1e-16 to 190.
    private const int Nodes = 36;
    private const double First = -3.5, Step = 0.25;

    // The rule's error is about the square of the gap between its two halves, and at least that of its last terms.
    private const double MostGap = 1e-4, EndFactor = 1e5, MostMassLost = 1e-9;

    // Of the Weibull law, as a multiple of the sample's, so that the nodes reach the tails of a narrow law.
    private const double Width = 1.5;

    private const int LogHazard = 0, Check = 1;

    private static readonly TableId Table = new(0, SampleShape.Exact);

    private readonly Expr z, cdf, density;

    /// <param name="mean">The sample's, from which times are measured.</param>
    /// <param name="deviation">Roughly the sample's.</param>
    public HazardRule(Law law, Expr mean, Expr deviation, Expr unit)
    {
        Expr logHazard = SampleColumn.OfCovariate(Table, LogHazard), hazard = Exp(logHazard), time;
        if (law.SafeTimeAtHazard is { } quantile)
        {
            (time, cdf, density) = (quantile.Substitute(law.Hazard, hazard), 1 - Exp(-hazard), Exp(logHazard - hazard));
        }
        else
        {
            Expr power = Width * Pow(1 + Pow(mean / deviation, 2), -0.5), logTime = Log(mean) + (power * logHazard);
            time = Exp(logTime);
            cdf = law.SafeCdf.Substitute(law.Time, time);
            density = power * Of(Op.Exp, law.Safe.LogDensity.Substitute(law.Time, time) + logTime);
        }

        z = (time / unit) - (mean / unit);
    }

    public static bool Suits(Law law) => !law.MayNeverFail && (law.TimeAtHazard is not null
        || law is { Lower: Constant { Value: 0 }, Upper: Constant { Value: double.PositiveInfinity } });

    public static Data CreateNodes()
    {
        var nodes = new Data(1);
        SampleTable rows = nodes[Table];
        rows.Covariates = Check + 1;
        rows.Resize(Nodes);
        for (int i = 0; i < Nodes; i++)
        {
            double t = First + (i * Step), fall = Portable.Exp(-t);
            (rows.Weight[i], rows.Covariate(LogHazard)[i]) = (Step * (1 + fall), t - fall);
            rows.Covariate(Check)[i] = i is 0 or Nodes - 1 ? EndFactor : i % 2 == 0 ? 1 : -1;
        }

        return nodes;
    }

    public Expr Expect(int power, int cdfPower) => Integral.Over(Table, Term(power, cdfPower));

    /// <summary>Has no value unless the rule holds for the given powers.</summary>
    public Expr Checked(Expr value, int power, int cdfPower)
    {
        Expr gap = Integral.Over(Table, Term(power, cdfPower) * SampleColumn.OfCovariate(Table, Check));
        Expr doubt = (Pow(gap / MostGap, 2) / (1 + Pow(Expect(power, cdfPower), 2)))
            + Pow((Expect(0, 0) - 1) / MostMassLost, 2);
        return IfNegative(doubt - 1, value, double.NaN);
    }

    private Expr Term(int power, int cdfPower) => density * Product.Of([new(z, power), new(cdf, cdfPower)]);
}
