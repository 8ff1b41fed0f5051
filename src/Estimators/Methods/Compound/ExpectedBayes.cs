using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Outcomes;
using SimFarm.Estimators.Priors;

namespace SimFarm.Estimators.Methods;

/// <summary>
/// E-Bayes: every estimate and limit, averaged over the hyperparameters by Gauss's rules of growing size. Each output
/// of each lane comes from the first rule that agrees with the one before.
/// </summary>
internal sealed class ExpectedBayes(Estimator estimator, Func<Estimator, ISolver> create) : ISolver
{
    // Relative differences between two rules. The finer one's error is a tenth of that or less. A sampler's own noise
    // would never let it meet the first.
    private const double Tolerance = 1e-3, SamplerTolerance = 2e-2;

    // The solvers of the small rules, which every batch needs. More would take memory and save little.
    private const int MostKept = 48;

    private readonly Expectation expectation = estimator.Prior!.Expectation!;
    private readonly Dictionary<(int Rule, int Node), ISolver> kept = [];
    private readonly Answers one = new(estimator.Outputs.Count);

    public void Solve(Batch batch, Answers answers)
    {
        double tolerance = estimator.Method.Method is ChainMethod or Importance ? SamplerTolerance : Tolerance;
        Mask[] pending = [.. estimator.Outputs.Select(_ => Mask.Every)];
        Answers before = Average(0, batch, out _);
        for (int rule = 1; rule < expectation.Rules && Array.Exists(pending, lanes => lanes.Any); rule++)
        {
            Answers now = Average(rule, batch, out Lanes[] sizes);
            for (int output = 0; output < pending.Length; output++)
            {
                Lanes gap = Lanes.Abs(now.Values[output] - before.Values[output])
                    + Lanes.Abs(now.Uppers[output] - before.Uppers[output]);
                Mask isOpen = gap > tolerance * sizes[output];
                now.Cautions[output] =
                    Answers.Union(now.Cautions[output], Answers.Caution(isOpen, Cautions.Inaccurate));
                answers.Take(pending[output], now, output);
                pending[output] &= isOpen;
            }

            before = now;
        }
    }

    /// <param name="sizes">The averages without signs, which an estimate near 0 is measured against.</param>
    private Answers Average(int rule, Batch batch, out Lanes[] sizes)
    {
        var total = new Answers(estimator.Outputs.Count);
        sizes = new Lanes[estimator.Outputs.Count];
        foreach ((int node, (double[] values, double weight)) in expectation.Rule(rule).Index())
        {
            batch.Cancel.ThrowIfCancellationRequested();

            // No single node's chains or densities describe the average, so they are dropped. The finer grid that one
            // real sample gets would be lost in the rule's own error.
            bool takesCare = batch.OneSample is not null && estimator.Method.Method is not Quadrature;
            SolverAt(rule, node, values).Solve(batch with { OneSample = takesCare ? new() : null }, one);
            for (int output = 0; output < sizes.Length; output++)
            {
                total.Values[output] += weight * one.Values[output];
                total.Uppers[output] += weight * one.Uppers[output];
                sizes[output] += weight * (Lanes.Abs(one.Values[output]) + Lanes.Abs(one.Uppers[output]));
                total.Verdicts[output] = total.Verdicts[output].And(one.Verdicts[output]);
                total.Cautions[output] = Answers.Union(total.Cautions[output], one.Cautions[output]);
            }
        }

        for (int output = 0; output < sizes.Length; output++)
        {
            total.Overrule(output, Status.Ok);
        }

        return total;
    }

    private ISolver SolverAt(int rule, int node, double[] values)
    {
        if (!kept.TryGetValue((rule, node), out ISolver? solver))
        {
            solver = create(new(estimator.Model, estimator.Method, expectation.PriorAt(values), estimator.Questions));
            if (kept.Count < MostKept)
            {
                kept[(rule, node)] = solver;
            }
        }

        return solver;
    }
}
