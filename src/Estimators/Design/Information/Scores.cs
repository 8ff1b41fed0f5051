using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Design;

/// <summary>
/// A family's gradients in θ at the time where its cumulative hazard has a given value, for one θ per lane.
/// </summary>
internal sealed class Scores
{
    // Times are held as logarithms here, so the bracket can be wide enough for any shape that a prior reaches.
    private const double FarthestCoordinate = 1e12;

    // Of ln H. The search takes one more Newton step, which leaves about the square of this.
    private const double RootTolerance = 1e-7;

    // Near a finite end of the support, times run out of digits and no longer have the hazard they were made for.
    private const double LargestMiss = 1e-3;

    private readonly Model model;
    private readonly Law law;
    private readonly Variable coordinate = new(Inputs.FirstSpare, Bounds.Real);
    private readonly SignedLogKernel time, hazard, gradients;
    private Lanes logHazard, lastRoot;

    public Scores(Model model)
    {
        (this.model, law) = (model, model.OnlyLaw);
        Expr rate = -law.LogSurvival.Derivative(law.Time), logRate = law.LogDensity - law.LogSurvival;
        Expr spread = law.SupportCoordinate().Express(coordinate, law.Lower, law.Upper).Value;
        time = law.TimeAtHazard is { } quantile ? new(quantile) : new(spread, spread.Derivative(coordinate));
        hazard = new(-law.LogSurvival, rate);
        gradients = new([
            -law.LogSurvival,
            .. model.Variables.SelectMany(theta => (Expr[])[
                logRate.Derivative(theta),
                law.LogSurvival.Derivative(theta),
                law.LogSurvival.Derivative(theta) / (rate * law.Time)])]);
    }

    public int Size => model.Parameters.Count;

    public Lanes OfLogHazardRate(int parameter) => gradients[(3 * parameter) + 1].Value;

    public Lanes OfLogSurvival(int parameter) => gradients[(3 * parameter) + 2].Value;

    public Lanes OfLogQuantile(int parameter) => gradients[(3 * parameter) + 3].Value;

    public void Set(ReadOnlySpan<Lanes> theta)
    {
        lastRoot = 0;
        foreach (SignedLogKernel kernel in (SignedLogKernel[])[time, hazard, gradients])
        {
            for (int i = 0; i < theta.Length; i++)
            {
                kernel.Set(model.Variables[i], SignedLog.Of(theta[i]));
            }
        }
    }

    /// <summary>Quickest in small steps. Returns the lanes in which the gradients can be trusted.</summary>
    public Mask MoveTo(double cumulativeHazard)
    {
        logHazard = Math.Log(cumulativeHazard);
        time.Set(law.Hazard, new SignedLog(1, logHazard));
        if (law.TimeAtHazard is null)
        {
            lastRoot = RootFinder.Solve(
                LogHazardGap, lastRoot, -FarthestCoordinate, FarthestCoordinate, RootTolerance, Mask.Every);
        }

        gradients.Set(law.Time, TimeAt(lastRoot));
        gradients.Run();
        Mask trusted = Lanes.Abs(gradients[0].Log - logHazard) < LargestMiss;
        for (int i = 0; i < Size; i++)
        {
            trusted &= Lanes.IsFinite(OfLogHazardRate(i) + OfLogSurvival(i));
        }

        return trusted;
    }

    private SignedLog TimeAt(in Lanes position)
    {
        time.Set(coordinate, SignedLog.Of(position));
        time.Run();
        return time[0];
    }

    private Lanes LogHazardGap(in Lanes position, in Mask searching, out Lanes slope)
    {
        hazard.Set(law.Time, TimeAt(position));
        hazard.Run();
        slope = (hazard[1] * time[1] * hazard[0].Pow(-1)).Value;
        return hazard[0].Log - logHazard;
    }
}
