using MathNet.Numerics.Distributions;
using SimFarm.SimRunner.Formatting;
using SimFarm.SimRunner.Measures;
using SimFarm.SimRunner.Reports.Comparison;
using SimFarm.SimRunner.Reports.Tables;

namespace SimFarm.SimRunner.Reports.Sensitivity;

/// <summary>The least and the greatest value of one estimate's measure along a line of a sweep.</summary>
/// <param name="Errors">Their difference, in the standard errors that it would have on independent samples.</param>
/// <param name="Pairs">How many differences it is the largest of.</param>
internal sealed record Movement(SummaryRow Low, SummaryRow High, double Errors, double Pairs)
{
    /// <summary>At the 5% level, by Bonferroni's bound, since it was picked for being the largest.</summary>
    public bool IsClear => Errors > 0 && Errors > -Normal.InvCDF(0, 1, 0.025 / Pairs);
}

/// <summary>How far each measure moves over one sweep, on the line where it moves most against its error.</summary>
internal sealed class Movements
{
    private const int MostRows = 40;

    private readonly Sweep sweep;
    private readonly OrderedDictionary<(RowLabel, double?), Dictionary<Measure, Movement>> largest = [];

    public Movements(Sweep sweep, IReadOnlyList<Measure> measures)
    {
        this.sweep = sweep;
        foreach (var same in sweep.Lines.SelectMany(
            line => line.SelectMany(cell => cell).GroupBy(row => (row.Label, row.Level))))
        {
            foreach (Measure measure in measures.Where(measure => measure.AppliesTo(same.First())))
            {
                if (Along(measure, [.. same.Where(row => measure.Of(row) is not null)]) is { } next)
                {
                    var known = largest.TryGetValue(same.Key, out var found) ? found : largest[same.Key] = [];
                    known[measure] = known.GetValueOrDefault(measure) is { } last
                        ? (next.Errors > last.Errors ? next : last) with { Pairs = last.Pairs + next.Pairs }
                        : next;
                }
            }
        }
    }

    public IEnumerable<Movement> Of(Measure measure) =>
        largest.Values.Select(own => own.GetValueOrDefault(measure)).OfType<Movement>();

    /// <summary>Null if no estimate has the measure at two values.</summary>
    public string? Answer(Measure measure)
    {
        List<Movement> all = [.. Of(measure)];
        if (all.MaxBy(one => (one.IsClear, one.Errors)) is not { } top)
        {
            return null;
        }

        string over = $"Over {sweep.Axis.Heading}, the {measure.Heading}";
        string where = sweep.Setting(top.Low) is [_, ..] setting ? $", at {setting}" : "";
        return !top.IsClear
            ? $"{over} of no estimate moves beyond Monte Carlo error."
            : $"{over} moves beyond Monte Carlo error for {all.Count(one => one.IsClear)} of "
                + $"{Wording.Count(all.Count, measure.OfIntervals ? "interval" : "estimate")}. It moves most for "
                + $"{Wording.Symbols(top.Low.Target)} by {Terminology.Estimator(top.Low)}{where}: from {At(top.Low)} "
                + $"to {At(top.High)}, which is {Ratio(top)} standard errors.";

        string At(SummaryRow row) => $"{Value(measure, row)} at {sweep.Span(row, row)}";
    }

    /// <summary>Of those estimates that depend on the sweep at all, or null if none does.</summary>
    /// <param name="measures">Either of points or of intervals.</param>
    public Table? Tabulate(IReadOnlyList<Measure> measures)
    {
        var all = largest.Values.Where(own => measures.Any(own.ContainsKey)).ToList();
        var moving = all.FindAll(own => own.Values.Any(one => one.Errors > 0));
        var shown = moving.Intersect(
            moving.OrderByDescending(own => own.Values.Max(one => one.Errors)).Take(MostRows)).ToList();
        IEnumerable<Row> rows =
            from own in shown
            let row = own.Values.First().Low
            select new Row(
                [Terminology.Estimator(row), Wording.Symbols(row.Target)],
                [.. measures.SelectMany(measure => Entries(measure, own.GetValueOrDefault(measure)))]);
        return shown.Count == 0 ? null : new Table(
            $"How far the measures of the {(measures[0].OfIntervals ? "intervals" : "point estimates")} move over "
                + $"{sweep.Axis.Heading}, each at the other settings where it moves most against its error.",
            [measures[0].OfIntervals ? "Interval" : "Estimator", "Target"],
            [.. measures.SelectMany(
                measure => (Column[])
                [
                    new(measure.Heading, "Least"), new(measure.Heading, "Most"), new(measure.Heading, "SEs"),
                ])],
            [.. rows])
        {
            BestMeans = "beyond Monte Carlo error at the 5% level, allowing for the choice of the largest difference",
            Remarks =
            [
                "SEs: the difference over its Monte Carlo standard error, "
                    + "as if the two cells had samples of their own.",
                all.Count > moving.Count
                    ? $"Left out: {Wording.Count(all.Count - moving.Count)} that do not move at all."
                    : "",
                moving.Count > shown.Count
                    ? $"These are the {MostRows} of {Wording.Count(moving.Count)} that move most."
                    : "",
            ],
        };
    }

    private static Movement? Along(Measure measure, List<SummaryRow> rows)
    {
        if (rows.Count < 2)
        {
            return null;
        }

        SummaryRow low = rows.MinBy(row => measure.In(row).Value)!, high = rows.MaxBy(row => measure.In(row).Value)!;
        (MeasureValue least, MeasureValue most) = (measure.In(low), measure.In(high));

        // Without an error nothing is clear, but the ratio stays above 0 to show that there is a difference.
        double error = least.Mcse is { } one && most.Mcse is { } other ? double.Hypot(one, other) : 1e300;
        double pairs = rows.Count * (rows.Count - 1.0) / 2;
        return new(low, high, most.Value > least.Value ? (most.Value - least.Value) / error : 0, pairs);
    }

    private static Entry[] Entries(Measure measure, Movement? movement) => movement is null
        ? [new(Entry.Absent), new(Entry.Absent), new(Entry.Absent)]
        :
        [
            new(Value(measure, movement.Low)), new(Value(measure, movement.High)),
            new(Ratio(movement)) { Mark = movement.IsClear ? Mark.Best : Mark.None },
        ];

    private static string Value(Measure measure, SummaryRow row) =>
        Digits.Of(measure.In(row), showError: false, isSize: measure.IsSize).Text;

    private static string Ratio(Movement movement) =>
        movement.Errors < 1000 ? Wording.Fixed(movement.Errors, 1) : "over 1,000";
}
