using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using SimFarm.Estimators.GoodnessOfFit;
using SimFarm.Estimators.Methods;
using SimFarm.Estimators.Outcomes;
using SimFarm.Estimators.Samples;
using SimFarm.Estimators.Simulation;
using SimFarm.SimRunner.Formatting;

namespace SimFarm.SimRunner.Fitting;

/// <summary>The findings for other programs, with every digit.</summary>
internal static class FitRecords
{
    public static readonly JsonSerializerOptions Layout =
        new() { WriteIndented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    private const string SweepPrefix = "sweep_";

    private static readonly string[] EstimateColumns =
    [
        "family", "method", "prior", "target", "loss", "interval", "status", "estimate", "se",
        "lower", "upper", "warning",
    ];

    private static readonly string[] FitColumns = ["log_likelihood", "aic", "bic", "ks", "ks_p"];
    private static readonly string[] FurtherFitColumns =
    [
        "aicc", "caic", "hqic", "cvm", "ad", "cvm_star", "ad_star", "ks_boot_p", "cvm_boot_p", "ad_boot_p",
        "boot_resamples",
    ];

    private static readonly string[] DataColumns = ["smallest_time", "largest_time"];

    public static void WriteJson(FitFindings findings, TextWriter output) =>
        output.WriteLine(Document(findings).ToJsonString(Layout));

    public static void WriteCsv(FitFindings findings, TextWriter output) => WriteCsv(CsvRows(findings), output);

    public static void WriteCsv(IEnumerable<string[]> rows, TextWriter output)
    {
        using var csv = new CsvWriter(output);
        foreach (string[] row in rows)
        {
            csv.WriteRow(row);
        }
    }

    public static JsonObject Document(FitFindings findings) => new()
    {
        ["estimates"] = List(
            findings.Methods.SelectMany(fit => fit.Result.Estimates.Select(estimate => Record(fit, estimate)))),
        ["fit"] = Record(findings.Families[0]),
        ["families"] = List(findings.Families.Select(Record)),
        ["groups"] =
            List(findings.Families.SelectMany(fit => fit.Curves).Where(curve => curve.Part.Length > 0).Select(Record)),
        ["tests"] = List(findings.Families.SelectMany(fit => fit.Sharing.Select(test => Record(fit, test)))),
        ["diagnostics"] = List(findings.Methods.SelectMany(Diagnostics)),
        ["sensitivity"] = List(findings.Families.SelectMany(family => Swept(findings, family))),
        ["data"] = Data(findings),
        ["level"] = findings.Analysis.Levels is [var only]
            ? only
            : new JsonArray([.. findings.Analysis.Levels.Select(level => (JsonNode)level)]),
        ["seed"] = findings.Analysis.Seed,
    };

    /// <summary>One rectangle under a header, so each estimate's row repeats its family's measures of fit.</summary>
    public static IEnumerable<string[]> CsvRows(FitFindings findings)
    {
        string[] level = findings.Analysis.Levels.Count > 1 ? ["level"] : [];
        string[] swept =
            [.. findings.Analysis.Sweep.Take(1).SelectMany(point => point.Values).Select(one => SweepPrefix + one.Key)];
        yield return
        [
            .. EstimateColumns, .. FitColumns, "reason", "fit_warning", .. DataColumns, "posterior_sd",
            .. FurtherFitColumns, .. level, .. swept,
        ];
        string[] data = [.. Cells(Data(findings), DataColumns)];
        foreach (FamilyFit family in findings.Families)
        {
            JsonObject measures = Record(family);
            foreach (JsonObject row in swept.Length > 0
                ? Swept(findings, family)
                : family.Methods.SelectMany(fit => fit.Result.Estimates.Select(e => Record(fit, e))))
            {
                string[] remarks = [.. Cells(row, ["reason"]), .. Cells(measures, ["warning"])];
                yield return
                [
                    .. Cells(row, EstimateColumns), .. Cells(measures, FitColumns), .. remarks,
                    .. data, .. Cells(row, ["posterior_sd"]), .. Cells(measures, FurtherFitColumns),
                    .. Cells(row, level), .. Cells(row, swept),
                ];
            }
        }

        static IEnumerable<string> Cells(JsonObject record, string[] names) =>
            names.Select(name => record[$"{name}_open"]?.GetValue<bool>() == true
                ? (name == "lower" ? "-" : "") + CsvText.Infinity
                : record[name]?.ToString() ?? "");
    }

    private static JsonObject Data(FitFindings findings) => new()
    {
        ["n"] = findings.Analysis.Sample.Units,
        ["exact"] = findings.Units(SampleShape.Exact),
        ["left_censored"] = findings.Units(SampleShape.Left),
        ["interval_censored"] = findings.Units(SampleShape.Interval),
        ["right_censored"] = findings.Units(SampleShape.Right),
        ["late_entries"] = findings.LateEntries,
        ["right_truncated"] = findings.RightTruncated,
        ["smallest_time"] = findings.Analysis.TimesRead.Smallest,
        ["largest_time"] = findings.Analysis.TimesRead.Largest,
    };

    /// <summary>A family's estimates at every point of the sweep.</summary>
    private static IEnumerable<JsonObject> Swept(FitFindings findings, FamilyFit family)
    {
        foreach (var (index, point) in findings.Analysis.Sweep.Index())
        {
            var fits = findings.Swept.Where(line => line.First.Model == family.Model).Select(line => line.Fits[index]);
            foreach (JsonObject record in fits.SelectMany(fit => fit.Result.Estimates, Record))
            {
                foreach (var (name, value) in point.Values)
                {
                    record[SweepPrefix + name] = value;
                }

                yield return record;
            }
        }
    }

    private static JsonArray List(IEnumerable<JsonObject> records) => new([.. records]);

    public static double? Finite(double? value) => value is { } number && double.IsFinite(number) ? number : null;

    private static JsonObject Source(MethodFit fit) =>
        new() { ["family"] = fit.Model.Name, ["method"] = fit.Method, ["prior"] = fit.Prior };

    private static JsonObject Record(MethodFit fit, Estimate estimate)
    {
        JsonObject record = Source(fit);
        record["target"] = estimate.Output.Target.Text;
        record["status"] = estimate.Status.Name();
        if (estimate.Output.Interval is { } interval)
        {
            (record["interval"], record["lower"], record["upper"]) =
                (interval.Name, Finite(estimate.Value), Finite(estimate.Upper));
            record["level"] = estimate.Output.Level;
            record["lower_open"] = estimate.Status.IsUsable() ? double.IsInfinity(estimate.Value) : null;
            record["upper_open"] = estimate.Status.IsUsable() ? double.IsInfinity(estimate.Upper) : null;
        }
        else
        {
            (record["loss"], record["estimate"]) = (estimate.Output.Loss?.Text, Finite(estimate.Value));
            record["se"] = fit.IsBayesian ? null : Finite(estimate.Deviation);
            record["posterior_sd"] = fit.IsBayesian ? Finite(estimate.Deviation) : null;
        }

        record["warning"] = fit.Warning(estimate);
        record["reason"] = fit.Words.Describe(estimate.Reason);
        return record;
    }

    private static JsonObject Record(FamilyFit fit) => WithDistances(fit.Whole, new()
    {
        ["family"] = fit.Model.Name,
        ["status"] = fit.Maximum.Status.Name(),
        ["parameters"] = new JsonObject(fit.Model.Parameters.Zip(
            fit.Maximum.Determined,
            (parameter, value) => KeyValuePair.Create(parameter.Name, (JsonNode?)Finite(value)))),
        ["log_likelihood"] = Finite(fit.LogLikelihood),
        ["supremum"] = fit.IsSupremum,
        ["aic"] = Finite(fit.Aic),
        ["bic"] = Finite(fit.Bic),
        ["aicc"] = Finite(fit.Criteria?.Aicc),
        ["caic"] = Finite(fit.Criteria?.Caic),
        ["hqic"] = Finite(fit.Criteria?.Hqic),
        ["chi_square"] = Record(fit.Frequencies),
        ["warning"] = fit.Warning,
        ["reason"] = fit.Words.Describe(fit.Maximum.Reason),
    });

    private static JsonObject Record(FittedCurve curve) => WithDistances(curve, new()
    {
        ["family"] = curve.Family,
        ["group"] = curve.Group,
        ["cause"] = curve.Cause,
        ["n"] = curve.Sample.Units,
        ["exact"] = curve.Sample.Failures,
        ["median"] = Finite(curve.Median),
        ["chi_square"] = Record(curve.Frequencies),
    });

    private static JsonObject WithDistances(FittedCurve? curve, JsonObject record)
    {
        (CurveDistances? all, BootstrapTest? test) = (curve?.Distances, curve?.Bootstrap);
        (record["ks"], record["ks_p"]) = (Finite(curve?.Test?.Distance ?? all?.Ks), Finite(curve?.Test?.PValue));
        (record["cvm"], record["ad"]) = (Finite(all?.Cvm), Finite(all?.Ad));
        (record["cvm_star"], record["ad_star"]) = (Finite(all?.CvmStar), Finite(all?.AdStar));
        (record["ks_boot_p"], record["cvm_boot_p"], record["ad_boot_p"]) = (test?.Ks, test?.Cvm, test?.Ad);
        (record["boot_resamples"], record["boot_warning"]) = (test?.Resamples, test?.Warning);
        return record;
    }

    private static JsonObject? Record(ChiSquare? test) => test is null ? null : new()
    {
        ["statistic"] = Finite(test.Statistic),
        ["df"] = test.Degrees,
        ["p"] = Finite(test.PValue),
        ["classes"] = List(test.Classes.Select(one => new JsonObject
        {
            ["first"] = one.First,
            ["last"] = Finite(one.Last),
            ["observed"] = one.Observed,
            ["expected"] = Finite(one.Expected),
        })),
    };

    private static JsonObject Record(FamilyFit fit, SharingTest test) => new()
    {
        ["family"] = fit.Model.Name,
        ["null"] = test.Null,
        ["alternative"] = test.Alternative,
        ["status"] = test.Status.Name(),
        ["statistic"] = Finite(test.Statistic),
        ["df"] = test.Degrees,
        ["p"] = Finite(test.PValue),
    };

    private static IEnumerable<JsonObject> Diagnostics(MethodFit fit)
    {
        foreach (var (parameter, mixing) in fit.Model.Parameters.Zip(fit.Mixing))
        {
            JsonObject record = Source(fit);
            (record["parameter"], record["r_hat"]) = (parameter.Name, Finite(mixing?.RHat));
            (record["ess"], record["tail_ess"]) = (Finite(mixing?.EffectiveSize), Finite(mixing?.TailEffectiveSize));
            yield return record;
        }

        if (Finite(fit.Result.EffectiveSize) is { } size)
        {
            JsonObject record = Source(fit);
            (record["parameter"], record["r_hat"], record["ess"], record["tail_ess"]) = (null, null, size, null);
            yield return record;
        }
    }
}
