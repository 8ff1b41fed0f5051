using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Outcomes;
using SimFarm.Estimators.Samples;
using SimFarm.Estimators.Targets;

namespace SimFarm.Estimators.Methods;

/// <summary>
/// Makes the estimates under balanced losses and ratios of moments from the MLE and from plain summaries of the
/// posterior, which any Bayesian method can give.
/// </summary>
internal sealed class CompoundLosses : ISolver
{
    private readonly Estimator whole, plain;
    private readonly ISolver posterior;
    private readonly ISolver? maximum;
    private readonly Answers summaries, mles;
    private readonly int[][] partsOf;

    /// <param name="createPlain">Makes the solver of an estimator that has plain losses only.</param>
    public CompoundLosses(
        Estimator estimator, SampleShape shape, Workspace workspace, Func<Estimator, ISolver> createPlain)
    {
        Questions asked = estimator.Questions;
        List<Loss> parts =
            [.. asked.Losses.SelectMany(Parts).DistinctBy(loss => loss.Key).DefaultIfEmpty(Loss.Squared)];
        partsOf = [.. asked.Losses.Select(
            loss => Parts(loss).Select(part => parts.FindIndex(one => one.Key == part.Key)).ToArray())];
        (whole, plain) =
            (estimator, new(estimator.Model, estimator.Method, estimator.Prior, asked with { Losses = parts }));
        (posterior, summaries, mles) = (createPlain(plain), new(plain.Outputs.Count), new(asked.Targets.Count));
        if (asked.Losses.Any(loss => loss.Balance > 0))
        {
            MethodChoice mle = new MaximumLikelihood().Choose(new Dictionary<string, int>(), estimator.Model);
            maximum = new Estimator(estimator.Model, mle, null, asked with { Intervals = [] })
                .CreateSolver(shape, workspace);
        }
    }

    public bool WantsPreview => posterior.WantsPreview;

    public static bool AreIn(Estimator estimator) =>
        estimator.Questions.Losses.Any(loss => loss.Balance > 0 || loss.Summary == Summary.PowerRatio);

    public void Preview(ReadOnlySpan<Data> pool) => posterior.Preview(pool);

    public void Solve(Batch batch, Answers answers)
    {
        maximum?.Solve(batch, mles);
        posterior.Solve(batch with { MleOf = MleOf }, summaries);
        for (int target = 0; target < whole.Questions.Targets.Count; target++)
        {
            for (int loss = 0; loss < partsOf.Length; loss++)
            {
                Combine(target, loss, answers);
            }

            for (int back = 1; back <= whole.OutputsPerTarget - partsOf.Length; back++)
            {
                int from = plain.PointOutput(target + 1) - back;
                answers.SetInterval(
                    whole.PointOutput(target + 1) - back, summaries.Values[from], summaries.Uppers[from],
                    summaries.Verdicts[from], summaries.Cautions[from], mayBeOpen: true);
            }
        }
    }

    private static Loss[] Parts(Loss loss) => loss switch
    {
        { Summary: Summary.LeastRisk } => [loss],
        { Balance: 1 } or { Summary: Summary.Median, Balance: >= 0.5 } => [],

        // The MLE is the median of the mixture as long as it lies between these two quantiles.
        { Summary: Summary.Median, Balance: > 0 and var w } =>
            [new("", Summary.Median, -w / (2 - (2 * w))), new("", Summary.Median, w / (2 - (2 * w)))],
        { Summary: Summary.PowerRatio } => [Loss.PowerMean(loss.Order), Loss.PowerMean(loss.LowerOrder)],
        _ => [loss with { Balance = 0 }],
    };

    /// <summary>ln(w·exp(k·a) + (1 − w)·exp(k·b)) / k, without overflow.</summary>
    private static Lanes Mix(double k, double w, in Lanes a, in Lanes b)
    {
        if (w == 0 || k == 0)
        {
            return w == 0 ? b : b + (w * (a - b));
        }

        Mask aLeads = k * a > k * b;
        Lanes lead = Lanes.Select(aLeads, a, b), fall = Elementary.ExpM1(k * (Lanes.Select(aLeads, b, a) - lead));
        return lead + (Elementary.Log1P(Lanes.Select(aLeads, 1 - w, w) * fall) / k);
    }

    private Lanes MleOf(Target target) => mles.Values[whole.Questions.Targets.TakeWhile(one => one != target).Count()];

    private void Combine(int target, int index, Answers answers)
    {
        Loss loss = whole.Questions.Losses[index];
        int[] parts = Array.ConvertAll(partsOf[index], part => plain.PointOutput(target, part));
        (double w, double k, double j, Lanes mle) = (loss.Balance, loss.Order, loss.LowerOrder, mles.Values[target]);
        Verdict verdict =
            w > 0 ? Verdict.Select(mles.Verdicts[target].IsUsable, Status.Ok, mles.Verdicts[target]) : Status.Ok;
        Lanes cautions = w > 0 ? mles.Cautions[target] : 0;
        foreach (int part in parts)
        {
            verdict = verdict.And(summaries.Verdicts[part]);
            cautions = Answers.Union(cautions, summaries.Cautions[part]);
        }

        Lanes estimate = parts is [] ? mle : loss.Summary switch
        {
            Summary.PowerRatio => Elementary.Exp(((k * LogMean(0, k)) - (j * LogMean(1, j))) / (k - j)),
            _ when w == 0 || loss.Summary == Summary.LeastRisk => Part(0),
            Summary.PowerMean => Elementary.Exp(LogMean(0, k)),
            Summary.Median => Lanes.Clamp(mle, Part(0), Part(1)),
            _ => Mix(k, w, mle, Part(0)),
        };
        Bounds bounds = loss.RangeFor(whole.Questions.Targets[target].Bounds);
        bool takesLogOfMle = w > 0 && loss.Summary is Summary.PowerMean or Summary.PowerRatio;
        verdict = verdict.Unless(takesLogOfMle ? mle < 0 : Mask.None, Status.NotApplicable)
            .Unless(Lanes.IsNaN(estimate), Status.Divergent)
            .Unless(estimate < bounds.Lower | estimate > bounds.Upper, Status.OutOfRange);
        answers.Set(whole.PointOutput(target, index), estimate, verdict, cautions);

        Lanes Part(int part) => summaries.Values[parts[part]];

        Lanes LogMean(int part, double order) => Mix(order, w, Elementary.Log(mle), Elementary.Log(Part(part)));
    }
}
