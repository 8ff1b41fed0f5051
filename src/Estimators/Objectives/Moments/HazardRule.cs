using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Samples;
using static SimFarm.Estimators.Formulas.Expr;

namespace SimFarm.Estimators.Objectives;

/// <summary>
/// Expectations by one double-exponential rule in the cumulative hazard (Takahasi and Mori, 1974): the law's own if its
/// quantile is closed, else that of a Weibull law like the sample. It has far fewer nodes than an adaptive rule,
/// they need no placing, and it says when it is not to be trusted. For a discrete law it is only rough.
/// </summary>
internal sealed class HazardRule
{
    // The hazards run from 1e-16 to 190.
    private const int Steps = 35;
    private const double First = -3.5, Last = 5.25;

    // The rule's error is about the square of the gap between its two halves, and at least that of its last terms.
    private const double MostGap = 1e-4, EndFactor = 1e5, MostMassLost = 1e-9;

    // A sample's moment about its mean is at most about n times its usual size, which this outweighs.
    private const double EndEmphasis = 1e3;

    // Of the Weibull law, as a multiple of the sample's, so that the nodes reach the tails of a narrow law.
    private const double Width = 1.5;

    // So many first values stay whole numbers, since a formula may single them out.
    private const int WholeNodes = 3;

    // A mass with a lower logarithm is 0, and its formula may have overflowed.
    private const double LeastLogMass = -700;

    private const int LogHazard = 0, Check = 1, Emphasis = 2, Index = 3, InverseWeight = 4;

    private static readonly TableId Table = new(0, SampleShape.Exact);

    private readonly Expr z, cdf, density;
    private readonly bool isDiscrete;

    /// <param name="mean">The sample's, from which times are measured.</param>
    /// <param name="deviation">Roughly the sample's.</param>
    public HazardRule(Law law, Expr mean, Expr deviation, Expr unit)
    {
        Expr logHazard = SampleColumn.OfCovariate(Table, LogHazard), hazard = Exp(logHazard), time;
        Expr power = Width * Pow(1 + Pow(mean / deviation, 2), -0.5), logTime = Log(mean) + (power * logHazard);
        isDiscrete = law.IsDiscrete;
        if (isDiscrete)
        {
            // Nodes that start as the whole numbers, and then spread out smoothly, give the sum of a smooth mass.
            Expr index = SampleColumn.OfCovariate(Table, Index), lead = IfNegative(index - WholeNodes, 0, Exp(logTime));
            time = index + lead;
            Expr value = time + MomentGaps.OriginOf(law), logMass = law.Safe.LogDensity.Substitute(law.Time, value);
            cdf = law.SafeCdf.Substitute(law.Time, value);
            density = IfNegative(LeastLogMass - logMass, Of(Op.Exp, logMass), 0)
                * (SampleColumn.OfCovariate(Table, InverseWeight) + (power * lead));
        }
        else if (law.SafeTimeAtHazard is { } quantile)
        {
            (time, cdf, density) = (quantile.Substitute(law.Hazard, hazard), 1 - Exp(-hazard), Exp(logHazard - hazard));
        }
        else
        {
            time = Exp(logTime);
            cdf = law.SafeCdf.Substitute(law.Time, time);
            density = power * Of(Op.Exp, law.Safe.LogDensity.Substitute(law.Time, time) + logTime);
        }

        z = (time / unit) - (mean / unit);
    }

    public static bool Suits(Law law) => !law.MayNeverFail && (law.TimeAtHazard is not null
        || law is { Lower: Constant { Value: 0 }, Upper: Constant { Value: double.PositiveInfinity } }
        || law.Values is { Last: double.PositiveInfinity });

    /// <summary>How often the step is halved in each try. Nodes that follow another law must be closer.</summary>
    public static int[] HalvingsFor(Law law) => law.TimeAtHazard is null ? [1, 2] : [0, 2];

    public static Data CreateNodes(int halvings)
    {
        int steps = Steps << halvings;
        double step = (Last - First) / steps;
        var nodes = new Data(1);
        SampleTable rows = nodes[Table];
        rows.Covariates = InverseWeight + 1;
        rows.Resize(steps + 1);
        for (int i = 0; i <= steps; i++)
        {
            double t = First + (i * step), fall = Portable.Exp(-t);
            bool isEnd = i == 0 || i == steps;
            (rows.Weight[i], rows.Covariate(LogHazard)[i]) = (step * (1 + fall), t - fall);
            rows.Covariate(Check)[i] = isEnd ? EndFactor : i % 2 == 0 ? 1 : -1;
            rows.Covariate(Emphasis)[i] = isEnd ? EndEmphasis : 1;
            (rows.Covariate(Index)[i], rows.Covariate(InverseWeight)[i]) = (i, 1 / rows.Weight[i]);
        }

        return nodes;
    }

    public Expr Expect(int power, int cdfPower) => Integral.Over(Table, Term(power, cdfPower));

    /// <summary>
    /// Expectations that have a value even where the law's are infinite. In the highest power the end nodes count for
    /// far more than their share, so that it grows large in time, and is matched at a θ where the law has it. A
    /// discrete law's are over the mass that the nodes find, or a law that they miss would seem to have the right mean.
    /// </summary>
    public Expectation Roughly(int degree) => (power, cdfPower) => isDiscrete
        ? Emphasised(power, cdfPower, degree) / Expect(0, 0)
        : Emphasised(power, cdfPower, degree);

    /// <summary>Has no value unless the rule holds for the given powers.</summary>
    public Expr Checked(Expr value, int power, int cdfPower)
    {
        Expr gap = Integral.Over(Table, Term(power, cdfPower) * SampleColumn.OfCovariate(Table, Check));
        Expr doubt = (Pow(gap / MostGap, 2) / (1 + Pow(Expect(power, cdfPower), 2)))
            + Pow((Expect(0, 0) - 1) / MostMassLost, 2);
        return IfNegative(doubt - 1, value, double.NaN);
    }

    private Expr Emphasised(int power, int cdfPower, int degree)
    {
        // A discrete law has much of its mass at the first node.
        Expr emphasis = SampleColumn.OfCovariate(Table, Emphasis);
        return power < degree
            ? Expect(power, cdfPower)
            : Integral.Over(Table, Term(power, cdfPower) * (isDiscrete ? IfNegative(z, 1, emphasis) : emphasis));
    }

    private Expr Term(int power, int cdfPower) => density * Product.Of([new(z, power), new(cdf, cdfPower)]);
}
