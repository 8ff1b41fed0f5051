using MathNet.Numerics.Distributions;
using SimFarm.Scenarios;
using SimFarm.SimRunner.Measures;
using SimFarm.SimRunner.Reports.Comparison;

namespace SimFarm.SimRunner.Reports.Audit;

internal enum AuditVerdict
{
    Holds,

    /// <summary>Outside the 95% limits, as one correct value in twenty is.</summary>
    Doubtful,

    /// <summary>Further out than chance would put any value of the file.</summary>
    Differs,

    /// <summary>Within the 95% limits, but these are wide because we ran too few replications.</summary>
    Inconclusive,

    /// <summary>Our own value has no standard error to judge by.</summary>
    Unstable,

    /// <summary>The estimator failed in every replication, or the measure divides by a true value of 0.</summary>
    Undefined,

    Unmatched,
}

/// <param name="Published">What was published.</param>
/// <param name="Row">Our row for it.</param>
/// <param name="Verdict">How they compare.</param>
internal sealed record Judgement(PublishedValue Published, SummaryRow? Row, AuditVerdict Verdict)
{
    /// <summary>
    /// Positive where the published value is the larger; infinite where they differ without any Monte Carlo error.
    /// </summary>
    public double? Z { get; init; }

    public string? Note { get; init; }

    /// <summary>How many replications of ours would do, if the verdict is inconclusive.</summary>
    public long? Needed { get; init; }

    public bool IsFlagged => Verdict != AuditVerdict.Holds;

    public MeasureValue? Ours => Row is null ? null : Published.Measure.Of(Row);
}

/// <summary>Compares published values with ours, allowing for the Monte Carlo error of both and for rounding.</summary>
internal static class Auditor
{
    // Relative. Another program adds in another order, which moves the last few of a double's 16 digits.
    private const double ArithmeticNoise = 1e-12;

    // Few papers run fewer, so it takes as many to confirm a value that does not say what it rests on.
    private const double UsualReplications = 1000;

    /// <summary>
    /// The |z| that any of this many correct values exceeds with a chance of at most 5%, by Bonferroni's bound.
    /// </summary>
    public static double Limit(int count) => -Normal.InvCDF(0, 1, 0.025 / count);

    /// <param name="file">The published values.</param>
    /// <param name="matcher">Finds our row for each.</param>
    /// <param name="replications">Behind values whose line does not say; null takes our own number.</param>
    public static List<Judgement> Judge(PublishedFile file, Matcher matcher, long? replications)
    {
        double limit = Limit(file.Values.Count);
        List<Judgement> all = [.. file.Values.Select(published => matcher.Find(published) switch
        {
            ({ } row, _) => Judge(published with { Replications = published.Replications ?? replications }, row, limit),
            var (_, reason) => new Judgement(published, null, AuditVerdict.Unmatched) { Note = reason },
        })];
        return all.Exists(judgement => judgement.Row is not null)
            ? all
            : throw new Place(file.Path, all[0].Published.Line)
                .Error($"none of the values is about these results. {all[0].Note}");
    }

    private static Judgement Judge(PublishedValue published, SummaryRow row, double limit)
    {
        string? caveats = string.Join(' ', Caveats.Of(row).Select(caveat => caveat.Text)) is { Length: > 0 } text
            ? text
            : null;
        if (published.Measure.Of(row) is not { Mcse: not null } ours)
        {
            bool hasNoValue = row.Failed == row.Replications;
            bool isOfZero = published.Measure.IsRelative && row.Truth == 0;
            return !hasNoValue && !isOfZero && published.Measure.IsAbsentFrom([row])
                ? new Judgement(published, row, AuditVerdict.Unmatched) { Note = published.Measure.HowToAdd }
                : new Judgement(published, row, hasNoValue || isOfZero ? AuditVerdict.Undefined : AuditVerdict.Unstable)
                {
                    Note = isOfZero ? Measure.NoRelativeError : caveats,
                };
        }

        double difference = published.Value - ours.Value;
        double excess = Math.Abs(difference) - published.Rounding - (ArithmeticNoise * Math.Abs(ours.Value));
        double z = excess <= 0 ? 0 : Math.CopySign(excess / Error(published, row, ours), difference);

        // Wild estimates that we have not met can only raise our value, so a far smaller one is still wrong.
        bool isDominated = (published.Measure.IsOfSquares && Caveats.IsMseDominated(row))
            || (published.Measure == Measure.Ail && Caveats.IsLengthDominated(row));
        double needed = Needed(published, row, ours);
        AuditVerdict verdict = isDominated && z >= -limit ? AuditVerdict.Unstable
            : Math.Abs(z) > limit ? AuditVerdict.Differs
            : Math.Abs(z) > EstimatorRanking.Critical ? AuditVerdict.Doubtful
            : row.Replications < needed ? AuditVerdict.Inconclusive
            : AuditVerdict.Holds;
        return new Judgement(published, row, verdict)
        {
            Z = z,
            Note = caveats,
            Needed = verdict == AuditVerdict.Inconclusive ? (long)needed : null,
        };
    }

    /// <summary>
    /// The replications with which our value is as precise as the published one: in its Monte Carlo error, or else
    /// in its rounding, with our 95% limits within half a unit of its last digit.
    /// </summary>
    private static double Needed(PublishedValue published, SummaryRow row, MeasureValue ours)
    {
        // A share of 0 or 1 has no error of its own, though the next replication may change it.
        double error = Math.Max(ours.Mcse!.Value, published.Measure.IsShare ? 1.0 / row.Replications : 0);
        double theirs = published.Replications
            ?? (published.Mcse is > 0 and var given ? ToReach(given) : UsualReplications);
        return error == 0 ? 0 : Math.Min(theirs, ToReach(published.Rounding / EstimatorRanking.Critical));

        double ToReach(double target) => Math.Ceiling(row.Replications * (error / target) * (error / target));
    }

    /// <summary>The standard error of the difference, if both studies estimate the same thing.</summary>
    private static double Error(PublishedValue published, SummaryRow row, MeasureValue ours)
    {
        double theirShare = (published.Replications ?? row.Replications) / row.Replications;
        if (published.Measure.IsShare && (published.Mcse is null || published.Replications is not null))
        {
            // Pooled, since a coverage of exactly 1 has no standard error of its own.
            double pooled = (ours.Value + (theirShare * published.Value)) / (1 + theirShare);
            return Math.Sqrt(pooled * (1 - pooled) * (1 + (1 / theirShare)) / (row.Replications - row.Failed));
        }

        return double.Hypot(ours.Mcse!.Value, published.Mcse ?? ours.Mcse.Value / Math.Sqrt(theirShare));
    }
}
