using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Families;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Targets;

namespace SimFarm.Estimators.Methods;

internal sealed class PlugInSolver(Estimator estimator, SampleShape shape) : ISolver
{
    private readonly LikelihoodFit fit = new(estimator.Family, shape);
    private readonly Lifetimes law = new(estimator.Family);
    private readonly double z = Special.NormalQuantileOfLog(Elementary.Log((1 + estimator.Questions.Level) / 2))[0];
    private readonly EstimandKernel?[] kernels = [.. estimator.Questions.Targets.Select(t => t is Estimand e ? new EstimandKernel(e, 1) : null)];

    public void Solve(Batch batch, Answers answers)
    {
        fit.Run(batch.Samples, thorough: batch.OneSample is not null);
        for (int target = 0; target < kernels.Length; target++)
        {
            if (kernels[target] is not { } kernel)
            {
                var unseen = UnseenFailure.Locate((Prediction)estimator.Questions.Targets[target], batch.Samples);
                law.Set(fit.Theta);
                answers.Set(estimator.PointOutput(target), unseen.Quantile(law, 0), fit.Verdict.Unless(!unseen.Exists, Status.NotApplicable));
                for (int i = 0; i < estimator.Intervals.Count; i++)
                {
                    answers.Fail(estimator.IntervalOutput(target, i), Status.NotApplicable);
                }

                continue;
            }

            Lanes value = fit.Estimate(kernel, out Lanes error);
            answers.Set(estimator.PointOutput(target), value, fit.Verdict);
            for (int i = 0; i < estimator.Intervals.Count; i++)
            {
                answers.SetInterval(estimator.IntervalOutput(target, i), value - (z * error), value + (z * error), fit.InteriorVerdict);
            }
        }
    }
}
