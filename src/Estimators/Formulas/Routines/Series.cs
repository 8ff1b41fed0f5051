namespace SimFarm.Estimators.Formulas;

/// <summary>ln Σ p(k) over a range of integers, and the mean of a weight w(k) under those terms.</summary>
internal sealed record SeriesValues(Expr LogTotal, Expr Mean);

/// <summary>
/// A sum of probabilities over the integers. Beside the logarithm of the total, its outputs are Σ ∂p / Σ p and
/// Σ ∂(w·p) / Σ p for partial derivatives ∂ of any order, from which its own derivatives follow.
/// </summary>
internal sealed class Series : Routine
{
    // An output tells in its lowest bit whether it has the weight, and above that the arguments of its derivative.
    private const int Weighted = 1, BitsPerArgument = 6;

    private readonly CodeCache compiled = new();
    private readonly Closure terms;
    private readonly bool isFromStart;

    private Series(Closure terms, bool isFromStart)
        : base(Expr.Mix(isFromStart ? 80ul : 81ul, terms.Bodies.Select(term => term.Digest))) =>
        (this.terms, this.isFromStart) = (terms, isFromStart);

    /// <summary>From a law's first value on. No term counts as negligible until nearly all the mass is found.</summary>
    public static SeriesValues FromStart(Variable index, Expr logMass, Expr first, Expr last, Expr? weight = null) =>
        Of(Closure.Of([logMass, weight ?? 1], index), isFromStart: true, first, last);

    /// <summary>From any value on, until the terms fall and are negligible.</summary>
    public static SeriesValues Tail(Variable index, Expr logMass, Expr first, Expr last, Expr? weight = null) =>
        Of(Closure.Of([logMass, weight ?? 1], index), isFromStart: false, first, last);

    public override Expr Partial(Function call, int argument)
    {
        Expr Output(int weighted, params int[] arguments) => Call(
            weighted | (arguments.Order().Aggregate(0, (code, next) => (code << BitsPerArgument) | next) << 1),
            call.Arguments);

        return argument == 0 || argument == call.Arguments.Count - 1 ? 0
            : call.Order == 0 ? Output(0, argument)
            : Output(call.Order & Weighted, [.. DerivativeOf(call.Order), argument]) - (call * Output(0, argument));
    }

    public override RoutineRun Prepare(IReadOnlyList<int> outputs)
    {
        int[] means = [.. outputs.Where(output => output != 0).Prepend(Weighted).Distinct()];
        int[] places = [.. outputs.Select(output => Array.IndexOf(means, output))];
        var walk = new SeriesWalk(
            compiled.Get(string.Join(' ', means), () => [terms.Bodies[0], .. means.Select(Ratio)]),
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

    private static int[] DerivativeOf(int output) => output <= Weighted
        ? []
        : [.. DerivativeOf((output >> BitsPerArgument) & ~Weighted), (output >> 1) & ((1 << BitsPerArgument) - 1)];

    private Expr Ratio(int output) => DerivativeOf(output).Select(argument => terms.Variables[argument]).Aggregate(
        (output & Weighted) == Weighted ? terms.Bodies[1] : 1,
        (ratio, theta) => ratio.Derivative(theta) + (ratio * terms.Bodies[0].Derivative(theta)));
}
