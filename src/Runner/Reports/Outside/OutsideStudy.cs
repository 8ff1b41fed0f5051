using SimFarm.Scenarios;
using SimFarm.Scenarios.Studies;
using SimFarm.Scenarios.Text;
using SimFarm.SimRunner.Formatting;
using SimFarm.SimRunner.Measures;
using SimFarm.SimRunner.Reports.Comparison;

namespace SimFarm.SimRunner.Reports.Outside;

/// <summary>A simulation study that another program ran, measured as our own are.</summary>
internal sealed class OutsideStudy
{
    private const int MostGroups = 100_000;

    private static readonly string[] UsualMethodColumns = ["method", "estimator", "model", "prior", "loss"];

    private readonly EstimateColumns columns;
    private readonly OrderedDictionary<string, EstimateGroup> groups = [];
    private readonly Dictionary<string, int> ids = [];
    private readonly string[] names;
    private readonly bool[] namesMethod;

    public OutsideStudy(EstimateFile file, EstimateColumns columns)
    {
        this.columns = columns;
        int[] method = [.. columns.Method.Select(name => file.Column(name, "--method"))];
        int[] by = [.. columns.By.Select(name => file.Column(name, "--by")).Union(method)];
        names = [.. by.Select(column => file.Names[column])];
        namesMethod = method.Length > 0
            ? [.. by.Select(column => method.Contains(column))]
            : [.. names.Select(name => UsualMethodColumns.Contains(Keys.Fold(name)))];
        foreach (var (line, numbers) in columns.Read(
            file, columns.Id is { } id ? [.. by, file.Column(id, "--id")] : by))
        {
            Add(line, numbers);
        }

        if (groups.Count == 0)
        {
            throw new Place(file.Path).Error("the file holds no estimates.");
        }
    }

    /// <summary>The measures that the given columns allow.</summary>
    public IEnumerable<Measure> Available => Measure.All.Where(measure =>
        measure == Measure.ModelSe ? columns.StandardError is not null : columns.HasIntervals || !measure.OfIntervals);

    public Findings ToFindings() => ToFindings([]);

    /// <summary>One line per group, with the columns and the full precision of summary.csv.</summary>
    /// <param name="reference">For efficiencies. With --id and without this, it is the first estimator.</param>
    public void WriteCsv(TextWriter output, string? reference = null)
    {
        List<EstimateGroup> owners = [];
        Findings findings = ToFindings(owners);
        findings = (reference ?? columns.Id) is null ? findings : findings.WithEfficiencies(reference);
        var points = owners.Zip(findings.Rows).Where(pair => pair.Second.Interval is null).ToDictionary();

        // Released columns keep their places, and a group's column keeps its name if a later measure has it too.
        var isLater = Available.ToLookup(measure => ResultColumns.Later.Contains(measure.Name));
        Measure[] first = [.. isLater[false]];
        Measure[] later = [.. isLater[true].Where(one => !names.Contains(one.Name, StringComparer.OrdinalIgnoreCase))];
        string[] counts =
            columns.HasIntervals ? ["replications", "failed", "failed_intervals"] : ["replications", "failed"];
        IEnumerable<string> Headings(Measure[] some) => some.SelectMany(one => new[] { one.Name, one.Name + "_mcse" });
        string[] truth = names.Contains("truth") ? [] : ["truth"];
        using var csv = new CsvWriter(output);
        csv.WriteRow([.. names, .. truth, .. counts, .. Headings(first), "warning", .. Headings(later)]);
        foreach (EstimateGroup group in groups.Values)
        {
            var (point, interval) = (points[group], group.IntervalRow());
            IEnumerable<double?> Values(Measure[] measures) => measures
                .Select(measure => measure.Of(measure.OfIntervals ? interval : point))
                .SelectMany(measured => new[] { measured?.Value, measured?.Mcse });
            double?[] numbers =
            [
                .. truth.Select(_ => point.Truth),
                .. new double?[] { point.Replications, point.Failed, interval.Failed }.Take(counts.Length),
                .. Values(first),
            ];
            string warning = string.Join("; ", new[] { point.Warning, interval.Warning }.OfType<string>().Distinct());
            csv.WriteRow(
                [.. group.Labels, .. numbers.Select(CsvText.Exact), warning, .. Values(later).Select(CsvText.Exact)]);
        }
    }

    // A label counts as a number only if that is how it would be printed again, so that 007 and 1.10 stay as they are.
    private static KeyValuePair<string, object> Setting((string Name, string Text) label) => new(
        label.Name,
        NumberText.TryParse(label.Text, out double number) && CsvText.Exact(number) == label.Text
            ? number
            : label.Text);

    /// <param name="owners">Is given the group of each row.</param>
    private Findings ToFindings(List<EstimateGroup> owners)
    {
        List<SummaryRow> rows = [];
        Dictionary<SummaryRow, EstimateGroup> sources = new(ReferenceEqualityComparer.Instance);
        foreach (var (index, cell) in groups.Values
            .GroupBy(group => string.Join('\n', Labels(group, ofMethod: false))).Index())
        {
            KeyValuePair<string, object>[] design = [.. Labels(cell.First(), ofMethod: false).Select(Setting)];
            foreach (EstimateGroup group in cell)
            {
                string method = Wording.Joined(", ", Labels(group, ofMethod: true).Select(label => label.Text));
                SummaryRow[] kinds =
                    columns.HasIntervals ? [group.PointRow(), group.IntervalRow()] : [group.PointRow()];
                foreach (SummaryRow row in kinds)
                {
                    rows.Add(row with
                    {
                        Cell = index + 1,
                        Design = design,
                        Method = method is "" ? columns.Estimate : method,
                    });
                    sources[rows[^1]] = group;
                    owners.Add(group);
                }
            }
        }

        return new Findings(rows) { Level = columns.Level, Replicates = columns.Id is null ? null : Replicates };

        IEnumerable<Replicate> Replicates(SummaryRow row) => Enumerable.Range(0, ids.Count).Select(id =>
            !sources[row].Replications.TryGetValue(id, out ReportedEstimate one)
                ? new Replicate(double.NaN, double.NaN, double.NaN)
            : row.Interval is null ? one.Point
            : one.Interval);
    }

    private IEnumerable<(string Name, string Text)> Labels(EstimateGroup group, bool ofMethod) =>
        names.Zip(group.Labels).Where((_, index) => namesMethod[index] == ofMethod);

    private void Add(EstimateLine line, ReportedEstimate numbers)
    {
        string key = string.Join('\0', line.Labels.AsSpan(0, names.Length));
        if (!groups.TryGetValue(key, out EstimateGroup? group))
        {
            groups[key] = group = groups.Count < MostGroups
                ? new EstimateGroup(line.Labels[..names.Length])
                : throw line.Place.Error(
                    $"--by makes more than {Wording.Count(MostGroups)} groups. Leave the replication's number out.");
        }

        group.Add(numbers);
        if (columns.Id is not null)
        {
            ids.TryAdd(line.Labels[^1], ids.Count);
            if (!group.Replications.TryAdd(ids[line.Labels[^1]], numbers))
            {
                throw line.Place.Error(
                    $"{columns.Id} {line.Labels[^1].Quoted()} occurs twice in one group. "
                    + "Is a column missing from --by?");
            }
        }
    }
}
