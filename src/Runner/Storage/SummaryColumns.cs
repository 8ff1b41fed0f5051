using SimFarm.Estimators.Outcomes;
using SimFarm.Scenarios.Studies;
using SimFarm.SimRunner.Measures;

namespace SimFarm.SimRunner.Storage;

/// <param name="Type">Int, long, double or string: the type of each value that is not null.</param>
internal sealed record SummaryColumn(string Name, Type Type, Func<SummaryRow, object?> Value);

/// <summary>The columns of summary.csv and summary.parquet, and the way back from them to rows.</summary>
internal static class SummaryColumns
{
    private const string FailedPrefix = "failed_";
    private const string ErrorSuffix = "_mcse";
    private const string ReasonsName = "failure_reasons";

    private static readonly string[] MeasureNames = [.. MeasureCatalog.All.Select(measure => measure.Name)];

    /// <summary>A later status has a column only if it occurs, at the end, so that others keep their places.</summary>
    private static readonly string[] UsualFailures = [.. Enum.GetValues<Status>()
        .Where(status => !status.IsUsable() && status <= Status.ExtremeDraw).Select(status => status.Name())];

    /// <summary>A sweep keeps its name if a later release took that for a column, which is then left out.</summary>
    public static List<SummaryColumn> Of(IEnumerable<SummaryRow> rows)
    {
        SummaryColumn[] design = [.. DesignColumns(rows)];
        bool IsFree(string name) => !design.Any(one => one.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
        SummaryColumn[] reasons =
            IsFree(ReasonsName) ? [new(ReasonsName, typeof(string), row => row.FailureReasons)] : [];
        SummaryColumn[] level = rows.Any(row => row.Level is not null)
            ? [new(ResultColumns.LevelName(design.Select(one => one.Name)), typeof(double), row => row.Level)]
            : [];
        IEnumerable<SummaryColumn> Measures(IEnumerable<string> names) =>
            names.Where(IsFree).SelectMany(MeasureColumns);

        return
        [
            new("cell", typeof(int), row => row.Cell),
            .. design,
            new("method", typeof(string), row => row.Method),
            new("prior", typeof(string), row => row.Prior),
            new("target", typeof(string), row => row.Target),
            new("loss", typeof(string), row => row.Loss),
            new("interval", typeof(string), row => row.Interval),
            new("truth", typeof(double), row => row.Truth),
            new("replications", typeof(long), row => row.Replications),
            new("failed", typeof(long), row => row.Failed),
            .. Measures(MeasureNames.Except(ResultColumns.Later)),
            new("warning", typeof(string), row => row.Warning),
            new("boundary", typeof(long), row => row.Boundary),
            .. UsualFailures.Select(FailureColumn),
            new(PartSchema.SeriesName, typeof(long), row => row.Key?.Series),
            new("output", typeof(int), row => row.Key?.Output),
            .. Measures(MeasureNames.Intersect(ResultColumns.Later).Except(ResultColumns.Appended)),
            .. reasons,
            .. Measures(ResultColumns.Appended),
            .. level,
            .. rows.SelectMany(row => row.Failures.Keys).Except(UsualFailures).Order(StringComparer.Ordinal)
                .Select(FailureColumn),
        ];
    }

    /// <summary>
    /// Takes the measures and statuses that the file has, which are fewer if an earlier release wrote it.
    /// </summary>
    /// <param name="columns">The values of each column, in the file's order.</param>
    public static List<SummaryRow> ToRows(OrderedDictionary<string, object?[]> columns)
    {
        var designNames = columns.Keys.Take(1..columns.IndexOf("method")).ToArray();

        // A sweep may have the name of a later measure, so only the columns after the design's count here.
        var resultNames = columns.Keys.Skip(columns.IndexOf("method")).ToArray();
        var failureNames = Array.FindAll(resultNames, name => name.StartsWith(FailedPrefix, StringComparison.Ordinal));
        var errors = resultNames.Where(name => resultNames.Contains(name + ErrorSuffix))
            .ToDictionary(name => name, name => columns[name + ErrorSuffix]);
        string[] pointNames = [.. errors.Keys.Except(IntervalMeasures.Names)];
        string[] intervalNames = [.. errors.Keys.Except(PointMeasures.Names)];
        var levels = columns.GetValueOrDefault(ResultColumns.LevelName(designNames));
        List<SummaryRow> rows = [];

        // Most rows have the same counts of failures, which is none, and can share them.
        Dictionary<string, Dictionary<string, long>> failureCounts = [];
        for (var i = 0; i < columns["cell"].Length; i++)
        {
            T Get<T>(string name) => (T)columns[name][i]!;
            IEnumerable<string> Present(string[] names) => names.Where(name => columns[name][i] is not (null or 0L));

            var design = i > 0 && rows[^1].Cell == Get<int>("cell")
                ? rows[^1].Design
                : [.. Present(designNames).Select(name => KeyValuePair.Create(name, Get<object>(name)))];
            var failures = Present(failureNames)
                .ToDictionary(name => name[FailedPrefix.Length..].Replace('_', '-'), Get<long>);
            var kind = string.Join(' ', failures);
            failures = failureCounts.TryAdd(kind, failures) ? failures : failureCounts[kind];
            var names = columns["interval"][i] is null ? pointNames : intervalNames;
            var measures = new MeasureValues(
                names,
                Array.ConvertAll(
                    names, name => (Get<double?>(name) ?? double.NaN, (double?)errors[name][i] ?? double.NaN)));
            rows.Add(new SummaryRow(
                Get<int>("cell"), design, Get<string>("method"), Get<string?>("prior"), Get<string>("target"),
                Get<string?>("loss"), Get<string?>("interval"), Get<double?>("truth"), Get<long>("replications"),
                Get<long>("failed"), failures, measures, Get<string?>("warning"))
            {
                Level = (double?)levels?[i],
                Boundary = Get<long>("boundary"),
                FailureReasons = resultNames.Contains(ReasonsName) ? Get<string?>(ReasonsName) : null,
                Key = columns[PartSchema.SeriesName][i] is { } series
                    ? new RowKey(Convert.ToInt64(series, null), Get<int>("output"))
                    : null,
            });
        }

        return rows;
    }

    private static SummaryColumn[] MeasureColumns(string name) =>
    [
        new(name, typeof(double), row => row.Measures.TryGetValue(name, out var measured) ? measured.Value : null),
        new(name + ErrorSuffix, typeof(double), row => row.Measures.GetValueOrDefault(name).Mcse),
    ];

    private static SummaryColumn FailureColumn(string status) =>
        new(FailedPrefix + status.Replace('-', '_'), typeof(long), row => row.Failures.GetValueOrDefault(status));

    /// <summary>
    /// Plans differ in their settings. A new one goes before the next name of its cell that has a place already.
    /// </summary>
    private static IEnumerable<SummaryColumn> DesignColumns(IEnumerable<SummaryRow> rows)
    {
        var types = new OrderedDictionary<string, Type>();
        foreach (var design in rows.OnePerCell().Select(row => row.Design))
        {
            var place = types.Count;
            foreach (var (name, value) in design.Reverse())
            {
                if (types.TryGetValue(name, out var known, out var index))
                {
                    place = index;
                    types[name] = known == value.GetType() ? known
                        : known == typeof(string) || value is string ? typeof(string)
                        : typeof(double);
                }
                else
                {
                    types.Insert(place, name, value.GetType());
                }
            }
        }

        return types.Select(
            column => new SummaryColumn(column.Key, column.Value, row => Setting(row, column.Key, column.Value)));
    }

    private static object? Setting(SummaryRow row, string name, Type type)
    {
        for (var i = 0; i < row.Design.Count; i++)
        {
            if (row.Design[i].Key == name)
            {
                return Convert.ChangeType(row.Design[i].Value, type, System.Globalization.CultureInfo.InvariantCulture);
            }
        }

        return null;
    }
}
