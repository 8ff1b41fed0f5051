using SimFarm.Estimators.Outcomes;
using SimFarm.Estimators.Posteriors;
using SimFarm.Estimators.Samples;
using SimFarm.Estimators.Targets;

namespace SimFarm.Estimators.Methods;

/// <summary>
/// What the Bayesian methods share. Whether the posterior and each expectation exist is settled here, from the
/// posterior itself, since a sampler or an approximation would give a number in any case.
/// </summary>
internal abstract class BayesianSolver(Estimator estimator, SampleShape shape) : ISolver
{
    protected Estimator Estimator => estimator;

    protected IReadOnlyList<Loss> Losses => estimator.Questions.Losses;

    protected Posterior Posterior { get; } = new(estimator.CreateLikelihood(shape), estimator.Prior!);

    protected PosteriorTarget[] Targets { get; } =
        [.. estimator.Questions.Targets.Select(t => PosteriorTarget.Of(t, estimator.Model))];

    /// <summary>One for each target.</summary>
    protected LossAverages[] Averages { get; } =
        [.. estimator.Questions.Targets.Select(target => new LossAverages(estimator.Questions.Losses, target.Bounds))];

    public bool WantsPreview => Posterior.WantsPreview;

    public void Preview(ReadOnlySpan<Data> pool) => Posterior.Preview(pool);

    public void Solve(Batch batch, Answers answers)
    {
        if (Posterior.Surface.Likelihood.ObstacleIn(batch.Samples) is not Cause.None and var obstacle)
        {
            for (int output = 0; output < estimator.Outputs.Count; output++)
            {
                answers.Fail(output, new(Verdict.CodeOf(Status.NotApplicable, obstacle)));
            }

            return;
        }

        Posterior.Load(batch.Samples, thorough: batch.OneSample is not null);
        foreach (PosteriorTarget target in Targets)
        {
            target.Begin(batch.Samples, Posterior.ModeTheta);
        }

        if (Posterior.Verdict.IsUsable.Any)
        {
            Estimate(batch, answers);
        }

        for (int target = 0; target < Targets.Length; target++)
        {
            CheckExpectations(target, answers);
            Verdict verdict = Posterior.Verdict.Unless(
                !Targets[target].Exists, Status.NotApplicable, Cause.NothingToPredict)
                .Unless(Targets[target].IsUndefined, Status.Divergent);
            for (int output = 0; output < estimator.OutputsPerTarget; output++)
            {
                answers.Overrule(estimator.PointOutput(target) + output, verdict);
            }
        }
    }

    /// <summary>Sets every output. What it sets in a lane without a proper posterior is discarded.</summary>
    protected abstract void Estimate(Batch batch, Answers answers);

    private void CheckExpectations(int target, Answers answers)
    {
        PosteriorRegion region = Posterior.Region;
        Averages[target].Begin(Targets[target].Typical);
        for (int waypoint = 0; waypoint < region.Waypoints; waypoint++)
        {
            Targets[target].Accumulate(region.ThetaAt(waypoint), region.WeightAt(waypoint), Averages[target]);
        }

        for (int loss = 0; loss < Losses.Count; loss++)
        {
            answers.Overrule(estimator.PointOutput(target, loss), Averages[target].Existence(loss));
        }
    }
}
