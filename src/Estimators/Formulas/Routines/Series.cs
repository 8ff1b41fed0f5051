namespace SimFarm.Estimators.Formulas;

/// <summary>ln Σ p(k) over a range of integers, and the mean of a weight w(k) under those terms.</summary>
internal sealed record SeriesValues(Expr LogTotal, Expr Mean);

/// <summary>
/// A sum of probabilities p over the integers. Beside the outputs of any total, it has Σ ∂(w·p) / Σ p for a weight w.
/// </summary>
internal sealed class Series : LogTotal
{
    private const int Weighted = Flag;

    private readonly bool isFromStart;

    private Series(Closure terms, bool isFromStart)
        : base(isFromStart ? 80ul : 81ul, terms) => this.isFromStart = isFromStart;

    /// <summary>From a law's first value on. No term counts as negligible until nearly all the mass is found.</summary>
    public static SeriesValues FromStart(Variable index, Expr logMass, Expr first, Expr last, Expr? weight = null) =>
        Of(Closure.Of([logMass, weight ?? 1], index), isFromStart: true, first, last);

    /// <summary>From any value on, until the terms fall and are negligible.</summary>
    public static SeriesValues Tail(Variable index, Expr logMass, Expr first, Expr last, Expr? weight = null) =>
        Of(Closure.Of([logMass, weight ?? 1], index), isFromStart: false, first, last);

    public override Expr Partial(Function call, int argument) =>
        argument == 0 || argument == call.Arguments.Count - 1 ? 0
        : call.Order == 0 ? Output(call, 0, argument)
        : Output(call, call.Order & Weighted, [.. DerivativeOf(call.Order), argument])
            - (call * Output(call, 0, argument));

    public override RoutineRun Prepare(IReadOnlyList<int> outputs)
    {
        int[] means = [.. outputs.Where(output => output != 0).Prepend(Weighted).Distinct()];
        int[] places = [.. outputs.Select(output => Array.IndexOf(means, output))];
        var walk = new SeriesWalk(
            Compiled.Get(string.Join(' ', means), () => [Terms.Bodies[0], .. means.Select(Averaged)]),
            [false, .. means.Select(output => (output & Weighted) == Weighted)],
            isFromStart);
        return (arguments, results) =>
        {
            TailSum sums = walk.Run(arguments[..^1], arguments[^1]);
            for (int i = 0; i < results.Length; i++)
            {
                results[i] = places[i] < 0 ? sums.Log : sums.Mean(places[i]);
            }
        };
    }

    private static SeriesValues Of(Closure terms, bool isFromStart, Expr first, Expr last)
    {
        var series = new Series(terms, isFromStart);
        Expr[] arguments = [.. terms.ArgumentsWith(first), last];
        return new(series.Call(0, arguments), series.Call(Weighted, arguments));
    }

    private Expr Averaged(int output) =>
        Ratio(Terms.Bodies[0], (output & Weighted) == Weighted ? Terms.Bodies[1] : 1, output);
}
