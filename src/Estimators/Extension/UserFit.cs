using SimFarm.Estimators.Families;
using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Methods;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Outcomes;
using SimFarm.Estimators.Samples;
using SimFarm.Estimators.Targets;

namespace SimFarm.Estimators;

/// <summary>Hands a batch's samples to a user's code, and judges each value in the replies. For one thread.</summary>
internal sealed class UserFit(IUserCode code, Model model, CellFacts cell) : IDirectFit
{
    private readonly ModelView view = new(model);
    private readonly RowReader reader = new(model, cell.Settings);
    private readonly Reply[] replies = new Reply[Lanes.Count];
    private readonly Verdict[] verdicts = new Verdict[model.Parameters.Count];
    private readonly Dictionary<object, Variable[]> needs = [];
    private Batch? batch;
    private int resample;

    public Lanes[] Theta { get; } = new Lanes[model.Parameters.Count];

    public Verdict Verdict => VerdictOn(model.Variables);

    /// <summary>
    /// The one of the names that a user's code means, or null. Neither spaces nor Greek letters matter.
    /// </summary>
    public static string? Spelled(string given, IEnumerable<string> names)
    {
        return names.Contains(given) ? given : names.FirstOrDefault(name => Plain(name) == Plain(given));

        static string Plain(string name) => Squeezed(Names.Normalize(name));
    }

    public void Expect(Batch next, int firstResample) => (batch, resample) = (next, firstResample);

    public void Run(Data samples, in Mask wanted, bool thorough)
    {
        // Code that sees only times would take a truncated sample for an ordinary one.
        Mask asked = code.TakesModels || !samples.Shape.HasFlag(SampleShape.Truncated) ? wanted : Mask.None;
        int count = samples.IsOneSample ? 1 : batch!.Count;
        int[] lanes = [.. Enumerable.Range(0, count).Where(lane => asked[lane])];
        ModelSample[] block = Array.ConvertAll(lanes, lane => new ModelSample
        {
            Rows = reader.Read(samples, lane),
            Windows = reader.ReadWindows(samples, lane),
            Settings = cell.Settings,
            Targets = cell.Targets,
            Level = cell.Level,
            MayHaveWindows = RowReader.MayHaveWindows(samples.Shape),
            Seed = SeedOf(lane),
        });
        Array.Fill(replies, Reply.None);
        foreach ((int lane, Reply reply) in lanes.Zip(code.Estimate(block, view, batch!.Cancel)))
        {
            replies[lane] = reply;
        }

        if (samples.IsOneSample)
        {
            Array.Fill(replies, replies[0]);
        }

        foreach ((int i, Parameter parameter) in model.Parameters.Index())
        {
            Theta[i] = Given(parameter.Name, parameter.Allows, out verdicts[i], out _);
        }
    }

    public Lanes Estimate(EstimandKernel target, out Lanes standardError) => Estimate(target, out standardError, out _);

    public Lanes Estimate(EstimandKernel target, out Lanes standardError, out Verdict verdict)
    {
        Estimand estimand = target.Target;
        verdict = VerdictOn(Needs(estimand, theta => estimand.Value.DependsOn(theta)
            || estimand.ImplicitQuantiles.Any(quantile => quantile.Law.LogSurvival.DependsOn(theta))));
        standardError = double.NaN;
        Lanes value = target.At(Theta);
        if (!view.Parameters.Contains(estimand.Text))
        {
            Replace(estimand, ref value, ref verdict);
        }

        return value;
    }

    public Verdict VerdictOn(Law law) => VerdictOn(Needs(law, law.LogSurvival.DependsOn));

    public void Replace(Target target, ref Lanes value, ref Verdict verdict)
    {
        Bounds bounds = target.Bounds;
        Lanes own = Given(
            target.Text, one => one >= bounds.Lower && one <= bounds.Upper, out Verdict judged, out Mask isGiven);
        (value, verdict) = (Lanes.Select(isGiven, own, value), Verdict.Select(isGiven, judged, verdict));
    }

    public IntervalEstimate Limits(Target target)
    {
        (double Lower, double Upper)?[] limits =
            Array.ConvertAll(replies, reply => Find(reply.Estimates?.Limits, target.Text));
        return new(
            Lanes.From(lane => limits[lane]?.Lower ?? double.NaN),
            Lanes.From(lane => limits[lane]?.Upper ?? double.NaN),
            Judge(lane => limits[lane] is null ? Status.NotApplicable : Status.Ok));
    }

    private static T? Find<T>(IDictionary<string, T>? byName, string name)
        where T : struct
    {
        return byName is null ? null
            : byName.TryGetValue(name, out T value) ? value
            : byName.Where(pair => Squeezed(pair.Key) == Squeezed(name)).Select(pair => (T?)pair.Value)
                .FirstOrDefault();
    }

    private static string Squeezed(string text) => text.Replace(" ", "", StringComparison.Ordinal);

    /// <summary>The lanes hold replications of a study, or else the resamples of one real sample.</summary>
    private int SeedOf(int lane)
    {
        (long replication, int own) = batch!.OneSample is null ? (batch.First + lane, resample) : (0, resample + lane);
        return (int)(batch.Streams.With("script").With(replication).With(own).High & int.MaxValue);
    }

    private Lanes Given(string name, Func<double, bool> allows, out Verdict verdict, out Mask isGiven)
    {
        double?[] values = Array.ConvertAll(replies, reply => Find(reply.Estimates?.Values, name));
        verdict = Judge(lane => values[lane] switch
        {
            null => Status.NotApplicable,
            double.NaN => Status.NotConverged,
            double value => allows(value) ? Status.Ok : Status.OutOfRange,
        });
        isGiven = Lanes.From(lane => values[lane] is null ? 0 : 1) > 0;
        return Lanes.From(lane => values[lane] ?? double.NaN);
    }

    /// <summary>A reply that failed as a whole gives its status to all that is asked of it.</summary>
    private Verdict Judge(Func<int, Status> own) => new(Lanes.From(lane =>
    {
        Reply reply = replies[lane];
        Status status = reply.Status == Status.Ok ? own(lane) : reply.Status;
        bool isExplained = reply.Status != Status.Ok || status == Status.NotApplicable;
        return Verdict.CodeOf(status, isExplained && reply.Message is { } text ? Messages.ReasonFor(text) : default);
    }));

    private Variable[] Needs(object subject, Func<Variable, bool> dependsOn) =>
        needs.GetValueOrDefault(subject) ?? (needs[subject] = [.. model.Variables.Where(dependsOn)]);

    private Verdict VerdictOn(IEnumerable<Variable> parameters) =>
        parameters.Aggregate((Verdict)Status.Ok, (all, theta) => all.And(verdicts[theta.Index]));
}
