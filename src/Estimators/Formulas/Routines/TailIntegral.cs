using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Formulas;

/// <summary>
/// ln ∫ g(t) dt from a limit to one end of the line, where g is a sum of terms that are given by their logarithms.
/// </summary>
internal sealed class TailIntegral : LogTotal
{
    private const int Upper = Flag;

    // Of each panel. A density's few panels then stay within 1e-10. Any other integral may be a cumulative hazard,
    // whose error counts as many times as it is large.
    private const double DensityTolerance = 1e-11, ExponentTolerance = 1e-13;

    // Taking a tail from 1 loses at most one digit as long as the tail is smaller than this.
    private static readonly double LogLargestTail = Portable.Log(0.9);

    private readonly bool isDensity, isPiecewise;

    private TailIntegral(Closure terms, bool isDensity, bool isPiecewise)
        : base(isDensity ? 1ul : 2ul, terms) => (this.isDensity, this.isPiecewise) = (isDensity, isPiecewise);

    /// <summary>Both tails of a density, which integrates to 1. One integral then gives both.</summary>
    public static (Expr Lower, Expr Upper) OfDensity(Integrand density, Expr limit)
    {
        var terms = Closure.Of(density.LogTerms, density.Variable);
        var routine = new TailIntegral(terms, isDensity: true, density.IsPiecewise);
        return (routine.Call(0, terms.ArgumentsWith(limit)), routine.Call(Upper, terms.ArgumentsWith(limit)));
    }

    /// <summary>From −∞ up to the limit. NaN if it does not converge.</summary>
    public static Expr Below(Integrand integrand, Expr limit)
    {
        var terms = Closure.Of(integrand.LogTerms, integrand.Variable);
        return new TailIntegral(terms, isDensity: false, integrand.IsPiecewise).Call(0, terms.ArgumentsWith(limit));
    }

    public override Bounds BoundsOf(int output) => isDensity && output <= Upper ? Bounds.Negative : Bounds.Real;

    public override Expr Partial(Function call, int argument)
    {
        (int side, int[] derivative) = (call.Order & Upper, DerivativeOf(call.Order));
        if (argument > 0)
        {
            Expr ofLog = Output(call, side, argument);
            return derivative is [] ? ofLog : Output(call, side, [.. derivative, argument]) - (call * ofLog);
        }

        var atLimit = new Substitution(call.Arguments);
        return Sum.Of(Terms.Bodies.Select(term => new Term(
            side == Upper ? -1 : 1,
            Expr.Exp(atLimit.Of(term) - Output(call, side))
                * (derivative is [] ? 1 : atLimit.Of(Ratio(term, 1, call.Order)) - call))));
    }

    public override RoutineRun Prepare(IReadOnlyList<int> outputs)
    {
        int[] ratios = [.. outputs.Select(output => output & ~Upper).Where(output => output > 0).Distinct()];
        (bool IsUpper, int Ratio)[] wanted =
            [.. outputs.Select(output => ((output & Upper) == Upper, Array.IndexOf(ratios, output & ~Upper)))];
        PanelMarch[] marches = [.. Terms.Bodies.Select((term, i) => new PanelMarch(
            Compiled.Get($"{i}", () => Partials.Of(1).UpTo(3, term, (value, _) => value.Derivative(Inner))),
            Compiled.Get($"{i} {string.Join(' ', ratios)}", () => [term, .. ratios.Select(r => Ratio(term, 1, r))]),
            isPiecewise,
            isDensity ? DensityTolerance : ExponentTolerance))];
        var tail = new TailSum(ratios.Length);
        return (arguments, results) =>
        {
            Mask isUpper = Integrate(marches, arguments, tail);
            Lanes log = isDensity ? Lanes.Min(tail.Log, 0) : tail.Log;
            Lanes logOther = isDensity ? Elementary.Log1MExp(log) : default;
            Lanes toOther = isDensity && ratios.Length > 0 ? -Elementary.Exp(log - logOther) : default;
            for (int i = 0; i < results.Length; i++)
            {
                Mask isOwn = wanted[i].IsUpper ? isUpper : !isUpper;
                results[i] = wanted[i].Ratio < 0
                    ? Lanes.Select(isOwn, log, logOther)
                    : Lanes.Select(isOwn, 1, toOther) * tail.Mean(wanted[i].Ratio);
            }
        };
    }

    /// <summary>
    /// Of a density, it takes the side on which it falls. Returns the lanes in which that is the upper.
    /// </summary>
    private Mask Integrate(PanelMarch[] marches, ReadOnlySpan<Lanes> arguments, TailSum tail)
    {
        foreach (PanelMarch march in marches)
        {
            march.Set(arguments);
        }

        Mask isUpper = isDensity ? marches[0].FallsUpwards : Mask.None;
        AddUp(Mask.Every);
        if (isDensity && tail.Log > LogLargestTail is { Any: true } isLarge)
        {
            isUpper ^= isLarge;
            AddUp(isLarge);
        }

        return isUpper;

        void AddUp(Mask lanes)
        {
            tail.Clear(lanes);
            foreach (PanelMarch march in marches)
            {
                tail.Add(march.Run(isUpper, lanes, mayBeEmpty: isDensity && marches.Length == 1), lanes);
            }
        }
    }
}
