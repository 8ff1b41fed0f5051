using MathNet.Numerics.Distributions;
using SimFarm.Scenarios;
using SimFarm.SimRunner.Measures;
using SimFarm.SimRunner.Reports.Comparison;

namespace SimFarm.SimRunner.Reports.Audit;

internal enum Verdict
{
    Holds,

    /// <summary>Outside the 95% limits, as one correct figure in twenty is.</summary>
    Doubtful,

    /// <summary>Further out than chance would put any figure of the file.</summary>
    Differs,

    /// <summary>Our own figure has no standard error to judge by.</summary>
    Unstable,

    /// <summary>The estimator failed in every replication.</summary>
    Undefined,

    Unmatched,
}

/// <param name="Figure">What was published.</param>
/// <param name="Row">Our row for it.</param>
/// <param name="Verdict">How they compare.</param>
internal sealed record Judgement(PublishedFigure Figure, SummaryRow? Row, Verdict Verdict)
{
    /// <summary>
    /// Positive where the published figure is the larger; infinite where they differ without any Monte Carlo error.
    /// </summary>
    public double? Z { get; init; }

    public string? Note { get; init; }

    public bool IsFlagged => Verdict != Verdict.Holds;

    public Figure? Ours => Row is null ? null : Figure.Measure.Of(Row);
}

/// <summary>Compares published figures with ours, allowing for the Monte Carlo error of both and for rounding.</summary>
internal static class Auditor
{
    /// <summary>
    /// The |z| that any of this many correct figures exceeds with a chance of at most 5%, by Bonferroni's bound.
    /// </summary>
    public static double Limit(int figures) => -Normal.InvCDF(0, 1, 0.025 / figures);

    /// <param name="file">The published figures.</param>
    /// <param name="matcher">Finds our row for each.</param>
    /// <param name="replications">Behind figures whose line does not say; null takes our own number.</param>
    public static List<Judgement> Judge(PublishedFile file, Matcher matcher, long? replications)
    {
        double limit = Limit(file.Figures.Count);
        List<Judgement> all = [.. file.Figures.Select(figure => matcher.Find(figure) switch
        {
            ({ } row, _) => Judge(figure with { Replications = figure.Replications ?? replications }, row, limit),
            var (_, reason) => new Judgement(figure, null, Verdict.Unmatched) { Note = reason },
        })];
        return all.Exists(judgement => judgement.Row is not null)
            ? all
            : throw new Place(file.Path, all[0].Figure.Line).Error($"none of the figures is about these results. {all[0].Note}");
    }

    private static Judgement Judge(PublishedFigure figure, SummaryRow row, double limit)
    {
        string? caveats = string.Join(' ', Caveats.Of(row).Select(caveat => caveat.Text)) is { Length: > 0 } text ? text : null;
        if (figure.Measure.Of(row) is not { Mcse: not null } ours)
        {
            bool hasNoValue = row.Failed == row.Replications;
            return new Judgement(figure, row, hasNoValue ? Verdict.Undefined : Verdict.Unstable) { Note = caveats };
        }

        double difference = figure.Value - ours.Value;
        double excess = Math.Abs(difference) - figure.Rounding - (1e-12 * Math.Abs(ours.Value));
        double z = excess <= 0 ? 0 : Math.CopySign(excess / Error(figure, row, ours), difference);

        // Wild estimates that we have not met can only raise our figure, so a far smaller one is still wrong.
        Verdict verdict = figure.Measure.IsOfSquares && Caveats.IsDominated(row) && z >= -limit ? Verdict.Unstable
            : Math.Abs(z) > limit ? Verdict.Differs
            : Math.Abs(z) > Ranking.Critical ? Verdict.Doubtful
            : Verdict.Holds;
        return new Judgement(figure, row, verdict) { Z = z, Note = caveats };
    }

    /// <summary>The standard error of the difference, if both studies estimate the same thing.</summary>
    private static double Error(PublishedFigure figure, SummaryRow row, Figure ours)
    {
        double theirShare = (figure.Replications ?? row.Replications) / row.Replications;
        if (figure.Measure == Measure.Cp && (figure.Mcse is null || figure.Replications is not null))
        {
            // Pooled, since a coverage of exactly 1 has no standard error of its own.
            double pooled = (ours.Value + (theirShare * figure.Value)) / (1 + theirShare);
            return Math.Sqrt(pooled * (1 - pooled) * (1 + (1 / theirShare)) / (row.Replications - row.Failed));
        }

        return double.Hypot(ours.Mcse!.Value, figure.Mcse ?? ours.Mcse.Value / Math.Sqrt(theirShare));
    }
}
