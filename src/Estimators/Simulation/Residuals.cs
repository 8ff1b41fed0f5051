using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.Simulation;

/// <summary>
/// Each unit's cumulative hazard under its own fitted law (Cox and Snell, 1968). If the model is right, these are a
/// censored sample of the unit exponential, whatever the covariates.
/// </summary>
internal static class Residuals
{
    public static Sample Of(Model model, Group group, SampleSet samples, IReadOnlyList<double> theta)
    {
        var table = new TableId(0, SampleShape.Right);
        Law law = model.Laws[group.FirstLaw].OfRows(table);
        Expr hazard = law.Extend(
            -law.LogSurvival, new SampleColumn(table, SampleColumn.Time, Bounds.Real), 0, double.PositiveInfinity);
        var kernel = new Kernel(new Reduction(Op.Total, table, hazard));
        kernel.Set([.. theta.Select(value => (Lanes)value)]);

        var data = new Data(1);
        SampleTable one = data[table];
        one.Covariates = model.Definition.Covariates.Count;
        one.Resize(1);
        one.Weight[0] = 1;
        return new(samples.Rows!.Take(group.Laws).SelectMany(rows => rows)
            .Select(row => new Observation(
                At(row.Observation.Lower, row), At(row.Observation.Upper, row), row.Observation.Count)));

        double At(double time, CovariateRow row)
        {
            one.Time[0] = time;
            for (int column = 0; column < one.Covariates; column++)
            {
                one.Covariate(column)[0] = row.Covariates[column];
            }

            kernel.Load(data);
            kernel.Run();
            return double.IsFinite(time) ? kernel[0][0] : time;
        }
    }
}
