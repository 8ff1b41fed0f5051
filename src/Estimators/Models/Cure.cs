using SimFarm.Estimators.Families;
using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Models;

/// <summary>Recognises a law whose cdf ends below 1, so that a share of the units never fails.</summary>
internal static class Cure
{
    private const int Trials = 24;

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

    /// <summary>Whether the cdf ends below 1 for any of some scattered values of the family's arguments.</summary>
    public static bool IsPossible(FamilyDefinition family, IReadOnlyDictionary<string, Expr> arguments)
    {
        if (family.Upper != "inf" || FamilyCatalog.All.Contains(family))
        {
            return false;
        }

        Formula formula = Formula.Parse(family.Formula);
        return Enumerable.Range(0, Trials).Any(trial =>
        {
            Dictionary<string, double> scope = arguments.Index().ToDictionary(
                pair => pair.Item.Key,
                pair => TrialValue(pair.Item.Value, Scattering.InCube(trial, pair.Index % Model.MaxParameters)));
            return double.IsFinite(TotalHazard(time =>
            {
                scope["x"] = time;
                double value = formula.Evaluate(scope);
                return family.Form == FamilyForm.CumulativeHazard
                    ? value
                    : -Portable.Log(family.Form == FamilyForm.Cdf ? 1 - value : value);
            })[0]);
        });
    }

    private static double TrialValue(Expr argument, double spread) =>
        argument is Constant constant ? constant.Value : new Coordinate(argument.Bounds).Value(2 * spread)[0];
}
