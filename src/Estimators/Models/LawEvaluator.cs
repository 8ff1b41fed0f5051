using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Models;

/// <summary>A law at one θ per lane. Times outside the support are allowed.</summary>
internal sealed class LawEvaluator : ILifetimes
{

    // Logarithms of a time: the last that a double can hold, and one beyond any usual unit of time.
    private const double FarthestCoordinate = 709, OrdinaryCoordinate = 40;

    // Of ln H. The search takes one more Newton step, which squares this to the rounding error.
    private const double RootTolerance = 1e-8;

    // A search without a root in its bracket halves its way to an end, and stops far closer to it than this.
    private const double AtBracketEnd = 1e-6;

    private readonly Kernel support, hazard, density;
    private readonly Kernel? inverse;
    private readonly Coordinate coordinate;
    private readonly Increasing logHazardGap;
    private readonly Func<double, Lanes>? farHazard;
    private Lanes[] theta = [];
    private Lanes wantedLogHazard;

    // Every search starts at the coordinate 0, so its first step is known until θ changes.
    private Lanes startLogHazard, startSlope;
    private bool knowsStart;

    public LawEvaluator(Law law, LawForms forms = LawForms.Plain)
    {
        // Where ln F is derived, it holds the form of ln S that keeps the digits of a small hazard.
        Expr logSurvival =
            law.IsGivenBySurvival && law.LogCdf is Function { Op: Op.Log1MExp } f ? f.Argument : law.LogSurvival;
        bool isSafe = forms == LawForms.Safe;
        Expr inside = isSafe
            ? Expr.IfNegative(law.Safe.LogCdf + 1, Expr.Of(Op.Log1MExp, law.Safe.LogCdf), law.Safe.LogSurvival)
            : logSurvival;
        Expr cumulativeHazard = law.Extend(-inside, law.Time, 0, double.PositiveInfinity);
        support = Prepare("support", law.Lower, law.Upper);
        hazard = Prepare("hazard", cumulativeHazard);
        density = Prepare("density", (isSafe ? law.Safe : law.Plain).LogDensity, cumulativeHazard);
        inverse =
            law.TimeAtHazard is { } time && (logSurvival.Equals(law.LogSurvival) || law.Family.Quantile is not null)
            ? Prepare("quantile", isSafe ? law.SafeTimeAtHazard! : time)
            : null;
        coordinate = law.SupportCoordinate();
        logHazardGap = LogHazardGap;
        farHazard = law.MayNeverFail ? time => CumulativeHazardAt(time) : null;

        Kernel Prepare(string purpose, params Expr[] outputs) =>
            new(law.Compiled.Get($"{forms} {purpose}", () => outputs));
    }

    public Lanes Lower => Evaluate(support)[0];

    public Lanes Upper => Evaluate(support)[1];

    public (Lanes Lower, Lanes Upper) Support => (Lower, support[1]);

    public bool HasClosedQuantile => inverse is not null;

    /// <summary>The cumulative hazard at the end of the support. It is finite where some units never fail.</summary>
    public Lanes TotalHazard => farHazard is null ? double.PositiveInfinity : Cure.TotalHazard(farHazard);

    /// <summary>Dividing by a number that has underflowed gives an infinity of either sign.</summary>
    public static Lanes WithPositiveOverflow(in Lanes value) =>
        Lanes.Select(value > double.NegativeInfinity, value, -value);

    public void Set(ReadOnlySpan<Lanes> values)
    {
        Array.Resize(ref theta, values.Length);
        knowsStart = false;
        values.CopyTo(theta);
    }

    public void Set(IReadOnlyList<double> values)
    {
        Array.Resize(ref theta, values.Count);
        knowsStart = false;
        for (int i = 0; i < theta.Length; i++)
        {
            theta[i] = values[i];
        }
    }

    public Lanes CumulativeHazardAt(in Lanes time) => Evaluate(hazard, Inputs.Time, time)[0];

    public Lanes LogDensityAt(in Lanes time) => LogDensityAt(time, out _);

    public Lanes LogDensityAt(in Lanes time, out Lanes cumulativeHazard)
    {
        cumulativeHazard = Evaluate(density, Inputs.Time, time)[1];
        return Lanes.Select(time < Lower | time > Upper, double.NegativeInfinity, density[0]);
    }

