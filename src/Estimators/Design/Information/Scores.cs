using SimFarm.Estimators.Families;
using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Design;

/// <summary>A family's gradients in θ at the time where its cumulative hazard has a given value, for one θ per lane.</summary>
internal sealed class Scores
{
    private const double FarthestCoordinate = 1e12;
    private const double RootTolerance = 1e-7;

    // Near a finite end of the support, times run out of digits and no longer have the hazard they were made for.
    private const double LargestMiss = 1e-3;

    private readonly Family family;
    private readonly Variable coordinate = new(Family.FirstSpareInput, Bounds.Real);
    private readonly WideKernel time, hazard, gradients;
    private Lanes logHazard, lastRoot;

    public Scores(Family family)
    {
        this.family = family;
        Expr rate = -family.LogSurvival.Derivative(family.Time), logRate = family.LogDensity - family.LogSurvival;
        Expr spread = family.SupportCoordinate().Express(coordinate, family.Lower, family.Upper).Value;
        time = family.TimeAtHazard is { } quantile ? new(quantile) : new(spread, spread.Derivative(coordinate));
        hazard = new(-family.LogSurvival, rate);
        gradients = new([
            -family.LogSurvival,
            .. family.Variables.SelectMany(theta => (Expr[])[
                logRate.Derivative(theta),
                family.LogSurvival.Derivative(theta),
                family.LogSurvival.Derivative(theta) / (rate * family.Time)])]);
    }

    public int Size => family.Parameters.Count;

    public Lanes OfLogHazardRate(int parameter) => gradients[(3 * parameter) + 1].Value;

    public Lanes OfLogSurvival(int parameter) => gradients[(3 * parameter) + 2].Value;

    public Lanes OfLogQuantile(int parameter) => gradients[(3 * parameter) + 3].Value;

    public void Set(ReadOnlySpan<Lanes> theta)
    {
        lastRoot = 0;
        foreach (WideKernel kernel in (WideKernel[])[time, hazard, gradients])
        {
            for (int i = 0; i < theta.Length; i++)
            {
                kernel.Set(family.Variables[i], Wide.Of(theta[i]));
            }
        }
    }

    /// <summary>Quickest in small steps. Returns the lanes in which the gradients can be trusted.</summary>
    public Mask MoveTo(double cumulativeHazard)
    {
        logHazard = Math.Log(cumulativeHazard);
        time.Set(family.Hazard, new Wide(1, logHazard));
        if (family.TimeAtHazard is null)
        {
            lastRoot = RootFinder.Solve(
                LogHazardGap, lastRoot, -FarthestCoordinate, FarthestCoordinate, RootTolerance, Mask.Every);
        }

        gradients.Set(family.Time, TimeAt(lastRoot));
        gradients.Run();
        Mask trusted = Lanes.Abs(gradients[0].Log - logHazard) < LargestMiss;
        for (int i = 0; i < Size; i++)
        {
            trusted &= Lanes.IsFinite(OfLogHazardRate(i) + OfLogSurvival(i));
        }

        return trusted;
    }

    private Wide TimeAt(in Lanes position)
    {
        time.Set(coordinate, Wide.Of(position));
        time.Run();
        return time[0];
    }

    private Lanes LogHazardGap(in Lanes position, in Mask searching, out Lanes slope)
    {
        hazard.Set(family.Time, TimeAt(position));
        hazard.Run();
        slope = (hazard[1] * time[1] * hazard[0].Pow(-1)).Value;
        return hazard[0].Log - logHazard;
    }
}
