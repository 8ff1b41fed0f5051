using SimFarm.Estimators.Methods;
using SimFarm.Estimators.Outcomes;
using SimFarm.Estimators.Simulation;
using SimFarm.Estimators.Targets;
using SimFarm.SimRunner.Formatting;
using SimFarm.SimRunner.Measures;

namespace SimFarm.SimRunner.Engine;

/// <summary>The measures, statuses and cautions of one summary row, over the replications added so far.</summary>
internal sealed class OutputTally(Output output, Experiment experiment, OutcomeWords words)
{
    // Below this share, failures and cautions move a value less than its own error in a study of ordinary size.
    private const double NotableShare = 0.01;

    private static readonly Status[] Statuses = Enum.GetValues<Status>();
    private static readonly bool[] IsUsable = Array.ConvertAll(Statuses, status => status.IsUsable());
    private static readonly Cautions[] Flags = [.. Enum.GetValues<Cautions>().Where(flag => flag != Cautions.None)];
    private static readonly Dictionary<string, long> NoFailures = [];

    private readonly double? fixedTruth = output.Target.Truth(experiment.Source, experiment.Theta);
    private readonly IMeasures measures = output.Interval is null
        ? new PointMeasures(isInRandomOrder: true)
        : new IntervalMeasures(isInRandomOrder: true);

    private readonly long[] statuses = new long[Statuses.Length];
    private readonly long[] cautions = new long[Flags.Length];
    private Dictionary<Reason, long>? whyFailed, whereHigher;
    private bool? truthOverflows;

    private bool HasNoTruth => fixedTruth is double.PositiveInfinity or double.NegativeInfinity;

    private bool TruthOverflows =>
        truthOverflows ??= ((Estimand)output.Target).TruthOverflows(experiment.Source, experiment.Theta);

    public void Add(OutputColumn column, int start, int count)
    {
        var (points, intervals) = (measures as PointMeasures, measures as IntervalMeasures);
        for (var i = start; i < start + count; i++)
        {
            // No estimate can be scored against a moment that does not exist.
            var status = (int)(!HasNoTruth ? column.Status[i] : TruthOverflows ? Status.OutOfRange : Status.Divergent);
            statuses[status]++;
            if (!IsUsable[status])
            {
                continue;
            }

            var truth = fixedTruth ?? column.Realised![i];
            points?.Add(column.Value[i], truth);
            intervals?.Add(column.Value[i], column.Upper![i], truth);
            for (var flag = 0; column.Cautions[i] != Cautions.None && flag < Flags.Length; flag++)
            {
                cautions[flag] += (column.Cautions[i] & Flags[flag]) == 0 ? 0 : 1;
            }
        }

        if (column.Reasons is { } reasons && !HasNoTruth)
        {
            AddReasons(column, reasons, start, count);
        }
    }

    /// <summary>The row as far as the numbers decide it. Each cell that shares it adds its own labels.</summary>
    public SummaryRow ToRow()
    {
        var replications = statuses.Sum();
        var failed = replications - measures.Count;
        var failures = failed == 0
            ? NoFailures
            : Statuses.Where(status => !status.IsUsable() && statuses[(int)status] > 0)
                .ToDictionary(status => status.Name(), status => statuses[(int)status]);
        var warning = string.Join("; ", Warnings(replications, failed, failures).Concat(measures.Warnings));
        return new SummaryRow(
            0, [], "", null, "", null, null, fixedTruth, replications, failed, failures, measures.ByName,
            warning is "" ? null : warning)
        {
            Boundary = statuses[(int)Status.Boundary],
            FailureReasons = ReasonList.Write(Commonest(whyFailed, words.Describe)),
        };
    }

    private static string Share(long part, long whole) =>
        part == whole ? "all" : $"{Math.Min(99.9, 100.0 * part / whole):0.#}% of";

    private static List<CountedReason> Commonest(Dictionary<Reason, long>? counts, Func<Reason, string?> describe) =>
        counts is null ? [] : ReasonList.Commonest(
            from pair in counts
            let text = describe(pair.Key)
            where text is not null
            select new CountedReason(text, pair.Value));

    private void AddReasons(OutputColumn column, Reason[] reasons, int start, int count)
    {
        for (var i = start; i < start + count; i++)
        {
            var counts = reasons[i].Cause == Cause.None ? null
                : !column.Status[i].IsUsable() ? whyFailed ??= []
                : (column.Cautions[i] & Cautions.HigherElsewhere) != 0 ? whereHigher ??= []
                : null;
            counts?[reasons[i]] = counts.GetValueOrDefault(reasons[i]) + 1;
        }
    }

    private string Explain(Cautions flag, long count) =>
        flag == Cautions.HigherElsewhere && Commonest(whereHigher, words.WhereHigher) is [var commonest, ..]
            ? OutcomeWords.LocalMaximum(commonest.Text, isOnlyReason: commonest.Count == count)
            : flag.Explanation();

    private IEnumerable<string> Warnings(long replications, long failed, Dictionary<string, long> failures)
    {
        if (HasNoTruth)
        {
            yield return TruthOverflows
                ? "the target overflows at the true theta (out-of-range)"
                : "the target does not exist at the true theta (divergent)";
        }
        else if (failed > 0 && failed >= NotableShare * replications)
        {
            yield return $"{Share(failed, replications)} replications failed ({string.Join(", ", failures.Keys)})"
                + (failed < replications ? ", and the measures describe only the rest" : "");
        }

        for (var flag = 0; flag < Flags.Length; flag++)
        {
            if (cautions[flag] > 0 && cautions[flag] >= NotableShare * measures.Count)
            {
                var share = Share(cautions[flag], measures.Count);
                yield return $"in {share} usable replications there was {Explain(Flags[flag], cautions[flag])}";
            }
        }
    }
}
