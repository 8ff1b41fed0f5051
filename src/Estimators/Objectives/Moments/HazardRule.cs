using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.Objectives;

/// <summary>
/// Expectations as integrals of a closed quantile over the cumulative hazard, by one double-exponential rule for every
/// θ (Takahasi and Mori, 1974). It has a fifth of the nodes of an adaptive rule, and says when it is not to be trusted.
/// </summary>
internal static class HazardRule
{
    // The hazards run from 1e-14 to 190.
    private const int Nodes = 36;
    private const double First = -3.5, Step = 0.25;

    // The rule's error is about the square of the gap between its two halves, and at least that of its last terms.
    private const double MostGap = 1e-4, EndFactor = 1e6;

    private const int LogHazard = 0, Cdf = 1, Check = 2;

    private static readonly TableId Table = new(0, SampleShape.Exact);

    public static Data CreateNodes()
    {
        var nodes = new Data(1);
        SampleTable rows = nodes[Table];
        rows.Covariates = Check + 1;
        rows.Resize(Nodes);
        for (int i = 0; i < Nodes; i++)
        {
            double t = First + (i * Step), fall = Portable.Exp(-t), hazard = Portable.Exp(t - fall);
            rows.Weight[i] = Step * (1 + fall) * hazard * Portable.Exp(-hazard);
            rows.Covariate(LogHazard)[i] = t - fall;
            rows.Covariate(Cdf)[i] = -Elementary.ExpM1(-hazard);
            rows.Covariate(Check)[i] = i is 0 or Nodes - 1 ? EndFactor : i % 2 == 0 ? 1 : -1;
        }

        return nodes;
    }

    public static Expectation Over(Law law, Expr centre, Expr unit) =>
        (power, cdfPower) => Integral.Over(Table, Term(law, centre, unit, power, cdfPower));

    /// <summary>Negative where the rule holds for the given powers.</summary>
    public static Expr Doubt(Law law, Expr centre, Expr unit, int power, int cdfPower)
    {
        Expr term = Term(law, centre, unit, power, cdfPower);
        return Expr.Pow(Integral.Over(Table, term * SampleColumn.OfCovariate(Table, Check)), 2)
            - (MostGap * MostGap * (1 + Expr.Pow(Integral.Over(Table, term), 2)));
    }

    private static Expr Term(Law law, Expr centre, Expr unit, int power, int cdfPower)
    {
        Expr time = law.SafeTimeAtHazard!.Substitute(law.Hazard, Expr.Exp(SampleColumn.OfCovariate(Table, LogHazard)));
        return Product.Of([new((time / unit) - (centre / unit), power), new(SampleColumn.OfCovariate(Table, Cdf), cdfPower)]);
    }
}
