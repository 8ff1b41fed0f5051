using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Simulation;

/// <summary>
/// Each unit's cumulative hazard under its own fitted law (Cox and Snell, 1968). If the model is right, these are a
/// censored sample of the unit exponential, whatever the covariates.
/// </summary>
internal static class Residuals
{
    public static Sample Of(Model model, Group group, SampleSet samples, IReadOnlyList<double> theta)
    {
        var law = new RowLaw(ModelBuilder.ForAnyRow(model).First(own => own.Name == group.Name).Unit, model);
        law.Set(Lanes.Broadcast(theta));
        CovariateRow[] units = [.. samples.Rows!.Take(group.Laws).SelectMany(rows => rows)];
        return new(units
            .Select(row => new Observation(
                // A whole number stands for the whole step of the cumulative hazard that leads to it.
                At(row.Observation.Lower - (model.IsDiscrete && row.Observation.IsExact ? 1 : 0), row),
                At(row.Observation.Upper, row),
                row.Observation.Count)))
        {
            Windows = [.. units.Where(row => Window.IsBounded(row.Window)).Select(row =>
                new Observation(At(row.Window.Lower, row), At(row.Window.Upper, row), row.Observation.Count))],
            Origin = samples.ByLaw[group.FirstLaw].Origin,
        };

        double At(double time, CovariateRow row) =>
            double.IsFinite(time) ? law.For(row.Covariates).CumulativeHazardAt(time)[0] : time;
    }
}
