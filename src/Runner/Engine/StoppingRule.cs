using SimFarm.Scenarios.Studies;
using SimFarm.SimRunner.Measures;
using SimFarm.SimRunner.Storage;

namespace SimFarm.SimRunner.Engine;

/// <summary>
/// When a cell has run enough. It is judged only at fixed counts, so where it stops depends on the estimates alone.
/// </summary>
internal sealed class StoppingRule(Replications replications)
{
    // A cell overshoots its need by a tenth on average, and a hundredfold range takes some 25 rounds.
    private const double Growth = 1.2;

    // In the summary's order, so that a warning does not depend on the order in the file.
    private readonly (string Measure, double Target)[] targets =
    [
        .. MeasureCatalog.All.Select(measure => measure.Name).Where(replications.Precision.ContainsKey)
            .Select(name => (name, replications.Precision[name])),
    ];

    /// <summary>The stretches between one judgement and the next: a single one if the number is fixed.</summary>
    public IEnumerable<Stretch> Rounds()
    {
        var round = new Stretch(0, replications.Minimum);
        yield return round;
        while (round.End < replications.Maximum)
        {
            round = new Stretch(round.End, Math.Min(TwoDigits(round.End * Growth), replications.Maximum));
            yield return round;
        }
    }

    /// <summary>What keeps a row from the precision asked for, or null.</summary>
    public string? Shortfall(SummaryRow row)
    {
        // A row that only ever fails has no value to wait for.
        foreach (var (measure, target) in targets)
        {
            if (row.Measures.TryGetValue(measure, out var measured) && !(measured.Mcse <= target))
            {
                return $"the standard error of {measure} is still above {target} after {row.Replications} replications";
            }
        }

        return null;
    }

    private static long TwoDigits(double count)
    {
        var unit = 1L;
        while (count >= 100 * unit)
        {
            unit *= 10;
        }

        return (long)Math.Ceiling(count / unit) * unit;
    }
}
