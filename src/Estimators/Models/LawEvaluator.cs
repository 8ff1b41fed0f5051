using System.Runtime.InteropServices;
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
    private readonly IQuantileTable? table;
    private readonly Coordinate coordinate;
    private readonly Increasing logHazardGap;
    private readonly Func<double, Lanes>? farHazard;
    private readonly DiscreteQuantiles? wholeNumbers;
    private Lanes[] theta = [];
    private Lanes wantedLogHazard;

    // Most searches start at the coordinate 0, so their first step is known until θ changes.
    private Lanes startLogHazard, startSlope;
    private bool knowsStart;

    public LawEvaluator(Law law, LawForms forms = LawForms.Plain)
    {
        bool isSafe = forms == LawForms.Safe;
        Expr inside = isSafe
            ? Expr.IfNegative(law.Safe.LogCdf + 1, Expr.Of(Op.Log1MExp, law.Safe.LogCdf), law.Safe.LogSurvival)
            : law.SharpLogSurvival;
        Expr cumulativeHazard = law.Extend(-inside, law.Time, 0, double.PositiveInfinity);
        support = Prepare("support", law.Lower, law.Upper);
        hazard = Prepare("hazard", cumulativeHazard);
        density = Prepare("density", (isSafe ? law.Safe : law.Plain).LogDensity, cumulativeHazard);
        inverse = law.HasAccurateInverse
            ? Prepare("quantile", isSafe ? law.SafeTimeAtHazard! : law.TimeAtHazard!)
            : null;
        coordinate = law.SupportCoordinate();
        FixedSupport = new(
            (law.Lower as Constant)?.Value ?? double.NegativeInfinity,
            (law.Upper as Constant)?.Value ?? double.PositiveInfinity);
        logHazardGap = LogHazardGap;
        wholeNumbers = law.IsDiscrete ? new(law, time => CumulativeHazardAt(time)) : null;
        table = wholeNumbers;
        if (!isSafe && inverse is null && law.LogSurvival.Contains(part => part is Function { Op: Op.Routine }))
        {
            table ??= new QuantileTable(PositionAt, position => TimeAtCoordinate(position, out _));
        }

        farHazard = law.MayNeverFail ? time => CumulativeHazardAt(time) : null;

        Kernel Prepare(string purpose, params Expr[] outputs) =>
            new(law.Compiled.Get($"{forms} {purpose}", () => outputs));
    }

    public Lanes Lower => Evaluate(support)[0];

    public Lanes Upper => Evaluate(support)[1];

    public (Lanes Lower, Lanes Upper) Support => (Lower, support[1]);

    public Bounds FixedSupport { get; }

    public bool IsDiscrete => wholeNumbers is not null;

    public bool HasClosedQuantile => inverse is not null;

    /// <summary>The cumulative hazard at the end of the support. It is finite where some units never fail.</summary>
    public Lanes TotalHazard => farHazard is null ? double.PositiveInfinity : Cure.TotalHazard(farHazard);

    /// <summary>Dividing by a number that has underflowed gives an infinity of either sign.</summary>
    public static Lanes WithPositiveOverflow(in Lanes value) =>
        Lanes.Select(value > double.NegativeInfinity, value, -value);

    public void Set(ReadOnlySpan<Lanes> values)
    {
        if (table is not null && !MemoryMarshal.AsBytes(values).SequenceEqual(MemoryMarshal.AsBytes(theta.AsSpan())))
        {
            table.Reset(values);
        }

        Array.Resize(ref theta, values.Length);
        knowsStart = false;
        values.CopyTo(theta);
    }

    public void Set(IReadOnlyList<double> values)
    {
        Span<Lanes> same = stackalloc Lanes[values.Count];
        for (int i = 0; i < same.Length; i++)
        {
            same[i] = values[i];
        }

        Set(same);
    }

    public Lanes CumulativeHazardAt(in Lanes time) => Evaluate(hazard, Inputs.Time, time)[0];

    public Lanes LogDensityAt(in Lanes time) => LogDensityAt(time, out _);

    public Lanes LogDensityAt(in Lanes time, out Lanes cumulativeHazard)
    {
        cumulativeHazard = Evaluate(density, Inputs.Time, time)[1];
        return Lanes.Select(time < Lower | time > Upper, double.NegativeInfinity, density[0]);
    }

    /// <summary>Infinite for a unit that never fails.</summary>
    public Lanes TimeAt(in Lanes cumulativeHazard) => TimeBelow(TotalHazard, cumulativeHazard, quick: null);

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
            times[i] = TimeBelow(total, cumulativeHazards[i], table);
        }
    }

    public void CumulativeHazardsAt(ReadOnlySpan<Lanes> times, Span<Lanes> into)
    {
        for (int i = 0; i < times.Length; i++)
        {
            into[i] = CumulativeHazardAt(times[i]);
        }
    }

    private Lanes TimeBelow(in Lanes total, in Lanes cumulativeHazard, IQuantileTable? quick)
    {
        if (farHazard is null)
        {
            return quick?.TimeAt(cumulativeHazard) ?? Invert(cumulativeHazard);
        }

        Mask never = cumulativeHazard >= total & Lanes.IsFinite(total);
        Lanes reached = Lanes.Select(never, 0.5 * total, cumulativeHazard);
        return Lanes.Select(never, double.PositiveInfinity, quick?.TimeAt(reached) ?? Invert(reached));
    }

    private Lanes Invert(in Lanes cumulativeHazard)
    {
        if (wholeNumbers is not null)
        {
            return wholeNumbers.Search(cumulativeHazard, Mask.Every);
        }

        if (inverse is null)
        {
            return TimeAtCoordinate(PositionAt(Elementary.Log(cumulativeHazard), 0, Mask.Every), out _);
        }

        Lanes time = Evaluate(inverse, Inputs.Hazard, cumulativeHazard)[0];
        return coordinate.HasLower ? WithPositiveOverflow(time) : time;
    }

    private Kernel Evaluate(Kernel kernel, int input, in Lanes value)
    {
        // In this order, since the values of a RowLaw go on past the time's input.
        kernel.Set(theta);
        kernel.Set(input, value);
        kernel.Run();
        return kernel;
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
    public Lanes PositionAt(in Lanes logHazard, in Lanes guess, in Mask wanted)
    {
        wantedLogHazard = logHazard;
        Mask inside = wanted & Lanes.IsFinite(logHazard);
        foreach (Lanes value in theta)
        {
            inside &= Lanes.IsFinite(value);
        }

        // Ordinary scales first: halving the whole range would land where a typed formula may overflow into any value.
        Lanes t = RootFinder.Solve(logHazardGap, guess, -OrdinaryCoordinate, OrdinaryCoordinate, RootTolerance, inside);
        Mask beyond = inside & Lanes.Abs(t) > OrdinaryCoordinate - AtBracketEnd;
        t = RootFinder.Solve(logHazardGap, t, -FarthestCoordinate, FarthestCoordinate, RootTolerance, beyond);
        return Lanes.Select(inside, t, logHazard * double.PositiveInfinity);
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