    /// <summary>Infinite for a unit that never fails.</summary>
    public Lanes TimeAt(in Lanes cumulativeHazard) =>
        farHazard is null ? Invert(cumulativeHazard) : TimeBelow(TotalHazard, cumulativeHazard);

    private Lanes TimeBelow(in Lanes total, in Lanes cumulativeHazard)
    {
        Mask never = cumulativeHazard >= total & Lanes.IsFinite(total);
        return Lanes.Select(never, double.PositiveInfinity, Invert(Lanes.Select(never, 0.5 * total, cumulativeHazard)));
    }

    private Lanes Invert(in Lanes cumulativeHazard) =>
        inverse is null ? Search(cumulativeHazard)
        : coordinate.HasLower ? WithPositiveOverflow(Evaluate(inverse, Inputs.Hazard, cumulativeHazard)[0])
        : Evaluate(inverse, Inputs.Hazard, cumulativeHazard)[0];

    /// <summary>Spreads the whole line over the support, reaching every scale.</summary>
    public Lanes TimeAtCoordinate(in Lanes t, out Lanes slope)
    {
        if (coordinate.IsFree)
        {
            Lanes rising = Elementary.ExpM1(t), falling = Elementary.ExpM1(-t);
            slope = rising + falling + 2;
            return rising - falling;
        }

        (coordinate.Lower, coordinate.Upper) = (Lower, support[1]);
        return coordinate.Value(t, out slope);
    }

    public void TimesAt(ReadOnlySpan<Lanes> cumulativeHazards, Span<Lanes> times)
    {
        Lanes total = TotalHazard;
        for (int i = 0; i < times.Length; i++)
        {
            times[i] = farHazard is null ? Invert(cumulativeHazards[i]) : TimeBelow(total, cumulativeHazards[i]);
        }
    }

    public void CumulativeHazardsAt(ReadOnlySpan<Lanes> times, Span<Lanes> into)
    {
        for (int i = 0; i < times.Length; i++)
        {
            into[i] = CumulativeHazardAt(times[i]);
        }
    }

    private Kernel Evaluate(Kernel kernel, int input, in Lanes value)
    {
        kernel.Set(input, value);
        return Evaluate(kernel);
    }

    private Kernel Evaluate(Kernel kernel)
    {
        kernel.Set(theta);
        kernel.Run();
        return kernel;
    }

    /// <summary>
    /// ln H is nearly linear in the coordinate for most lifetime laws, so Newton's method needs few steps.
    /// </summary>
    private Lanes Search(in Lanes cumulativeHazard)
    {
        wantedLogHazard = Elementary.Log(cumulativeHazard);
        Mask inside = Lanes.IsFinite(wantedLogHazard);
        foreach (Lanes value in theta)
        {
            inside &= Lanes.IsFinite(value);
        }

        // Ordinary scales first: halving the whole range would land where a typed formula may overflow into any value.
        Lanes t = RootFinder.Solve(logHazardGap, 0, -OrdinaryCoordinate, OrdinaryCoordinate, RootTolerance, inside);
        Mask beyond = inside & Lanes.Abs(t) > OrdinaryCoordinate - AtBracketEnd;
        t = RootFinder.Solve(logHazardGap, t, -FarthestCoordinate, FarthestCoordinate, RootTolerance, beyond);
        return TimeAtCoordinate(Lanes.Select(inside, t, wantedLogHazard * double.PositiveInfinity), out _);
    }

    private Lanes LogHazardGap(in Lanes t, in Mask searching, out Lanes slope)
    {
        bool isStart = Lanes.Equal(t, 0).All;
        if (isStart && knowsStart)
        {
            slope = startSlope;
            return startLogHazard - wantedLogHazard;
        }

        Lanes cumulative = Evaluate(density, Inputs.Time, TimeAtCoordinate(t, out Lanes stretch))[1];
        slope = Elementary.Exp(density[0] + cumulative) * stretch / cumulative;
        Lanes logHazard = Elementary.Log(cumulative);
        if (isStart)
        {
            (startLogHazard, startSlope, knowsStart) = (logHazard, slope, true);
        }

        return logHazard - wantedLogHazard;
    }
}
