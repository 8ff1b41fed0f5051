using SimFarm.Estimators.Families;
using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Models;

/// <summary>Recognises a law whose cdf ends below 1, so that a share of the units never fails.</summary>
internal static class Cure
{
    private const int Trials = 32;

    // Between two of the far times, the heaviest tail that is a distribution still gains far more hazard than this.
    private const double Settled = 1e-9;

    // Beyond this cumulative hazard a typed formula has only rounding error left.
    private const double MostHazard = 14;

    private static readonly double[] FarTimes = [1e8, 1e16, 1e32, 1e64, 1e128, 1e256];

    /// <summary>The cumulative hazard at infinity, which is infinite unless some units never fail.</summary>
    public static Lanes TotalHazard(Func<double, Lanes> cumulativeHazardAt)
    {
        // A formula may overflow on the way, so the last two values that it has are compared.
        Lanes last = double.NaN, before = double.NaN;
        foreach (double time in FarTimes)
        {
            Lanes hazard = cumulativeHazardAt(time);
            Mask hasValue = !Lanes.IsNaN(hazard);
            (before, last) = (Lanes.Select(hasValue, last, before), Lanes.Select(hasValue, hazard, last));
        }

        return Lanes.Select(
            Lanes.Abs(last - before) < Settled * last & last < MostHazard, last, double.PositiveInfinity);
    }

    /// <summary>Whether the cdf ends below 1 for any of some scattered values of all that the law depends on.</summary>
    public static bool IsPossible(Law law)
    {
        if (law.Upper is not Constant { Value: double.PositiveInfinity } || FamilyCatalog.All.Contains(law.Family)
            || law.Family.Form is FamilyForm.Pdf or FamilyForm.Quantile)
        {
            return false;
        }

        var hazard = Closure.Of([-law.LogSurvival], law.Time);
        var kernel = new Kernel(hazard.Bodies);
        return Enumerable.Range(0, Trials).Chunk(Lanes.Count).Any(trials =>
        {
            kernel.Set([.. hazard.Variables.Select(variable => new Coordinate(variable.Bounds).Value(
                Lanes.From(lane => 2 * Scattering.InCube(trials[lane], variable.Index % Model.MaxParameters))))]);
            return Lanes.IsFinite(TotalHazard(time =>
            {
                kernel.Set(0, time);
                kernel.Run();
                return kernel[0];
            })).Any;
        });
    }
}
