using SimFarm.Estimators.Methods;
using SimFarm.Estimators.Simulation;
using SimFarm.SimRunner.Measures;

namespace SimFarm.SimRunner.Engine;

/// <summary>The measures, statuses and cautions of one summary row, over the replications added so far.</summary>
internal sealed class OutputTally(Output output, Experiment experiment)
{
    // Below this share, failures and cautions move a figure less than its own error in a study of ordinary size.
    private const double NotableShare = 0.01;

    private static readonly Status[] Statuses = Enum.GetValues<Status>();
    private static readonly bool[] IsUsable = Array.ConvertAll(Statuses, status => status.IsUsable());
    private static readonly Cautions[] Flags = [.. Enum.GetValues<Cautions>().Where(flag => flag != Cautions.None)];
    private static readonly Dictionary<string, long> NoFailures = [];

    private readonly double? _truth = output.Target.Truth(experiment.Source, experiment.Theta);
    private readonly IMeasures _measures = output.Interval is null ? new PointMeasures() : new IntervalMeasures();
    private readonly long[] _statuses = new long[Statuses.Length];
    private readonly long[] _cautions = new long[Flags.Length];

    public void Add(OutputColumn column, int start, int count)
    {
        var (points, intervals) = (_measures as PointMeasures, _measures as IntervalMeasures);
        for (var i = start; i < start + count; i++)
        {
            var status = (int)column.Status[i];
            _statuses[status]++;
            if (!IsUsable[status])
            {
                continue;
            }

            var truth = _truth ?? column.Realised![i];
            points?.Add(column.Value[i], truth);
            intervals?.Add(column.Value[i], column.Upper![i], truth);
            for (var flag = 0; column.Cautions[i] != Cautions.None && flag < Flags.Length; flag++)
            {
                _cautions[flag] += (column.Cautions[i] & Flags[flag]) == 0 ? 0 : 1;
            }
        }
    }

    /// <summary>The row as far as the numbers decide it. Each cell that shares it adds its own labels.</summary>
    public SummaryRow ToRow()
    {
        var replications = _statuses.Sum();
        var failed = replications - _measures.Count;
        var failures = failed == 0 ? NoFailures : Statuses.Where(status => !status.IsUsable() && _statuses[(int)status] > 0)
            .ToDictionary(status => status.Name(), status => _statuses[(int)status]);
        var warning = string.Join("; ", Warnings(replications, failed, failures).Concat(_measures.Warnings));
        return new SummaryRow(
            0, [], "", null, "", null, null, _truth, replications, failed, failures, _measures.Figures,
            warning is "" ? null : warning)
        {
            Boundary = _statuses[(int)Status.Boundary],
        };
    }

    private static string Share(long part, long whole) =>
        part == whole ? "all" : $"{Math.Min(99.9, 100.0 * part / whole):0.#}% of";

    private IEnumerable<string> Warnings(long replications, long failed, Dictionary<string, long> failures)
    {
        if (failed > 0 && failed >= NotableShare * replications)
        {
            yield return $"{Share(failed, replications)} replications failed ({string.Join(", ", failures.Keys)})"
                + (failed < replications ? ", and the figures describe only the rest" : "");
        }

        for (var flag = 0; flag < Flags.Length; flag++)
        {
            if (_cautions[flag] > 0 && _cautions[flag] >= NotableShare * _measures.Count)
            {
                var share = Share(_cautions[flag], _measures.Count);
                yield return $"in {share} usable replications there was {Flags[flag].Explanation()}";
            }
        }
    }
}
