using SimFarm.Estimators.Methods;
using SimFarm.Estimators.Samples;
using SimFarm.SimRunner.Formatting;
using SimFarm.SimRunner.Reports.Comparison;

namespace SimFarm.SimRunner.Reports.StudyReport;

/// <summary>The study as a manuscript describes it: data, targets, methods and measures.</summary>
internal static class MethodsParagraph
{
    public static string Write(StudyDescription study) =>
        string.Join(' ', Data(study).Concat(Estimation(study)).Concat(Performance(study)));

    private static IEnumerable<string> Data(StudyDescription study)
    {
        string opening = study.Cells == 1 ? "We" : $"In each of {Wording.Count(study.Cells)} settings we";
        yield return $"{opening} simulated {Terminology.Replications(study.Rows, "sample")} from the "
            + $"{study.Generator ?? study.Fitted}, at {study.Theta}.";
        List<string> plans = study.Plans;
        string earlier = plans.Count > 1 ? string.Join("; ", plans[..^1]) + "; and " : "";
        yield return $"The life tests used {earlier}{plans[^1]}.";
        if (study.Manifest.StopsAtPrecision)
        {
            yield return "Each setting ran until its Monte Carlo standard errors reached a preset size, "
                + "or up to a preset limit.";
        }

        if (study.Generator is not null)
        {
            yield return $"The fitted model was the {study.Fitted}.";
        }

        if (study.Known is { } known)
        {
            yield return $"We took {known} as known.";
        }
    }

    private static IEnumerable<string> Estimation(StudyDescription study)
    {
        var methods = study.Methods.ToLookup(
            method => method.IsBayesian, method => Method(method.Label, method.Choice));
        string[] ways = [.. methods[false], .. methods[true].Any() ? ["Bayesian methods"] : Array.Empty<string>()];
        yield return $"We estimated {Wording.List(study.Targets)} by {Wording.List(ways)}"
            + (study.Methods.Count > 1 || study.Priors.Count > 1
                ? ", applying every estimator to the same samples."
                : ".");
        if (study.Rows.Where(Caveats.UsesTruth).Select(row => Terminology.Printed(row.Method)).Distinct().ToList()
            is [_, ..] informed)
        {
            yield return $"For {Wording.List(informed)}, {OutcomeWords.UsesTruth}.";
        }

        if (methods[true].Any())
        {
            string sources = Bracketed(study.Losses.Select(loss => Terminology.Entry(loss)?.Citation).Distinct());
            yield return $"Bayes estimates under {Wording.List(study.Losses.Select(Terminology.Phrase))} loss{sources} "
                + $"were computed by {Wording.List(methods[true])}.";
            foreach (var (name, marginals) in study.Priors)
            {
                yield return marginals is null ? $"We used the {name} prior."
                    : $"The {(study.Priors.Count == 1 ? "" : $"{name} ")}prior had {marginals}.";
            }
        }

        if (study.Priors.Exists(prior => prior.Marginals?.Contains('₀') == true))
        {
            yield return "A subscript 0 marks a true value.";
        }

        if (study.Sweeps.Count > 0)
        {
            yield return $"We varied {string.Join("; ", study.Sweeps)}.";
        }

        if (study.Intervals.Count > 0)
        {
            yield return $"At the {study.Levels} level we formed "
                + $"{Wording.List(study.Intervals.Select(Cited))}.";
        }

        var resampled = study.Rows.Where(row => IntervalKind.Find(row.Interval ?? "") is { IsBootstrap: true })
            .Select(row => row.Method).ToHashSet();
        List<int> sizes = [.. study.Methods.Where(method => resampled.Contains(method.Label))
            .Select(method => method.Choice?.Options.GetValueOrDefault(Bootstrap.Resamples.Name) ?? 0)
            .Where(size => size > 0)];
        if (sizes.Count > 0)
        {
            yield return $"Bootstrap intervals rest on {Wording.Range(sizes.Min(), sizes.Max())} "
                + "resamples under the same "
                + "censoring plan.";
        }
    }

    private static IEnumerable<string> Performance(StudyDescription study)
    {
        var measures = TableRequest.UsualFor(StudyFindings.Unpaired(study.Rows, study.Manifest)).Measures
            .Where(measure => study.Intervals.Count > 0 || !measure.OfIntervals).GroupBy(measure => measure.OfIntervals)
            .Select((kind, index) => (kind.Key ? "intervals" : "point estimators") + (index == 0 ? " are compared" : "")
                + $" by {Wording.List(kind.Select(measure => measure.Phrase))}");
        yield return Wording.Capitalized(string.Join(", and ", measures))
            + ", with Monte Carlo standard errors as in Morris, White and Crowther (2019).";
        if (study.Rows.Any(row => Measure.MedianBias.Of(row) is not null))
        {
            yield return "We also give the median bias and median absolute error"
                + (study.Intervals.Count > 0 ? ", and the median length" : "")
                + ", with standard errors from order statistics.";
        }

        if (study.Rows.Any(row => Measure.OpenShareOf(row) > 0))
        {
            yield return "An interval with an infinite limit is open: it counts for the coverage and, as infinite, "
                + "for the median length, but is left out of the average length. We report the share that is open.";
        }

        if (study.Rows.Any(row => row.Truth is null))
        {
            yield return "Predictions are scored against the value realised in each replication.";
        }

        yield return study.Rows.Any(row => row.Failed > 0)
            ? "A sample on which an estimator gave no value was not redrawn: "
                + "it is left out for that estimator alone and "
                + "counted in the tables."
            : "Every estimator gave a value on every sample.";
        yield return $"The study was run with SimFarm {study.Manifest.ProgramVersion} and seed {study.Manifest.Seed}.";
    }

    private static string Cited(string term) => Terminology.Phrase(term) + Bracketed(Terminology.Entry(term)?.Citation);

    /// <summary>Without the study, the label is all that is known of a method's options.</summary>
    private static string Method(string label, MethodChoice? choice) => choice is null ? Cited(label)
        : choice.Method.Phrase + Bracketed(
            choice.Method.Citation,
            string.Join(
                ", ",
                from one in choice.Method.PointOptions
                where one.Words is [] || choice[one] != one.Default
                select one.Words is [] ? one.Phrase(Wording.Count(choice[one])) : one.Words[choice[one]].Phrase),
            Terminology.Formula(choice.SearchPhrase));

    private static string Bracketed(params IEnumerable<string?> remarks) =>
        string.Join("; ", remarks.Where(remark => remark is { Length: > 0 })) is { Length: > 0 } text
            ? $" ({text})"
            : "";
}
